// Adding and removing compounds in the indexing form. The server reads each as it is typed.
const part = document.getElementById("compounds");
const list = document.getElementById("compound-list");
const adder = document.getElementById("add-compound");
const timers = new WeakMap();
let added = Math.max(0, ...[...list.children].map((each) => Number(each.dataset.key)));

function add() {
  part.open = true;
  if (!list.lastElementChild || !isBlank(list.lastElementChild)) {
    const blank = document.getElementById("blank-compound").innerHTML;
    list.insertAdjacentHTML("beforeend", blank.replaceAll("__key__", ++added));
  }
  list.lastElementChild.querySelector("[type=text]").focus();
}

function isBlank(compound) {
  return [...compound.querySelectorAll("[type=text], textarea")].every((box) => !box.value);
}

function remove(compound) {
  const neighbour = compound.nextElementSibling ?? compound.previousElementSibling;
  compound.remove();
  (neighbour?.querySelector("[type=text]") ?? adder).focus();
  part.dispatchEvent(new Event("input", { bubbles: true })); // The form now has unsaved changes.
}

function moveOn(box) {
  const boxes = [...list.querySelectorAll("[type=text], textarea")];
  (boxes[boxes.indexOf(box) + 1] ?? adder).focus();
}

async function post(compound, url, body) {
  const headers = { "X-CSRFToken": compound.form?.csrfmiddlewaretoken.value };
  const reply = await fetch(url, { method: "POST", body, headers }).catch(() => null);
  return reply?.ok && !reply.redirected ? reply.text() : null;
}

function boxOf(compound, name) {
  return compound.querySelector(`[name$="-${name}"]`);
}

// Reading a name takes the server a second or two, so it waits until the name is finished.
async function offerStructure(compound) {
  const [name, formula, smiles] = ["name", "formula", "smiles"].map((each) => boxOf(compound, each));
  const offer = compound.querySelector(".offer");
  const asked = JSON.stringify([name.value, formula.value, smiles.value]);
  if (offer.dataset.asked === asked) return;
  offer.replaceChildren();
  delete offer.dataset.asked;
  if (!name.value || !formula.value || smiles.value || document.activeElement === name) return;
  offer.dataset.asked = asked;
  const html = await post(compound, compound.dataset.offerUrl, valuesOf(compound));
  if (html && offer.dataset.asked === asked) offer.innerHTML = html.trim();
}

function useStructure(button) {
  const box = boxOf(button.closest(".compound"), "smiles");
  box.value = button.dataset.smiles;
  box.focus();
  box.dispatchEvent(new Event("input", { bubbles: true }));
}

async function read(compound) {
  const asked = valuesOf(compound);
  // If this fails the last reading stays, and saving checks the compound anyway.
  const html = await post(compound, compound.dataset.readUrl, asked);
  if (html === null) return;
  const readings = new DOMParser().parseFromString(html, "text/html").body.children;
  if (!compound.isConnected) return;
  if (String(valuesOf(compound)) !== String(asked)) return readSoon(compound);
  const focused = document.activeElement.id;
  for (const { id, innerHTML } of readings) {
    const shown = document.getElementById(id);
    // Only if it differs, or a screen reader would repeat it at every pause.
    if (shown.dataset.reading !== innerHTML) shown.innerHTML = shown.dataset.reading = innerHTML;
    for (const box of compound.querySelectorAll(`[aria-describedby="${id}"]`)) {
      const field = box.name.split("-").pop();
      const fault = `.invalid:not([data-field]), .invalid[data-field="${field}"]`;
      box.setAttribute("aria-invalid", Boolean(shown.querySelector(fault)));
    }
  }
  document.getElementById(focused)?.focus();
  offerStructure(compound);
}

function valuesOf(compound) {
  const filled = [...compound.elements].filter((box) => box.name && (box.type !== "checkbox" || box.checked));
  return new URLSearchParams(filled.map((box) => [box.name, box.value]));
}

function readSoon(compound) {
  clearTimeout(timers.get(compound));
  timers.set(compound, setTimeout(read, 200, compound));
}

list.addEventListener("input", ({ target }) => {
  delete target.closest(".reading")?.dataset.reading;
  readSoon(target.closest(".compound"));
});
list.addEventListener("focusin", ({ target }) => offerStructure(target.closest(".compound")));
adder.addEventListener("click", add);
list.addEventListener("click", ({ target }) => {
  if (target.matches("[data-remove]")) remove(target.closest(".compound"));
  else if (target.matches("[data-smiles]")) useStructure(target);
});

window.addEventListener("keydown", (event) => {
  const { target, key, code } = event;
  const compound = target.closest?.(".compound");
  const alt = event.altKey && !event.ctrlKey;
  if (alt && code === "KeyC") add();
  else if (alt && code === "KeyX" && compound) remove(compound);
  else if (key === "Enter" && compound && target.matches("input") && !event.ctrlKey && !event.metaKey) {
    if (target.type === "text") moveOn(target);
  } else return;
  event.preventDefault();
});
