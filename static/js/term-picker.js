// The admin's Select2 on each <select data-picker-url>, fed by the site's term completion.
(() => {
  const $ = django.jQuery;

  // A compound reference is no term, so each of its parts is offered instead.
  const choices = (found) => found.parts.length ? found.parts.map((part) => ({ ...part, via: found.via })) : [found];

  function enhance(within) {
    for (const select of within.querySelectorAll("select[data-picker-url]:not([name*=__prefix__])")) {
      $(select).select2({
        theme: "admin-autocomplete",
        width: "100%",
        minimumInputLength: 1,
        language: {
          inputTooShort: () => "Type a term or a synonym",
          noResults: () => "No such term in this vocabulary",
        },
        templateResult: (term) => term.via ? `${term.via} → ${term.text}` : term.text,
        ajax: {
          url: select.dataset.pickerUrl,
          delay: 120,
          data: ({ term }) => ({ q: term }),
          processResults: ({ results }) => ({ results: results.flatMap(choices) }),
        },
      });
      const search = select.nextElementSibling.querySelector("input");
      search.setAttribute("aria-label", select.getAttribute("aria-label"));
    }
  }

  $(() => enhance(document));
  document.addEventListener("formset:added", ({ target }) => enhance(target));
})();
