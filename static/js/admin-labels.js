// Django leaves the search box and the cells of inline tables without names for screen readers.
document.getElementById("searchbar")?.setAttribute("aria-label", "Search");
for (const field of document.querySelectorAll(".tabular td :is(input, select, textarea):not([aria-label], [type=hidden])")) {
  const cell = field.closest("td");
  const heading = cell.closest("table").tHead.rows[0].cells[cell.cellIndex];
  field.setAttribute("aria-label", heading.textContent.trim());
}
