// Term rows: checked as they are typed and grouped by link. Where the page has a template for
// one, a blank row always comes last.
import { keepStill } from "./keep-still.js";

export const rows = document.getElementById("term-rows");
export const part = (row, name) => row.querySelector(`[name=${name}]`);
const blank = document.getElementById("blank-row");
const pending = new WeakMap();
const linkOf = (row) => part(row, "link").value.trim().toUpperCase();
const isBlank = (row) => !part(row, "term").value.trim();

function tidy() {
  if (blank && !(rows.lastElementChild && isBlank(rows.lastElementChild))) {
    rows.append(blank.content.firstElementChild.cloneNode(true));
  }
  const filled = [...rows.children].filter((row) => !isBlank(row));
  const hasLinks = filled.some(linkOf);
  for (const row of rows.children) {
    const before = filled[filled.indexOf(row) - 1];
    const opensGroup = hasLinks && !isBlank(row) && (!before || linkOf(before) !== linkOf(row));
    if (opensGroup) row.dataset.group = linkOf(row) ? `Link ${linkOf(row)}` : "In every link";
    else delete row.dataset.group;
    const roles = row.querySelector("[data-roles]")?.dataset.roles;
    part(row, "role").setAttribute("list", roles ?? document.querySelector("datalist")?.id ?? "");
  }
}

function regroup() {
  const focused = document.activeElement;
  const order = [...rows.children].sort((one, other) =>
    isBlank(one) - isBlank(other) || linkOf(one).localeCompare(linkOf(other), "en", { numeric: true }));
  if (order.some((row, at) => row !== rows.children[at])) {
    rows.append(...order);
    focused.focus();
  }
  tidy();
}

function check(row, delay = 0) {
  pending.get(row)?.abort();
  const asking = new AbortController();
  pending.set(row, asking);
  setTimeout(async () => {
    const query = new URLSearchParams([...row.querySelectorAll("[name]")].map((i) => [i.name, i.value]));
    try {
      const reply = await fetch(`${rows.dataset.checkUrl}?${query}`, { signal: asking.signal });
      if (!reply.ok || reply.redirected) return;
      const said = row.querySelector(".check");
      const hadFocus = said.contains(document.activeElement);
      said.innerHTML = await reply.text();
      if (hadFocus) (said.querySelector("button, input") ?? part(row, "term")).focus();
      tidy();
    } catch {
      // Overtaken by later typing, or offline: the save checks every term again.
    }
  }, delay);
}

function fill(row, values, delay = 0) {
  const cleared = { chosen: "", typed: "", waiting: "", proposed: "", declined: "" };
  for (const [name, value] of Object.entries({ ...cleared, ...values })) part(row, name).value = value;
  part(row, "term").removeAttribute("aria-invalid");
  tidy();
  check(row, delay);
}

export function addTerm(values) {
  fill(rows.lastElementChild, values);
  regroup();
}

export function remove(row) {
  if (!blank) return fill(row, { term: "" });
  const neighbour = row.nextElementSibling;
  row.remove();
  tidy();
  part(neighbour ?? rows.lastElementChild, "term").focus();
}

// Takes rows as the server renders them. Those that the form has already are left out.
export function addRows(html) {
  const same = (row) => ["term", "role", "link"].map((name) => part(row, name).value.toLowerCase()).join("\n");
  const present = new Set([...rows.children].map(same));
  const made = Object.assign(document.createElement("template"), { innerHTML: html });
  const fresh = [...made.content.children].filter((row) => !present.has(same(row)));
  rows.lastElementChild.before(...fresh);
  const toggle = document.getElementById("show-links");
  if (toggle && fresh.some((row) => linkOf(row) || part(row, "role").value)) toggle.checked = true;
  regroup();
  return fresh.length;
}

rows.addEventListener("input", ({ target }) => {
  const row = target.closest(".term-row");
  if (target.matches("[data-major]")) {
    part(row, "major").value = target.checked ? "1" : "";
  } else if (target.matches("[data-also]")) {
    const declined = new Set(part(row, "declined").value.split(",").filter(Boolean));
    declined[target.checked ? "delete" : "add"](target.dataset.also);
    part(row, "declined").value = [...declined].join(",");
  } else if (target.name === "term") {
    fill(row, {}, 250);
  } else {
    row.dataset.relinked = "";
    check(row, 250);
  }
});

rows.addEventListener("term-chosen", ({ target }) =>
  fill(target.closest(".term-row"), { chosen: target.dataset.termId ?? "" }));

let lastEntered = null;
let byPointer = false;
window.addEventListener("pointerdown", () => (byPointer = true), true);
window.addEventListener("keydown", () => (byPointer = false), true);

// Only a text field moves rows or offers about: under a pressed button they must keep still.
rows.addEventListener("focusin", ({ target }) => {
  const row = target.closest(".term-row");
  if (!target.matches("[name]") || row === lastEntered) return;
  lastEntered = row;
  // Folding away another row's offers would pull this one from under the pointer.
  if (!byPointer) rows.querySelectorAll(".current").forEach((each) => each.classList.remove("current"));
  row.classList.add("current");
  const relinked = rows.querySelectorAll("[data-relinked]");
  relinked.forEach((each) => delete each.dataset.relinked);
  if (relinked.length) setTimeout(regroup);
});

rows.addEventListener("click", ({ target }) => {
  const row = target.closest(".term-row");
  const { choose, label, propose, add } = target.dataset;
  if (add && byPointer) keepStill(target);
  if (choose) fill(row, { term: label, chosen: choose });
  else if (propose) fill(row, { typed: part(row, "term").value, waiting: propose, proposed: "1" });
  else if (add && blank) addTerm({ term: label, chosen: add, link: linkOf(row) });
  else if (add) fill(row, { term: label, chosen: add });
  else if (target.matches("[data-remove]")) return remove(row);
  if (choose || propose) part(row, "term").focus();
});

tidy();
