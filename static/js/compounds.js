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

async function read(compound) {
  const asked = valuesOf(compound);
  const headers = { "X-CSRFToken": compound.form?.csrfmiddlewaretoken.value };
  // If this fails the last reading stays, and saving checks the compound anyway.
  const reply = await fetch(compound.dataset.readUrl, { method: "POST", body: asked, headers }).catch(() => null);
  if (!reply?.ok || reply.redirected) return;
  const readings = new DOMParser().parseFromString(await reply.text(), "text/html").body.children;
  if (!compound.isConnected) return;
  if (String(valuesOf(compound)) !== String(asked)) return readSoon(compound);
  const focused = document.activeElement.id;
  for (const { id, innerHTML } of readings) {
    const shown = document.getElementById(id);
    // Only if it differs, or a screen reader would repeat it at every pause.
    if (shown.dataset.reading !== innerHTML) shown.innerHTML = shown.dataset.reading = innerHTML;
    const box = compound.querySelector(`[aria-describedby="${id}"]`);
    box.setAttribute("aria-invalid", Boolean(shown.querySelector(".invalid")));
  }
  document.getElementById(focused)?.focus();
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
adder.addEventListener("click", add);
list.addEventListener("click", ({ target }) => {
  if (target.matches("[data-remove]")) remove(target.closest(".compound"));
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
