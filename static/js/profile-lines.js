// The profile form: keeps a blank line at the end, remembers which term was picked,
// and has the profile tried again after each change.
(() => {
  const lines = document.getElementById("profile-lines");
  const total = document.getElementById("id_line-TOTAL_FORMS");
  const blank = document.getElementById("blank-line").innerHTML;
  const field = (line, name) => line.querySelector(`[name$="-${name}"]`);

  function keepLastLineBlank() {
    const last = lines.lastElementChild;
    if (last && !field(last, "term").value.trim()) return;
    lines.insertAdjacentHTML("beforeend", blank.replaceAll("__prefix__", lines.children.length));
    total.value = lines.children.length;
  }

  lines.addEventListener("input", ({ target }) => {
    const line = target.closest(".profile-line");
    if (target !== field(line, "term")) return;
    field(line, "chosen").value = "";
    line.querySelector(".remarks").replaceChildren();
    target.removeAttribute("aria-invalid");
    keepLastLineBlank();
  });

  lines.addEventListener("term-chosen", ({ target, detail }) => {
    field(target.closest(".profile-line"), "chosen").value = detail.id ?? "";
  });

  const trial = document.getElementById("trial");
  const tryAgain = () => trial.dispatchEvent(new Event("profile-edited"));
  const form = document.getElementById("profile-form");
  form.addEventListener("input", ({ target }) => target.name !== "name" && tryAgain());
  form.addEventListener("term-chosen", tryAgain);

  trial.addEventListener("click", ({ target }) => {
    const level = target.closest("[data-hit-level]")?.dataset.hitLevel;
    if (!level) return;
    form.elements.hit_level.value = level;
    tryAgain();
  });

  total.value = lines.children.length; // A browser may restore an older count on going back.
  keepLastLineBlank();
  document.querySelector(".profile-form [aria-invalid=true]")?.focus();
})();
