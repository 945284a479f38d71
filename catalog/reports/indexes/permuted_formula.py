"""Each formula under each of its rarer elements (Allen 1979, Figure 3 and Table III)."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from django import forms

from catalog.chemistry.element_groups import (
    ALL_ELEMENTS,
    RARER_ELEMENTS,
    TRANSITION_METALS,
    read_elements,
)
from catalog.chemistry.formulas.permutations import Permutation, permute_formula
from catalog.reports.compiling.formula_index import (
    MAX_NUMBER_EMS,
    MIN_FORMULA_EMS,
    MIN_FORMULA_WIDTH,
    NUMBER_HEAD,
    FormulaIndex,
    FormulaOptions,
    format_formula_lines,
    measure_usual_ems,
    measure_usual_width,
)
from catalog.reports.compiling.option_fields import make_choice_field, make_elements_field
from catalog.reports.compiling.subscripts import format_formula, subscript_counts
from catalog.reports.fixed_width import flush_left, measure_width
from catalog.reports.index import register
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.typesetting.blocks import (
    CELL_GAP,
    TableColumn,
    TableRow,
    fit_column,
    make_heads,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.metrics import measure_widest
from catalog.reports.typesetting.spans import (
    Face,
    Span,
    make_bold,
    make_link,
)

_ENTRY_HEAD = "Entry"


class PermutedOptions(FormulaOptions):
    layout = make_choice_field(
        "Layout",
        {
            "compact": "Compact: the indexed element first",
            "grouped": "Grouped: the indexed element in a column, with entry numbers",
        },
    )
    permute = make_choice_field(
        "Elements to index",
        {
            "rarer": "Rarer: all but C, H, N, O, S, P, Cl, Br and I",
            "all": "All but C and H",
            "transition": "Transition elements",
            "only": "Only those listed",
            "except": "All but those listed",
        },
    )
    elements = make_elements_field("Elements", "For the last two choices, such as Pt, Ru.")

    def clean(self) -> None:
        if self.errors:
            return
        choice = self.cleaned_data["permute"]
        elements = self.cleaned_data["elements"]
        needs_elements = choice in ("only", "except")
        if elements and choice == "rarer":
            self.cleaned_data["permute"] = "only"
        elif elements and not needs_elements:
            raise forms.ValidationError({"elements": "A list goes only with “only” or “except”."})
        elif needs_elements and not elements:
            raise forms.ValidationError({"elements": "List some elements."})


class PermutedRow(NamedTuple):
    permutation: Permutation
    accession: str
    entry_number: str


class ColumnWidths(NamedTuple):
    before: int
    element: int
    onward: int
    entry_number: int


@register
class PermutedFormulas(FormulaIndex[PermutedRow]):
    kind = "permuted-formula"
    title = "Permuted formula index"
    purpose = (
        "Every formula under each of its rarer elements. It brings together all the compounds of "
        "ruthenium, say, which the formula index scatters."
    )
    when_empty = "These documents have no formulas with the elements asked for."
    options_form = PermutedOptions

    def rows(self) -> Iterator[PermutedRow]:
        return iter(self._rows)

    def record(self, row: PermutedRow) -> dict[str, Any]:
        return {
            "element": row.permutation.element,
            "formula": str(row.permutation.compact),
            "accession": row.accession,
        }

    def layout(self) -> Layout:
        widths = self._widths
        heads = " " * widths.before + "Formula".ljust(widths.element + widths.onward)
        heads += "  " + self._format_numbers(NUMBER_HEAD, _ENTRY_HEAD)
        shaded = []
        if self._is_grouped:
            shaded.append((widths.before - 0.5, widths.element))
        _, description = self._choose_elements()
        return Layout(len(heads), heads, self.legend(f"Indexed under {description}."), shaded)

    def entries(self, rows: Iterable[PermutedRow]) -> Iterator[IndexEntry]:
        widths = self._widths
        formula_width = widths.before + widths.element + widths.onward
        for permutation, accession, entry_number in rows:
            before, element, onward = self._split_formula(permutation)
            lead = before.rjust(widths.before) + element.ljust(widths.element)
            if len(lead) > widths.before + widths.element:  # Too long to stand in the columns.
                onward = lead + onward
                lead = ""
            numbers = self._format_numbers(accession, entry_number).rstrip()
            lines = format_formula_lines(lead, onward, formula_width, numbers)
            guide = self._format_element(permutation)
            yield IndexEntry(list(lines), guide, letter=permutation.leading[0])

    def page_style(self) -> PageStyle:
        columns = self._table_columns
        captions = ["Formula", NUMBER_HEAD]
        if self._is_grouped:
            captions = ["", "", *captions, _ENTRY_HEAD][: len(columns)]
        width = measure_usual_ems(self._split_formula(row.permutation)[2] for row in self._rows)
        width += sum(column.width + CELL_GAP for column in columns) - CELL_GAP
        heads = make_heads(columns, *captions)
        return PageStyle(width, heads, self.layout().legend, smallest_type=8.5)

    def typeset_entries(self, rows: Iterable[PermutedRow]) -> Iterator[TypesetEntry]:
        columns = self._table_columns
        for permutation, accession, entry_number in rows:
            before, _, onward = self._split_formula(permutation)
            element = self._format_element(permutation)
            number = [make_link(accession)]
            if self._is_grouped:
                cells = [[Span(before.strip())], [make_bold(element)], [Span(onward)], number]
                cells.append([Span(entry_number)])
            else:
                formula = [Span(before), make_bold(element), Span(onward.removeprefix(element))]
                cells = [formula, number]
            row = TableRow(columns, cells[: len(columns)])
            yield TypesetEntry([row], element, letter=permutation.leading[0])

    @cached_property
    def _table_columns(self) -> list[TableColumn]:
        columns = [TableColumn(has_leader=True), self.number_column]
        if not self._is_grouped:
            return columns
        befores = [self._split_formula(row.permutation)[0].strip() for row in self._rows]
        elements = [self._format_element(row.permutation) for row in self._rows]
        before = fit_column("", befores, MIN_FORMULA_EMS, is_flush_right=True)
        element = TableColumn(measure_widest(elements, MIN_FORMULA_EMS, Face.BOLD))
        if self._widths.entry_number:
            entry_numbers = (row.entry_number for row in self._rows)
            columns.append(fit_column(_ENTRY_HEAD, entry_numbers, MAX_NUMBER_EMS))
        return [before, element, *columns]

    def _split_formula(self, permutation: Permutation) -> tuple[str, str, str]:
        """Return what stands before the column of indexed elements, in it, and after it."""
        formula = permutation.grouped if self._is_grouped else permutation.compact
        text = format_formula(formula, self.is_typeset)
        element = self._format_element(permutation)
        if formula.as_typed:  # It cannot be permuted, so the element stands before it.
            if self._is_grouped:
                return " ", f"{element} ", f"in {text}"
            return "", "", f"{element} in {text}"
        before, after = re.split(f"{re.escape(element)}(?![a-z])", text, maxsplit=1)
        if self._is_grouped:
            return f"{before.rstrip()} ", f"{element} ", after.lstrip()
        if after[:1].isalpha():
            return before, "", f"{element} {after}"
        return before, "", element + after

    def _format_element(self, permutation: Permutation) -> str:
        if self.is_typeset:
            return subscript_counts(permutation.element)
        return permutation.element

    def _format_numbers(self, accession: str, entry_number: str) -> str:
        numbers = flush_left(accession, self.number_width)
        if self._widths.entry_number:
            numbers += "  " + flush_left(entry_number, self._widths.entry_number)
        return numbers

    @property
    def _is_grouped(self) -> bool:
        return self.options["layout"] == "grouped"

    def _choose_elements(self) -> tuple[frozenset[str], str]:
        """Return the elements to index, and the legend's words for them."""
        listed_elements = read_elements(self.options["elements"])
        symbols = ", ".join(sorted(listed_elements))
        choices = {
            "rarer": (RARER_ELEMENTS, "each element but C, H, N, O, S, P, Cl, Br and I"),
            "all": (ALL_ELEMENTS - {"C", "H"}, "each element but C and H"),
            "transition": (TRANSITION_METALS, "each transition element"),
            "only": (listed_elements, symbols),
            "except": (ALL_ELEMENTS - listed_elements, f"each element but {symbols}"),
        }
        return choices[self.options["permute"]]

    @cached_property
    def _rows(self) -> list[PermutedRow]:
        elements, _ = self._choose_elements()
        rows = []
        for formula, accession, entry_number in self.indexed_formulas:
            for permutation in permute_formula(formula, elements):
                rows.append(PermutedRow(permutation, accession, entry_number))
        return sorted(rows, key=lambda row: row.permutation.sort_key)

    @cached_property
    def _widths(self) -> ColumnWidths:
        befores = []
        onwards = []
        element_width = 0
        entry_number_width = 0
        for row in self._rows:
            before, element, onward = self._split_formula(row.permutation)
            befores.append(before)
            onwards.append(onward)
            element_width = max(element_width, len(element))
            if self._is_grouped and row.entry_number:
                width = measure_width(row.entry_number)
                entry_number_width = max(entry_number_width, width, len(_ENTRY_HEAD))
        return ColumnWidths(
            before=measure_usual_width(befores),
            element=element_width,
            onward=max(measure_usual_width(onwards), MIN_FORMULA_WIDTH),
            entry_number=entry_number_width,
        )
