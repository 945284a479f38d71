"""Narrowing a result. The filters work on sets of documents, so no count goes to SQL."""

from typing import Any

import django_filters as filters
from django import forms
from pyroaring import BitMap

from catalog.documents.models import Document
from catalog.search import scope
from catalog.search.fields import in_years
from catalog.search.inverted import lists
from catalog.search.inverted.records import value_of


class _Repeated(forms.Field):
    """A parameter that may be given several times."""

    widget = forms.MultipleHiddenInput

    def to_python(self, value: Any) -> list[str]:
        return [each for each in value or () if each][:20]


class HeadingFilter(filters.Filter):
    """Keeps the documents that are under every one of the values."""

    field_class = _Repeated

    def filter(self, hits: BitMap, values: list[str]) -> BitMap:
        return BitMap.intersection(hits, hits, *map(self.documents, values))

    def documents(self, value: str) -> BitMap:
        return lists.documents_under(self.field_name, value=value_of(value))


class TermFilter(HeadingFilter):
    def documents(self, value: str) -> BitMap:
        term_id = int(value) if value.isdecimal() and len(value) < 19 else 0
        return scope.posted_on([term_id]).get(term_id, BitMap())


class YearFilter(filters.Filter):
    field_class = forms.IntegerField

    def __init__(self, lookup: str, label: str) -> None:
        super().__init__("year", lookup, label=label, min_value=1, max_value=9999)

    def filter(self, hits: BitMap, year: int | None) -> BitMap:
        if year is None:
            return hits
        return hits & (in_years(year, 9999) if self.lookup_expr == "gte" else in_years(0, year))


class ResultFilter(filters.FilterSet):
    term = TermFilter(label="Term")
    year = HeadingFilter(label="Year")
    author = HeadingFilter(label="Author")
    journal = HeadingFilter(label="Journal")
    project = HeadingFilter(label="Project")
    type = HeadingFilter(label="Type")
    year_from = YearFilter("gte", "From year")
    year_to = YearFilter("lte", "To year")

    def __init__(self, data: Any) -> None:
        super().__init__(data, Document.objects.none())

    def narrow(self, hits: BitMap) -> BitMap:
        """A filter whose value is bad narrows nothing; its form field says why."""
        self.form.is_valid()
        for name, value in self.form.cleaned_data.items():
            hits = self.filters[name].filter(hits, value)
        return hits
