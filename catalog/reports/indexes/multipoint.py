"""One line an entry, of fields whose order is also the sort order (Allen 1979, Figure 6)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from typing import Any, NamedTuple

from django import forms

from catalog import words
from catalog.documents.models import Author
from catalog.reports.compiling.coordinates import MULTIPOINT_FIELDS, LetteredField, read_fields
from catalog.reports.compiling.field_columns import FIELD_SEPARATOR, FieldColumns, FieldValues
from catalog.reports.compiling.kwic_index import make_width_field
from catalog.reports.compiling.option_fields import make_lettered_field
from catalog.reports.compiling.subjects import read_subjects
from catalog.reports.compiling.typeset_fields import TypesetFields
from catalog.reports.index import Index, register
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.options import Options
from catalog.reports.typesetting.blocks import (
    SetLine,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.lines import Piece

MIN_WIDTH = 30  # A page's text must have room for the title.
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
        fields = read_fields(self.cleaned_data["line"], MULTIPOINT_FIELDS)
        width = sum(field.width(field.size) for field in fields) - len(FIELD_SEPARATOR)
        limit = self.cleaned_data["width"]
        if width > limit:
            error = f"These fields make a line {width} characters wide, and the limit is {limit}."
            raise forms.ValidationError({"line": f"{error} Leave one out, or shorten one."})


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
        return iter(sorted(self._unsorted_rows, key=_make_filing_key))

    def record(self, row: MultipointRow) -> dict[str, Any]:
        record = {}
        for field, cells in zip(self._fields, row.values, strict=True):
            record[field.name] = " ".join(filter(None, cells))
        record["accession"] = row.accession
        return record

    def layout(self) -> Layout:
        notes = [_LEGENDS[field.code] for field in self._fields if field.code in _LEGENDS]
        heads = self._columns.heads
        return Layout(max(len(heads), MIN_WIDTH), heads, " ".join(notes))

    def entries(self, rows: Iterable[MultipointRow]) -> Iterator[IndexEntry]:
        for row in rows:
            line = self._columns.line(row.values, self.is_typeset)
            yield IndexEntry([line], row.values[0][0] or row.accession, (), self._get_letter(row))

    def page_style(self) -> PageStyle:
        fields = self._typeset_fields
        heads = SetLine(lambda width: fields.place_heads(0))
        width = max(fields.width, MIN_WIDTH / 2)
        return PageStyle(width, heads, self.layout().legend, type_size=8.5, smallest_type=7.5)

    def typeset_entries(self, rows: Iterable[MultipointRow]) -> Iterator[TypesetEntry]:
        for row in rows:
            line = SetLine(partial(self._place_row, row))
            yield TypesetEntry([line], row.values[0][0] or row.accession, (), self._get_letter(row))

    def _place_row(self, row: MultipointRow, width: float) -> list[Piece]:
        return self._typeset_fields.place(row.values, row.accession, 0)

    def _get_letter(self, row: MultipointRow) -> str:
        first_cell = row.values[0][0]
        if first_cell and self._fields[0].code in _ALPHABETICAL:
            return words.get_initial(first_cell)
        return ""

    @cached_property
    def _typeset_fields(self) -> TypesetFields:
        return TypesetFields(self._fields, [row.values for row in self._unsorted_rows])

    @cached_property
    def _fields(self) -> list[LetteredField]:
        return read_fields(self.options["line"], MULTIPOINT_FIELDS)

    @cached_property
    def _unsorted_rows(self) -> list[MultipointRow]:
        documents = self.selection.documents
        names = defaultdict(list)
        if any(field.name == "authors" for field in self._fields):
            authors = Author.objects.filter(document__in=documents).order_by("position", "pk")
            for document_id, name in authors.values_list("document", "name").iterator():
                names[document_id].append(name)
        rows = []
        for subject in read_subjects(documents):
            self.check_cancelled()
            subject.authors = names.get(subject.document.pk, ())
            values = tuple(field.of(subject) for field in self._fields)
            has_content = any(map(any, values))
            if has_content:
                rows.append(MultipointRow(values, subject.document.accession))
        return rows

    @cached_property
    def _columns(self) -> FieldColumns:
        return FieldColumns(self._fields, [row.values for row in self._unsorted_rows])


def _make_filing_key(row: MultipointRow) -> bytes:
    """Return a key that sorts cell by cell, with numbers by value."""
    field_keys = []
    for cells in (*row.values, (row.accession,)):
        if any(cells):
            field_keys.append(b"\x00".join(map(words.filing_key, cells)))
        else:
            field_keys.append(b"\xff")  # A blank field files last.
    return b"\x00".join(field_keys)
