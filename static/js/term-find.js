// In the thesaurus's find box, choosing a completion goes straight to it.
document.addEventListener("term-chosen", ({ target }) => {
  if (!target.matches("[data-term-url]")) return;
  const { termId, termUrl } = target.dataset;
  if (termId) location.assign(termUrl.replace(/0\/$/, `${termId}/`));
  else target.form.requestSubmit();
});
