"""Short codes and what they stand for, as in Kirschner 1966, Table I."""

from collections.abc import Iterable, Iterator
from typing import Any

from django import forms

from catalog.reports.compiling.option_fields import make_choice_field
from catalog.reports.compiling.term_index import TermIndex
from catalog.reports.fixed_width import fill
from catalog.reports.index import register
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.options import Options
from catalog.reports.typesetting.blocks import (
    TableColumn,
    TableRow,
    make_heads,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.spans import (
    Span,
    make_bold,
)
from catalog.thesaurus.codes.short_codes import is_element_code
from catalog.thesaurus.models import Term

WIDTH = 46
_TABLE_COLUMNS = (TableColumn(3.2), TableColumn())


class CodeOptions(Options):
    order = make_choice_field("Order", {"term": "By term", "code": "By code"})
    omit_elements = forms.BooleanField(
        label="Leave out the chemical elements",
        help_text="Their codes are their symbols.",
        required=False,
        initial=False,
    )


@register
class CodeDictionary(TermIndex[Term]):
    kind = "code-dictionary"
    title = "Code dictionary"
    purpose = "The short subject codes with their terms: by term for coding, by code for reading."
    when_empty = "None of these terms has a short code. A curator gives them on the term's page."
    options_form = CodeOptions

    def rows(self) -> Iterator[Term]:
        for vocabulary in self.vocabularies:
            terms = list(self.terms.filter(vocabulary=vocabulary).exclude(short_code=""))
            if self.options["omit_elements"]:
                terms = [term for term in terms if not is_element_code(term)]
            terms = self.selection.labels.show_in_order(terms)
            if self.options["order"] == "code":
                terms.sort(key=lambda term: term.short_code)
            yield from terms

    def record(self, row: Term) -> dict[str, Any]:
        return {"code": row.short_code, "term": str(row)}

    def layout(self) -> Layout:
        return Layout(WIDTH, "Abr.  Subject index term")

    def entries(self, rows: Iterable[Term]) -> Iterator[IndexEntry]:
        parts = {vocabulary.pk: name for vocabulary, name in self.vocabularies.items()}
        for term in rows:
            lines = fill(term.printed_label.split(), WIDTH, f"{term.short_code:6}")
            part = parts[term.vocabulary_id]
            if self.options["order"] == "code":
                yield IndexEntry(lines, term.short_code, letter=term.short_code[0], part=part)
            else:
                yield IndexEntry(lines, str(term), letter=term.initial, part=part)

    def page_style(self) -> PageStyle:
        return PageStyle(18, make_heads(_TABLE_COLUMNS, "Abr.", "Subject index term"))

    def typeset_entries(self, rows: Iterable[Term]) -> Iterator[TypesetEntry]:
        parts = {vocabulary.pk: name for vocabulary, name in self.vocabularies.items()}
        for term in rows:
            body = [
                TableRow(_TABLE_COLUMNS, [[make_bold(term.short_code)], [Span(term.printed_label)]])
            ]
            part = parts[term.vocabulary_id]
            if self.options["order"] == "code":
                yield TypesetEntry(body, term.short_code, letter=term.short_code[0], part=part)
            else:
                yield TypesetEntry(body, str(term), letter=term.initial, part=part)
