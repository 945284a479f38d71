"""One line an entry, of fields whose order is also the sort order (Allen 1979, Figure 6)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from django import forms

from catalog import words
from catalog.documents.models import Author
from catalog.reports.compiling.coordinates import MULTIPOINT_FIELDS, LetteredField, read_fields
from catalog.reports.compiling.field_columns import FIELD_SEPARATOR, FieldColumns, FieldValues
from catalog.reports.compiling.kwic_index import make_width_field
from catalog.reports.compiling.option_fields import make_lettered_field
from catalog.reports.compiling.subjects import read_subjects
from catalog.reports.index import Index, register
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.options import Options

MIN_WIDTH = 30  # Of a page's text, which must hold the title.
_ALPHABETICAL = "RKJZ"  # A line that begins with one of these files under a letter.
_LEGENDS = {
    "M": "After an entry number, a is for absolute configuration and n for a neutron study.",
    "K": "+ marks a keyword from a synonym.",
}


class MultipointOptions(Options):
    line = make_lettered_field(
        "Fields of a line", MULTIPOINT_FIELDS, "R, C, A=2, J=2, M, F=3, K=2, N"
    )
    width = make_width_field(132)

    def clean(self) -> None:
        if self.errors:
            return
        fields, limit = (
            read_fields(self.cleaned_data["line"], MULTIPOINT_FIELDS),
            self.cleaned_data["width"],
        )
        width = sum(field.width(field.size) for field in fields) - len(FIELD_SEPARATOR)
        if width > limit:
            fault = f"These fields make a line {width} characters wide, and the limit is {limit}."
            raise forms.ValidationError({"line": f"{fault} Leave one out, or shorten one."})


class MultipointRow(NamedTuple):
    values: FieldValues
    accession: str


@register
class Multipoint(Index[MultipointRow]):
    kind = "multipoint"
    title = "Multipoint index"
    purpose = (
        "One line for each entry, with the fields that you choose: class, reference, formula, "
        "keywords, authors and more. The order of the fields is also the order of the lines."
    )
    when_empty = "These documents have nothing in the fields asked for."
    is_chemical = True
    options_form = MultipointOptions

    def rows(self) -> Iterator[MultipointRow]:
        return iter(sorted(self._points, key=_filing_key))

    def record(self, row: MultipointRow) -> dict[str, Any]:
        texts = (" ".join(filter(None, cells)) for cells in row.values)
        named = {field.name: text for field, text in zip(self._fields, texts, strict=True)}
        return named | {"accession": row.accession}

    def layout(self) -> Layout:
        notes = [_LEGENDS[field.code] for field in self._fields if field.code in _LEGENDS]
        heads = self._columns.heads
        return Layout(max(len(heads), MIN_WIDTH), heads, " ".join(notes))

    def entries(self, rows: Iterable[MultipointRow]) -> Iterator[IndexEntry]:
        has_letters = self._fields[0].code in _ALPHABETICAL
        for values, accession in rows:
            first = values[0][0]
            letter = words.initial(first) if has_letters and first else ""
            line = self._columns.line(values, self.is_typeset)
            yield IndexEntry([line], first or accession, letter=letter)

    @cached_property
    def _fields(self) -> list[LetteredField]:
        return read_fields(self.options["line"], MULTIPOINT_FIELDS)

    @cached_property
    def _points(self) -> list[MultipointRow]:
        documents, authors = self.selection.documents, defaultdict(list)
        if any(field.code == "Z" for field in self._fields):
            named = Author.objects.filter(document__in=documents).order_by("position", "pk")
            for document, name in named.values_list("document", "name").iterator():
                authors[document].append(name)
        points = []
        for subject in read_subjects(documents):
            subject.authors = authors.get(subject.document.pk, ())
            values = tuple(field.of(subject) for field in self._fields)
            if any(map(any, values)):
                points.append(MultipointRow(values, subject.document.accession))
        return points

    @cached_property
    def _columns(self) -> FieldColumns:
        return FieldColumns(self._fields, [point.values for point in self._points])


def _filing_key(point: MultipointRow) -> bytes:
    """Cell by cell, numbers by value. A line with nothing in a field follows those with it."""
    fields = (
        b"\x00".join(map(words.filing_key, cells)) if any(cells) else b"\xff"
        for cells in (*point.values, (point.accession,))
    )
    return b"\x00".join(fields)
