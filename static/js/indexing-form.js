// The indexing form's keys, its pasted lists, and copying another document's terms.
import { addRows, part, remove, rows } from "./term-rows.js";

const form = document.getElementById("indexing");
const notice = document.getElementById("term-notice");
const copyFrom = document.getElementById("copy-from");
const MAY_BE_A_LIST = /[;|]|, |^([a-z]{2,3}|\d[\d.]+)( +([a-z]{2,3}|\d[\d.]+))+$/i;
let unsaved = "unsaved" in form.dataset;

export async function askForRows(values, url = rows.dataset.rowsUrl) {
  const body = new URLSearchParams(values);
  body.set("csrfmiddlewaretoken", form.csrfmiddlewaretoken.value);
  try {
    const reply = await fetch(url, { method: "POST", body });
    if (reply.ok && !reply.redirected) return await reply.text();
    notice.textContent = reply.status === 404 ? await reply.text() : "The server refused. Are you signed in?";
  } catch {
    notice.textContent = "The server cannot be reached. Try again.";
  }
  return null;
}

export function take(html) {
  const added = addRows(html);
  notice.textContent = `${added} term${added === 1 ? "" : "s"} added.`;
  unsaved = true;
}

async function split(row, text, least) {
  const [link, role, before] = ["link", "role", "term"].map((name) => part(row, name).value);
  const html = await askForRows({ text, link, role });
  if (html === null || html.split('class="term-row"').length <= least) return;
  if (before === text && part(row, "term").value === before) remove(row);
  take(html);
  part(rows.lastElementChild, "link").value = link;
  part(rows.lastElementChild, "term").focus();
}

async function copy() {
  const html = copyFrom.value.trim() && (await askForRows({ copy: copyFrom.value }));
  if (html) take(html);
}

function nextRow(row) {
  const text = part(row, "term").value.trim();
  if (!part(row, "chosen").value && MAY_BE_A_LIST.test(text)) split(row, part(row, "term").value, 2);
  const next = row.nextElementSibling;
  if (!next) return;
  if (!part(next, "term").value) part(next, "link").value = part(row, "link").value;
  part(next, "term").focus();
}

rows.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text").trim();
  if (event.target.name !== "term" || !/[\n\t;]/.test(text)) return;
  event.preventDefault();
  split(event.target.closest(".term-row"), text, 1);
});

// On the window, so that the completion list has had the key first.
window.addEventListener("keydown", (event) => {
  const { target, key, code } = event;
  const row = target.closest?.(".term-row");
  const alt = event.altKey && !event.ctrlKey;
  if (event.defaultPrevented) return;
  if (key === "Enter" && (event.ctrlKey || event.metaKey)) {
    form.requestSubmit(document.getElementById(event.shiftKey ? "save-and-next" : "save"));
  } else if (alt && code === "KeyT") part(rows.lastElementChild, "term").focus();
  else if (alt && code === "KeyM" && row) row.querySelector("[data-major]").click();
  else if (alt && code === "KeyX" && row) remove(row);
  else if (key === "Enter" && target === copyFrom) copy();
  else if (key === "Enter" && row && !target.matches("button")) nextRow(row);
  else return;
  event.preventDefault();
});

document.getElementById("copy").addEventListener("click", copy);
form.addEventListener("input", () => (unsaved = true));
form.addEventListener("submit", () => (unsaved = false));
window.addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

const fault = form.querySelector("[aria-invalid=true]");
const first = fault ?? form.querySelector("[autofocus]") ?? part(rows.lastElementChild, "term");
first.focus({ preventScroll: !fault }); // A long record opens at its title, not beneath its last term.
