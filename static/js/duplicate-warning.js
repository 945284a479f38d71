// Says while a record is typed that the library may have it already.
import { askForRows } from "./indexing-form.js";

const form = document.getElementById("indexing");
const warning = document.getElementById("duplicate-warning");
let timer;
let asked = 0;

async function refresh() {
  const turn = ++asked;
  const typed = [...new FormData(form)].filter(([, value]) => typeof value === "string");
  const html = await askForRows([...typed, ["document", warning.dataset.document]], warning.dataset.url);
  if (html !== null && turn === asked) warning.innerHTML = html;
}

warning.closest("section").addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(refresh, 800);
});
