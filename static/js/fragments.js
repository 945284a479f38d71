// Turns a chemical name into term rows, in a link that the document does not have yet.
import { askForRows, take } from "./indexing-form.js";
import { part, rows } from "./term-rows.js";

const name = document.getElementById("fragment-name");

function freeLink() {
  const used = new Set([...rows.children].filter((row) => part(row, "term").value)
    .map((row) => part(row, "link").value.toUpperCase()));
  const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
  return [...letters, ...letters.flatMap((first) => letters.map((second) => first + second))]
    .find((link) => !used.has(link));
}

async function fragment() {
  const html = name.value.trim() && (await askForRows({ name: name.value, link: freeLink() }, name.dataset.url));
  if (!html) return;
  take(html);
  name.value = "";
}

document.getElementById("fragment").addEventListener("click", fragment);
name.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  fragment();
});
