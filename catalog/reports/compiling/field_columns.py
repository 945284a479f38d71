"""Setting lettered fields side by side, each as wide as its longest value."""

from collections.abc import Collection, Sequence

from catalog.reports.compiling.coordinates import Cells, LetteredField
from catalog.reports.compiling.subscripts import subscript_counts
from catalog.reports.fixed_width import flush_left, flush_right, measure_width

FIELD_SEPARATOR = "  "

FieldValues = tuple[Cells, ...]  # Of one line, field by field.


class FieldColumns:
    """A field that is blank on every line takes no room."""

    def __init__(self, fields: Sequence[LetteredField], lines: Collection[FieldValues]) -> None:
        self._shown: list[tuple[int, LetteredField, list[int], int]] = []
        for place, field in enumerate(fields):
            columns = zip(*{values[place] for values in lines}, strict=True)
            widths = [max(map(measure_width, cells)) for cells in columns]
            if any(widths):
                whole = sum(width + 1 for width in widths if width) - 1
                self._shown.append((place, field, widths, max(whole, len(field.heading))))
        self.heads = FIELD_SEPARATOR.join(
            _flush(field.heading, whole, 0 in field.flush_right)
            for _, field, _, whole in self._shown
        )

    def line(self, values: FieldValues, is_typeset: bool) -> str:
        texts = []
        for place, field, widths, whole in self._shown:
            text = " ".join(
                _flush(cell, width, number in field.flush_right)
                for number, (cell, width) in enumerate(zip(values[place], widths, strict=True))
                if width
            )
            if is_typeset and field.has_subscripts:
                text = subscript_counts(text)
            texts.append(_flush(text, whole, 0 in field.flush_right))
        return FIELD_SEPARATOR.join(texts).rstrip()


def _flush(text: str, width: int, to_the_right: bool) -> str:
    return flush_right(text, width) if to_the_right else flush_left(text, width)
