"""Each formula under each of its rarer elements (Allen 1979, Figure 3 and Table III)."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from django import forms

from catalog.chemistry.element_groups import EVERY, RARER, TRANSITION, read_elements
from catalog.chemistry.formulas.permuting import Permutation, permutations
from catalog.reports.compiling.formula_index import (
    MIN_FORMULA_WIDTH,
    NUMBER_HEAD,
    FormulaIndex,
    FormulaOptions,
    format_formula_lines,
    measure_usual_width,
)
from catalog.reports.compiling.option_fields import make_choice_field, make_elements_field
from catalog.reports.compiling.subscripts import format_formula, subscript_counts
from catalog.reports.fixed_width import flush_left, measure_width
from catalog.reports.index import register
from catalog.reports.layout import IndexEntry, Layout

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
        choice, listed = self.cleaned_data.get("permute"), self.cleaned_data.get("elements")
        if self.errors:
            return
        if choice == "rarer" and listed:
            self.cleaned_data["permute"] = "only"
        elif bool(listed) != (choice in ("only", "except")):
            fault = "A list goes only with “only” or “except”." if listed else "List some elements."
            raise forms.ValidationError({"elements": fault})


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
        element, formula = row.permutation.element, str(row.permutation.compact)
        return {"element": element, "formula": formula, "accession": row.accession}

    def layout(self) -> Layout:
        before, element, onward, _ = self._widths
        numbers = self._numbers(NUMBER_HEAD, _ENTRY_HEAD)
        heads = f"{'':{before}}{'Formula':{element + onward}}  {numbers}"
        shaded = [(before - 0.5, element)] if self._is_grouped else []
        return Layout(len(heads), heads, self.legend(f"Indexed under {self._choice[1]}."), shaded)

    def entries(self, rows: Iterable[PermutedRow]) -> Iterator[IndexEntry]:
        widths = self._widths
        for permutation, accession, entry_number in rows:
            before, element, onward = self._parts(permutation)
            lead = before.rjust(widths.before) + element.ljust(widths.element)
            numbers = self._numbers(accession, entry_number).rstrip()
            if len(lead) > widths.before + widths.element:  # Too long to stand in the columns.
                lead, onward = "", lead + onward
            lines = format_formula_lines(lead, onward, sum(widths[:3]), numbers)
            yield IndexEntry(list(lines), self._element(permutation), letter=permutation.leading[0])

    def _parts(self, permutation: Permutation) -> tuple[str, str, str]:
        """What stands before the column of indexed elements, in it, and after it."""
        formula = permutation.grouped if self._is_grouped else permutation.compact
        text, element = format_formula(formula, self.is_typeset), self._element(permutation)
        before, after = re.split(f"{re.escape(element)}(?![a-z])", text, maxsplit=1)
        if not self._is_grouped:
            return before, "", f"{element} {after}" if after[:1].isalpha() else element + after
        return f"{before.rstrip()} ", f"{element} ", after.lstrip()

    def _element(self, permutation: Permutation) -> str:
        return subscript_counts(permutation.element) if self.is_typeset else permutation.element

    def _numbers(self, accession: str, entry_number: str) -> str:
        number, width = flush_left(accession, self.number_width), self._widths.entry_number
        return f"{number}  {flush_left(entry_number, width)}" if width else number

    @property
    def _is_grouped(self) -> bool:
        return self.options["layout"] == "grouped"

    @cached_property
    def _choice(self) -> tuple[frozenset[str], str]:
        """The elements to index, and the legend's words for them."""
        listed = read_elements(self.options["elements"])
        symbols = ", ".join(sorted(listed))
        return {
            "rarer": (RARER, "each element but C, H, N, O, S, P, Cl, Br and I"),
            "all": (EVERY - {"C", "H"}, "each element but C and H"),
            "transition": (TRANSITION, "each transition element"),
            "only": (listed, symbols),
            "except": (EVERY - listed, f"each element but {symbols}"),
        }[self.options["permute"]]

    @cached_property
    def _rows(self) -> list[PermutedRow]:
        found = [
            PermutedRow(each, led.accession, led.entry_number)
            for led in self.led_formulas
            for each in permutations(led.formula, self._choice[0])
        ]
        return sorted(found, key=lambda row: row.permutation.sort_key)

    @cached_property
    def _widths(self) -> ColumnWidths:
        parts = [self._parts(row.permutation) for row in self._rows]
        numbers = {row.entry_number for row in self._rows if self._is_grouped} - {""}
        return ColumnWidths(
            measure_usual_width(before for before, _, _ in parts),
            max((len(element) for _, element, _ in parts), default=0),
            max(measure_usual_width(onward for _, _, onward in parts), MIN_FORMULA_WIDTH),
            max(map(measure_width, [_ENTRY_HEAD, *numbers])) if numbers else 0,
        )
