// On a term's page: offers a free short code, and the next free notation under the chosen parent.
django.jQuery(($) => {
  const url = document.querySelector("[data-free-codes-url]")?.dataset.freeCodesUrl;
  if (!url) return;
  const field = (name) => document.getElementById(`id_${name}`);
  const offers = {};
  for (const name of ["notation", "short_code"]) {
    offers[name] = Object.assign(document.createElement("span"), { className: "free-code", role: "status" });
    field(name).after(offers[name]);
  }
  let asked = 0;

  function show(name, { code, remark }) {
    offers[name].replaceChildren(remark);
    if (!code) return;
    const button = Object.assign(document.createElement("button"), { type: "button", className: "button", textContent: `Use ${code}` });
    button.addEventListener("click", () => {
      field(name).value = code;
      field(name).focus();
      offers[name].replaceChildren();
    });
    offers[name].prepend(button, " ");
  }

  async function ask() {
    const query = new URLSearchParams(["label", "notation", "short_code"].map((name) => [name, field(name).value]));
    for (const parent of field("post_on").selectedOptions) query.append("post_on", parent.value);
    const mine = ++asked;
    const response = await fetch(`${url}?${query}`);
    if (!response.ok || response.redirected) return;
    const found = await response.json();
    if (mine !== asked) return;
    for (const name in offers) show(name, found[name]);
    if (found.notation.code && query.has("post_on")) field("notation").closest("details")?.setAttribute("open", "");
  }

  // Select2 announces its changes through jQuery alone.
  $("#id_label, #id_post_on, #id_notation, #id_short_code").on("change", ask);
  ask();
});
