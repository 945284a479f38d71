// Rows come and go above the offers. The page scrolls by as much, so that the offer just
// clicked stays under the pointer and its neighbours are where the eye left them.
let held = null;

export function keepStill(offer) {
  held = { offer, top: offer.getBoundingClientRect().top };
}

function restore() {
  if (!held?.offer.offsetParent) return;
  const wanted = window.scrollY + held.offer.getBoundingClientRect().top - held.top;
  // A short page has no room to scroll in until it is given some.
  if (wanted > 0) document.body.style.minHeight = `${wanted + window.innerHeight}px`;
  window.scrollTo(window.scrollX, wanted);
}

new ResizeObserver(restore).observe(document.getElementById("term-rows"));
for (const name of ["keydown", "pointerdown", "wheel"]) {
  window.addEventListener(name, () => (held = null), { capture: true, passive: true });
}
