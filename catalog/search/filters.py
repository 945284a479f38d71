"""The filters that narrow a result. They work on bitmaps, so nothing is counted in SQL."""

from collections.abc import Iterable
from typing import Any

import django_filters as filters
from django import forms
from pyroaring import BitMap

from catalog.database import is_valid_id, parse_ids
from catalog.documents.models import Document, OwnField
from catalog.formats.documents.columns import OWN_PREFIX
from catalog.formats.documents.field_table import list_query_fields
from catalog.search import scope
from catalog.search.inverted import lists
from catalog.search.inverted.own_fields import make_heading
from catalog.search.inverted.records import FACET_FIELDS, normalise_value
from catalog.search.query.finders import find_in_years


class _MultipleValueField(forms.Field):
    """A parameter that may be given several times."""

    widget = forms.MultipleHiddenInput

    def to_python(self, value: Any) -> list[str]:
        return [item for item in value or () if item][:20]


class HeadingFilter(filters.Filter):
    """Keeps the documents that are under every one of the values."""

    field_class = _MultipleValueField

    def filter(self, hits: BitMap, values: list[str]) -> BitMap:
        narrowed = hits.copy()
        for value in values:
            narrowed &= self.documents(value)
        return narrowed

    def documents(self, value: str) -> BitMap:
        return lists.find_documents(self.field_name, value=normalise_value(value))


class OwnFieldFilter(HeadingFilter):
    def documents(self, value: str) -> BitMap:
        return lists.find_documents(self.field_name, value=make_heading(value))


class TermFilter(HeadingFilter):
    def documents(self, value: str) -> BitMap:
        if not is_valid_id(value):
            return BitMap()
        term_id = int(value)
        return scope.posted_on([term_id]).get(term_id, BitMap())


class DocumentFilter(filters.Filter):
    """Keeps the documents with these ids. A person's list is exported and printed by it."""

    field_class = forms.CharField

    def filter(self, hits: BitMap, written_ids: str) -> BitMap:
        return hits & read_document_ids(written_ids) if written_ids else hits


def write_document_ids(document_ids: Iterable[int]) -> str:
    return ".".join(map(str, document_ids))


def read_document_ids(written: str) -> BitMap:
    return BitMap(pk for pk in parse_ids(written.split(".")) if pk < 2**32)


class YearFilter(filters.Filter):
    field_class = forms.IntegerField

    def __init__(self, lookup: str, label: str) -> None:
        super().__init__("year", lookup, label=label, min_value=1, max_value=9999)

    def filter(self, hits: BitMap, year: int | None) -> BitMap:
        if year is None:
            return hits
        if self.lookup_expr == "gte":
            return hits & find_in_years(year, 9999)
        return hits & find_in_years(0, year)


class ResultFilter(filters.FilterSet):
    term = TermFilter(label="Term")
    year_from = YearFilter("gte", "From year")
    year_to = YearFilter("lte", "To year")
    documents = DocumentFilter(label="Chosen documents")

    @classmethod
    def get_filters(cls) -> dict[str, filters.Filter]:
        """Return the term filter, one for each facet of the field table, and the others."""
        by_name = {"term": cls.declared_filters["term"]}
        labels = {row.name: row.label for row in list_query_fields()}
        for name in FACET_FIELDS:
            by_name[name] = HeadingFilter(field_name=name, label=labels[name])
        return by_name | super().get_filters()

    def __init__(self, data: Any, own_fields: Iterable[OwnField] = ()) -> None:
        super().__init__(data, Document.objects.none())
        self.own_facets: list[str] = []  # The names of their filters.
        for field in own_fields:
            name = OWN_PREFIX + field.slug
            self.filters[name] = OwnFieldFilter(field_name=name, label=field.label)
            if field.is_facet:
                self.own_facets.append(name)

    def narrow(self, hits: BitMap) -> BitMap:
        """Apply the filters. One with a bad value is skipped, and its form field says why."""
        self.form.is_valid()
        for name, value in self.form.cleaned_data.items():
            hits = self.filters[name].filter(hits, value)
        return hits
