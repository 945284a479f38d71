"""Lettered fields side by side in proportional type. Lengths are in ems."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from catalog.reports.compiling.coordinates import LetteredField
from catalog.reports.compiling.field_columns import FieldValues
from catalog.reports.compiling.subscripts import subscript_counts
from catalog.reports.typesetting.lines import Piece
from catalog.reports.typesetting.metrics import measure_text
from catalog.reports.typesetting.spans import Face, is_right_to_left, make_printable

FIELD_GAP = 0.9
CELL_GAP = 0.3


class _CellPlace(NamedTuple):
    field: int
    cell: int
    edge: float  # Its left edge, or its right if it is flush right.
    is_flush_right: bool


class TypesetFields:
    """The columns that fit all these lines. A field that is blank on every line takes no room."""

    def __init__(self, fields: Sequence[LetteredField], lines: Collection[FieldValues]) -> None:
        self._fields = fields
        self._places: list[_CellPlace] = []
        self._heads: list[Piece] = []
        left = 0.0
        for position, field in enumerate(fields):
            distinct_cells = {values[position] for values in lines}
            widths = []
            for column in zip(*distinct_cells, strict=True):
                texts = (_format_cell(cell, field.has_subscripts) for cell in set(column))
                widths.append(max(map(measure_text, texts)))
            if any(widths):
                left += self._add_field(position, widths, left) + FIELD_GAP
        self.width = max(left - FIELD_GAP, 0)

    def place_heads(self, left: float) -> list[Piece]:
        return [head._replace(left=left + head.left) for head in self._heads]

    def place(self, values: FieldValues, accession: str, left: float) -> list[Piece]:
        """Return the values in their columns, the first of which starts at `left`."""
        pieces = []
        for position, number, edge, is_flush_right in self._places:
            cell = values[position][number]
            if not cell:
                continue
            field = self._fields[position]
            text = _format_cell(cell, field.has_subscripts)
            if is_flush_right:
                edge -= measure_text(text)
            link = accession if field.name == "accession" else ""
            pieces.append(Piece(left + edge, text, Face.ROMAN, link, is_right_to_left(text)))
        return pieces

    def _add_field(self, position: int, widths: list[float], left: float) -> float:
        """Give a field's head and cells their places, and return its width."""
        field = self._fields[position]
        cells_width = sum(width + CELL_GAP for width in widths if width) - CELL_GAP
        head_width = measure_text(field.heading, Face.ITALIC)
        field_width = max(cells_width, head_width)
        head_left = left
        if 0 in field.flush_right:
            head_left += field_width - head_width
            left += field_width - cells_width
        self._heads.append(Piece(head_left, field.heading, Face.ITALIC))
        for number, width in enumerate(widths):
            if not width:
                continue
            if number in field.flush_right:
                self._places.append(_CellPlace(position, number, left + width, True))
            else:
                self._places.append(_CellPlace(position, number, left, False))
            left += width + CELL_GAP
        return field_width


@lru_cache(maxsize=10_000)
def _format_cell(cell: str, has_subscripts: bool) -> str:
    if has_subscripts:
        return subscript_counts(cell)
    return make_printable(cell)
