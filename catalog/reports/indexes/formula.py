"""Each formula, once for each indexed residue (Allen 1979, Figure 2)."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from catalog.chemistry.formulas import Formula, format_atoms
from catalog.reports.compiling.formula_index import (
    MIN_FORMULA_WIDTH,
    NUMBER_HEAD,
    FormulaIndex,
    FormulaOptions,
    IndexedFormula,
    format_formula_lines,
    measure_usual_ems,
    measure_usual_width,
)
from catalog.reports.compiling.subscripts import format_formula, subscript_counts
from catalog.reports.index import register
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.typesetting.blocks import (
    CELL_GAP,
    TableColumn,
    TableRow,
    make_heads,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.spans import (
    Span,
    make_link,
)

# In a shorter index, a head for each number of carbon atoms would outweigh the formulas.
MIN_FORMULAS_FOR_CARBON_HEADS = 300


@register
class Formulas(FormulaIndex[IndexedFormula]):
    kind = "formula"
    title = "Formula index"
    purpose = (
        "Every formula in order of carbon, hydrogen and then the other elements, once for each "
        "classified residue. It finds a compound whatever it is called."
    )
    when_empty = "These documents have no compounds with formulas that can be read."
    options_form = FormulaOptions

    def rows(self) -> Iterator[IndexedFormula]:
        return iter(sorted(self.indexed_formulas, key=lambda row: row.formula.sort_key))

    def record(self, row: IndexedFormula) -> dict[str, Any]:
        return {"formula": str(row.formula), "accession": row.accession}

    def layout(self) -> Layout:
        heads = f"{'Formula':{self._width}}  {NUMBER_HEAD:{self.number_width}}"
        legend = self.legend("The indexed residue stands first; the others follow it.")
        return Layout(len(heads), heads, legend)

    def entries(self, rows: Iterable[IndexedFormula]) -> Iterator[IndexEntry]:
        for formula, accession, _ in rows:
            guide, letter = self._choose_heads(formula)
            text = format_formula(formula, self.is_typeset)
            lines = format_formula_lines("", text, self._width, accession)
            yield IndexEntry(list(lines), guide, letter=letter)

    def page_style(self) -> PageStyle:
        texts = (format_formula(row.formula, True) for row in self.indexed_formulas)
        width = measure_usual_ems(texts) + CELL_GAP + self.number_column.width
        heads = make_heads(self._table_columns, "Formula", NUMBER_HEAD)
        return PageStyle(width, heads, self.layout().legend, smallest_type=8.5)

    def typeset_entries(self, rows: Iterable[IndexedFormula]) -> Iterator[TypesetEntry]:
        for formula, accession, _ in rows:
            guide, letter = self._choose_heads(formula)
            cells = [[Span(format_formula(formula, True))], [make_link(accession)]]
            yield TypesetEntry([TableRow(self._table_columns, cells)], guide, letter=letter)

    def _choose_heads(self, formula: Formula) -> tuple[str, str]:
        """Return the guide and the letter that the formula stands under."""
        counts = formula.residues[0].counts
        symbol, count = counts[0]
        letter = symbol
        if symbol == "C" and len(self.indexed_formulas) >= MIN_FORMULAS_FOR_CARBON_HEADS:
            letter = f"C{int(count)}"
        guide = format_atoms(counts[:2])
        if self.is_typeset:
            return subscript_counts(guide).replace(" ", ""), subscript_counts(letter)
        return guide, letter

    @property
    def _table_columns(self) -> list[TableColumn]:
        return [TableColumn(has_leader=True), self.number_column]

    @cached_property
    def _width(self) -> int:
        texts = (format_formula(row.formula, self.is_typeset) for row in self.indexed_formulas)
        return max(measure_usual_width(texts), MIN_FORMULA_WIDTH)
