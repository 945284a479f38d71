"""Setting lettered fields side by side, each as wide as its longest value."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from catalog.reports.compiling.coordinates import Cells, LetteredField
from catalog.reports.compiling.subscripts import subscript_counts
from catalog.reports.fixed_width import flush_left, flush_right, measure_width

FIELD_SEPARATOR = "  "

FieldValues = tuple[Cells, ...]  # The cells of one line, field by field.


class _ShownField(NamedTuple):
    position: int
    field: LetteredField
    cell_widths: list[int]
    width: int


class FieldColumns:
    """The columns that fit all these lines. A field that is blank on every line takes no room."""

    def __init__(self, fields: Sequence[LetteredField], lines: Collection[FieldValues]) -> None:
        self._shown_fields: list[_ShownField] = []
        heads = []
        for position, field in enumerate(fields):
            distinct_cells = {values[position] for values in lines}
            columns = zip(*distinct_cells, strict=True)
            cell_widths = [max(map(measure_width, column)) for column in columns]
            used_widths = list(filter(None, cell_widths))
            if not used_widths:
                continue
            width_with_spaces = sum(used_widths) + len(used_widths) - 1
            width = max(width_with_spaces, len(field.heading))
            self._shown_fields.append(_ShownField(position, field, cell_widths, width))
            heads.append(_align(field.heading, width, 0 in field.flush_right))
        self.heads = FIELD_SEPARATOR.join(heads)

    def line(self, values: FieldValues, is_typeset: bool) -> str:
        """Return the values as one line, in their columns."""
        texts = []
        for position, field, cell_widths, width in self._shown_fields:
            cells = []
            for number, cell in enumerate(values[position]):
                if cell_widths[number]:
                    cells.append(_align(cell, cell_widths[number], number in field.flush_right))
            text = " ".join(cells)
            if is_typeset and field.has_subscripts:
                text = subscript_counts(text)
            texts.append(_align(text, width, 0 in field.flush_right))
        return FIELD_SEPARATOR.join(texts).rstrip()


def _align(text: str, width: int, is_flush_right: bool) -> str:
    if is_flush_right:
        return flush_right(text, width)
    return flush_left(text, width)
