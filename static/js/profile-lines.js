// The profile form: keeps a blank line at the end, and remembers which term was picked.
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
    line.querySelector(".remarks")?.remove();
    target.removeAttribute("aria-invalid");
    keepLastLineBlank();
  });

  lines.addEventListener("term-chosen", ({ target, detail }) => {
    field(target.closest(".profile-line"), "chosen").value = detail.id ?? "";
  });

  total.value = lines.children.length; // A browser may restore an older count on going back.
  keepLastLineBlank();
  document.querySelector(".profile-form [aria-invalid=true]")?.focus();
})();
