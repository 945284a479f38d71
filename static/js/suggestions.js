// Offers terms for the title, the abstract and the files. One key accepts each; nothing is added without it.
import { askForRows } from "./indexing-form.js";
import { keepStill } from "./keep-still.js";
import { addTerm, part, remove, rows } from "./term-rows.js";

const form = document.getElementById("indexing");
const panel = document.getElementById("suggestions");
const list = panel.querySelector("ol");
const buttons = () => [...list.querySelectorAll("[data-term]")];
const rowOf = (button) => [...rows.children].find((row) => part(row, "chosen").value === button.dataset.term);
let timer;
let asked = 0;

function markAccepted() {
  for (const button of buttons()) button.setAttribute("aria-pressed", Boolean(rowOf(button)));
}

async function refresh() {
  const [title, abstract] = ["title", "abstract"].map((name) => form.elements[name].value);
  const turn = ++asked;
  if (!(title + abstract).trim() && !panel.dataset.document) return; // A saved one may have files.
  const chosen = [...rows.children].map((row) => ["chosen", part(row, "chosen").value]);
  const text = Object.entries({ title, abstract, document: panel.dataset.document });
  const html = await askForRows([...text, ...chosen], panel.dataset.url);
  if (html === null || turn !== asked) return;
  list.innerHTML = html;
  panel.hidden = false;
}

function toggle(button) {
  const focused = document.activeElement;
  const row = rowOf(button);
  if (row) remove(row);
  else addTerm({ term: button.dataset.label, chosen: button.dataset.term });
  form.dispatchEvent(new Event("input"));
  (rows.contains(focused) ? part(rows.lastElementChild, "term") : focused).focus();
  markAccepted();
}

list.addEventListener("click", ({ target, detail: clicks }) => {
  const button = target.closest("[data-term]");
  if (button && clicks) keepStill(button);
  if (button) toggle(button);
});

window.addEventListener("keydown", (event) => {
  if (panel.hidden || event.ctrlKey || event.metaKey) return;
  const digit = /^Digit(\d)$/.exec(event.code)?.[1];
  const button = digit && buttons()[(Number(digit) + 9) % 10];
  if (event.altKey && event.code === "KeyS") panel.focus();
  else if (button && (event.altKey || panel.contains(event.target))) toggle(button);
  else return;
  event.preventDefault();
});

form.addEventListener("input", ({ target }) => {
  if (target.name !== "title" && target.name !== "abstract") return markAccepted();
  clearTimeout(timer);
  timer = setTimeout(refresh, 600);
});
new MutationObserver(markAccepted).observe(rows, { childList: true });

refresh().then(() => {
  const isUntouched = rows.children.length === 1 && document.activeElement === part(rows.firstElementChild, "term");
  if (isUntouched && !document.activeElement.value && buttons().length) panel.focus();
});
