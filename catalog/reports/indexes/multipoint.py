"""One line an entry, of fields whose order is also the sort order (Allen 1979, Figure 6)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from django import forms

from catalog import words
from catalog.documents.models import Author
from catalog.reports.compiling.coordinates import TABLE_V, Field, read_fields
from catalog.reports.compiling.field_columns import BETWEEN_FIELDS, FieldColumns, Values
from catalog.reports.compiling.kwic_index import width_field
from catalog.reports.compiling.option_fields import lettered_field
from catalog.reports.compiling.subjects import subjects
from catalog.reports.index import Index, register
from catalog.reports.layout import Entry, Layout
from catalog.reports.options import Options

NARROWEST = 30  # Of a page's text, which must hold the title.
_ALPHABETICAL = "RKJZ"  # A line that begins with one of these files under a letter.
_LEGENDS = {
    "M": "After an entry number, a is for absolute configuration and n for a neutron study.",
    "K": "+ marks a keyword from a synonym.",
}


class MultipointOptions(Options):
    line = lettered_field("Fields of a line", TABLE_V, "R, C, A=2, J=2, M, F=3, K=2, N")
    width = width_field(132)

    def clean(self) -> None:
        if self.errors:
            return
        fields, limit = read_fields(self.cleaned_data["line"], TABLE_V), self.cleaned_data["width"]
        width = sum(field.width(field.size) for field in fields) - len(BETWEEN_FIELDS)
        if width > limit:
            fault = f"These fields make a line {width} characters wide, and the limit is {limit}."
            raise forms.ValidationError({"line": f"{fault} Leave one out, or shorten one."})


class Point(NamedTuple):
    values: Values
    accession: str


@register
class Multipoint(Index[Point]):
    kind = "multipoint"
    title = "Multipoint index"
    purpose = (
        "One line for each entry, with the fields that you choose: class, reference, formula, "
        "keywords, authors and more. The order of the fields is also the order of the lines."
    )
    when_empty = "These documents have nothing in the fields asked for."
    is_chemical = True
    options_form = MultipointOptions

    def rows(self) -> Iterator[Point]:
        return iter(sorted(self._points, key=_filing_key))

    def record(self, row: Point) -> dict[str, Any]:
        texts = (" ".join(filter(None, cells)) for cells in row.values)
        named = {field.name: text for field, text in zip(self._fields, texts, strict=True)}
        return named | {"accession": row.accession}

    def layout(self) -> Layout:
        notes = [_LEGENDS[field.code] for field in self._fields if field.code in _LEGENDS]
        heads = self._columns.heads
        return Layout(max(len(heads), NARROWEST), heads, " ".join(notes))

    def entries(self, rows: Iterable[Point]) -> Iterator[Entry]:
        has_letters = self._fields[0].code in _ALPHABETICAL
        for values, accession in rows:
            first = values[0][0]
            letter = words.initial(first) if has_letters and first else ""
            line = self._columns.line(values, self.is_typeset)
            yield Entry([line], first or accession, letter=letter)

    @cached_property
    def _fields(self) -> list[Field]:
        return read_fields(self.options["line"], TABLE_V)

    @cached_property
    def _points(self) -> list[Point]:
        documents, authors = self.selection.documents, defaultdict(list)
        if any(field.code == "Z" for field in self._fields):
            named = Author.objects.filter(document__in=documents).order_by("position", "pk")
            for document, name in named.values_list("document", "name").iterator():
                authors[document].append(name)
        points = []
        for subject in subjects(documents):
            subject.authors = authors.get(subject.document.pk, ())
            values = tuple(field.of(subject) for field in self._fields)
            if any(map(any, values)):
                points.append(Point(values, subject.document.accession))
        return points

    @cached_property
    def _columns(self) -> FieldColumns:
        return FieldColumns(self._fields, [point.values for point in self._points])


def _filing_key(point: Point) -> bytes:
    """Cell by cell, numbers by value. A line with nothing in a field follows those with it."""
    fields = (
        b"\x00".join(map(words.filing_key, cells)) if any(cells) else b"\xff"
        for cells in (*point.values, (point.accession,))
    )
    return b"\x00".join(fields)
