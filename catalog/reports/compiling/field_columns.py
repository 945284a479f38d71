"""Setting lettered fields side by side, each as wide as its longest value."""

from collections.abc import Collection, Sequence

from catalog.reports.compiling.coordinates import Cells, Field
from catalog.reports.compiling.subscripts import with_subscripts
from catalog.reports.measure import flush_left, flush_right, width_of

BETWEEN_FIELDS = "  "

Values = tuple[Cells, ...]  # Of one line, field by field.


class FieldColumns:
    """A field that is blank on every line takes no room."""

    def __init__(self, fields: Sequence[Field], lines: Collection[Values]) -> None:
        self._shown: list[tuple[int, Field, list[int], int]] = []
        for place, field in enumerate(fields):
            columns = zip(*{values[place] for values in lines}, strict=True)
            widths = [max(map(width_of, cells)) for cells in columns]
            if any(widths):
                whole = sum(width + 1 for width in widths if width) - 1
                self._shown.append((place, field, widths, max(whole, len(field.heading))))
        self.heads = BETWEEN_FIELDS.join(
            _flush(field.heading, whole, 0 in field.flush_right)
            for _, field, _, whole in self._shown
        )

    def line(self, values: Values, is_typeset: bool) -> str:
        texts = []
        for place, field, widths, whole in self._shown:
            text = " ".join(
                _flush(cell, width, number in field.flush_right)
                for number, (cell, width) in enumerate(zip(values[place], widths, strict=True))
                if width
            )
            if is_typeset and field.has_subscripts:
                text = with_subscripts(text)
            texts.append(_flush(text, whole, 0 in field.flush_right))
        return BETWEEN_FIELDS.join(texts).rstrip()


def _flush(text: str, width: int, to_the_right: bool) -> str:
    return flush_right(text, width) if to_the_right else flush_left(text, width)
