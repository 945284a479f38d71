// Moves the fields that do not suit the document's type under "Other fields". A filled one stays.
const type = document.getElementById("id_type");
const section = document.getElementById("publication");
const suited = document.getElementById("suited-fields");
const unsuited = document.getElementById("unsuited-fields");
const rules = JSON.parse(document.getElementById("type-rules").textContent);
const boxes = [...section.querySelectorAll("[data-place]")];
boxes.sort((one, other) => one.dataset.place - other.dataset.place);

type.addEventListener("input", () => {
  const [, names] = rules.find(([pattern]) => new RegExp(pattern).test(type.value.toLowerCase()));
  for (const control of boxes) {
    const staysOut = names.includes(control.name) && !control.value;
    (staysOut ? unsuited : suited).append(control.closest(".field"));
  }
  section.open = true;
});
