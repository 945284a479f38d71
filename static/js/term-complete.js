// Makes a combobox of every <input data-complete-url="...">, also of those added later.
// A choice sets the input's value and `dataset.termId`, then fires `term-chosen` and `change`.
// A compound reference has no key of its own: `termId` is unset and `detail.parts` lists its terms.
(() => {
  const PAUSE_MS = 120;
  const list = document.createElement("ul");
  list.id = "term-completions";
  list.className = "completions";
  list.tabIndex = -1;
  list.setAttribute("role", "listbox");
  list.setAttribute("aria-label", "Matching terms");

  let input = null;
  let terms = [];
  let active = -1;
  let timer;
  let request;

  const completes = (element) => element.matches?.("input[data-complete-url]");

  function close() {
    clearTimeout(timer);
    request?.abort();
    list.remove();
    terms = [];
    active = -1;
    input?.setAttribute("aria-expanded", "false");
    input?.removeAttribute("aria-activedescendant");
  }

  function attach(element) {
    close();
    input = element;
    input.autocomplete = "off";
    input.setAttribute("role", "combobox");
    input.setAttribute("aria-autocomplete", "list");
    input.setAttribute("aria-controls", list.id);
    input.setAttribute("aria-expanded", "false");
  }

  function aside(text, className) {
    return Object.assign(document.createElement("span"), { textContent: text, className });
  }

  function describe(term, withVocabulary) {
    const name = aside("", "name");
    if (term.via) name.append(aside(`${term.via} → `, "via"));
    name.append(term.text);
    if (withVocabulary) name.append(" ", aside(term.vocabulary, "tag"));
    const parts = [name];
    if (term.postings !== null) {
      const count = aside(term.postings.toLocaleString("en-GB"), "postings");
      count.append(aside(term.postings === 1 ? " document" : " documents", "unit"));
      parts.push(count);
    }
    if (term.parents.length) parts.push(aside(`under ${term.parents.join("; ")}`, "parents"));
    if (term.scope_note) parts.push(aside(term.scope_note, "scope"));
    return parts;
  }

  function show(found) {
    close();
    if (!found.length || document.activeElement !== input) return;
    terms = found;
    const mixed = new Set(terms.map((term) => term.vocabulary)).size > 1;
    list.replaceChildren(...terms.map((term, index) => {
      const option = document.createElement("li");
      option.id = `${list.id}-${index}`;
      option.setAttribute("role", "option");
      option.append(...describe(term, mixed));
      return option;
    }));
    // On the body, so that no scrolling table can clip it.
    document.body.append(list);
    const box = input.getBoundingClientRect();
    list.style.minWidth = `${box.width}px`;
    list.style.left = "0";
    const room = document.documentElement.clientWidth - list.offsetWidth;
    list.style.left = `${Math.max(0, Math.min(box.left, room)) + scrollX}px`;
    list.style.top = `${box.bottom + scrollY}px`;
    input.setAttribute("aria-expanded", "true");
  }

  async function ask() {
    if (!input.value.trim()) return;
    const url = new URL(input.dataset.completeUrl, location.href);
    url.searchParams.set("q", input.value);
    request?.abort();
    request = new AbortController();
    try {
      const response = await fetch(url, { signal: request.signal });
      if (response.ok) show((await response.json()).results);
    } catch {
      // Overtaken by more typing, or offline: the field still works as plain text.
    }
  }

  function highlight(index) {
    active = (index + terms.length) % terms.length;
    [...list.children].forEach((option, at) => option.setAttribute("aria-selected", at === active));
    input.setAttribute("aria-activedescendant", list.children[active].id);
    list.children[active].scrollIntoView({ block: "nearest" });
  }

  function choose(term) {
    const chosenIn = input;
    close();
    chosenIn.value = term.label;
    if (term.id) chosenIn.dataset.termId = term.id;
    else delete chosenIn.dataset.termId;
    chosenIn.dispatchEvent(new CustomEvent("term-chosen", { bubbles: true, detail: term }));
    chosenIn.dispatchEvent(new Event("change", { bubbles: true }));
  }

  document.addEventListener("focusin", ({ target }) => completes(target) && attach(target));
  document.addEventListener("focusout", ({ target }) => target === input && close());

  document.addEventListener("input", ({ target }) => {
    if (!completes(target)) return;
    attach(target);
    delete input.dataset.termId;
    timer = setTimeout(ask, PAUSE_MS);
  }, true);

  // Capturing, so that a form's own use of Enter comes second to choosing.
  document.addEventListener("keydown", (event) => {
    if (event.target !== input || event.isComposing) return;
    const isOpen = terms.length > 0;
    if (event.key === "ArrowDown" && isOpen) highlight(active + 1);
    else if (event.key === "ArrowDown") ask();
    else if (event.key === "ArrowUp" && isOpen) highlight(Math.max(active, 0) - 1);
    else if (event.key === "Enter" && active >= 0) choose(terms[active]);
    else if (event.key === "Escape" && isOpen) close();
    else {
      if (event.key === "Enter" || event.key === "Escape") close();
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }, true);

  list.addEventListener("mousedown", (event) => event.preventDefault()); // Keeps the focus.
  list.addEventListener("click", ({ target }) => {
    const option = target.closest("[role=option]");
    if (option) choose(terms[[...list.children].indexOf(option)]);
  });
})();
