// The term rows of the indexing form: checked as they are typed, with a blank one always last.
(() => {
  const form = document.getElementById("indexing");
  const rows = document.getElementById("term-rows");
  const part = (row, name) => row.querySelector(`[name=${name}]`);
  const pending = new WeakMap();

  function keepBlankRow() {
    const last = rows.lastElementChild;
    if (last && !part(last, "term").value) return;
    rows.append(document.getElementById("blank-row").content.cloneNode(true));
  }

  function check(row, delay = 0) {
    pending.get(row)?.abort();
    const asking = new AbortController();
    pending.set(row, asking);
    setTimeout(async () => {
      const query = new URLSearchParams([...row.querySelectorAll("[name]")].map((i) => [i.name, i.value]));
      try {
        const reply = await fetch(`${form.dataset.checkUrl}?${query}`, { signal: asking.signal });
        if (reply.ok && !reply.redirected) row.querySelector(".check").innerHTML = await reply.text();
      } catch {
        // Overtaken by later typing, or offline: the save checks every term again.
      }
    }, delay);
  }

  function choose(row, id, label) {
    part(row, "chosen").value = id;
    part(row, "term").value = label;
    part(row, "term").removeAttribute("aria-invalid");
    keepBlankRow();
    check(row);
  }

  rows.addEventListener("input", ({ target }) => {
    const row = target.closest(".term-row");
    if (target.matches("[data-major]")) part(row, "major").value = target.checked ? "1" : "";
    if (target.name !== "term") return;
    part(row, "chosen").value = part(row, "typed").value = "";
    target.removeAttribute("aria-invalid");
    keepBlankRow();
    check(row, 250);
  });

  rows.addEventListener("term-chosen", ({ target }) =>
    choose(target.closest(".term-row"), target.dataset.termId ?? "", target.value));

  rows.addEventListener("click", ({ target }) => {
    const row = target.closest(".term-row");
    if (target.matches("[data-choose]")) {
      choose(row, target.dataset.choose, target.dataset.label);
      part(row, "term").focus();
    } else if (target.matches("[data-remove]")) {
      row.remove();
      keepBlankRow();
    }
  });

  // On the window, so that the completion list has had the key first.
  window.addEventListener("keydown", (event) => {
    const row = event.target.closest?.(".term-row");
    if (!row || event.key !== "Enter" || event.defaultPrevented || event.target.matches("button")) return;
    event.preventDefault();
    const next = row.nextElementSibling;
    if (!next) return;
    if (!part(next, "term").value) part(next, "link").value = part(row, "link").value;
    part(next, "term").focus();
  });
})();
