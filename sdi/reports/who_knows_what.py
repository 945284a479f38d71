"""The printed who-knows-what list, of the people who have chosen to appear."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from catalog.accounts.access import Access
from catalog.reports.compiling.term_index import TermIndex
from catalog.reports.fixed_width import fill
from catalog.reports.index import register
from catalog.reports.layout import CONTINUED, IndexEntry, Layout
from catalog.reports.typesetting.blocks import (
    Paragraph,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.spans import (
    Span,
    make_bold,
)
from catalog.thesaurus.models import Term
from sdi.who_knows import Expert, find_experts_by_term

WIDTH = 54


class TermWithPeople(NamedTuple):
    term: Term
    knowers: list[Expert]


@register
class WhoKnowsWhat(TermIndex[TermWithPeople]):
    kind = "who-knows-what"
    title = "Who knows what"
    purpose = (
        "Each term with the people whose profiles ask for it, or for something narrower. "
        "Only those who have chosen to appear are listed."
    )
    when_empty = "Nobody who has chosen to appear has a profile with these terms."
    access = Access.READER

    def rows(self) -> Iterator[TermWithPeople]:
        people_by_term = find_experts_by_term(set(self.terms.values_list("pk", flat=True)))
        labels = self.selection.labels
        for vocabulary in self.vocabularies:
            for term in labels.show_in_order(people_by_term):
                if term.vocabulary_id == vocabulary.pk:
                    for person in people_by_term[term]:
                        person.through[:] = labels.show_all(person.through)
                    yield TermWithPeople(term, people_by_term[term])

    def record(self, row: TermWithPeople) -> dict[str, Any]:
        people = []
        for person in row.knowers:
            people.append({"name": person.name, "through": [str(term) for term in person.through]})
        return {"term": str(row.term), "people": people}

    def layout(self) -> Layout:
        legend = "In brackets are the narrower terms that the person's profiles name."
        return Layout(WIDTH, "Term, and people", legend)

    def entries(self, rows: Iterable[TermWithPeople]) -> Iterator[IndexEntry]:
        parts = {vocabulary.pk: name for vocabulary, name in self.vocabularies.items()}
        for term, people in rows:
            lines = []
            for person in people:
                lines += _format_person(person)
            heading = fill(term.printed_label.split(), WIDTH - len(CONTINUED))
            part = parts[term.vocabulary_id]
            yield IndexEntry(lines, str(term), heading, term.initial, part, spaced=True)

    def page_style(self) -> PageStyle:
        return PageStyle(20, legend=self.layout().legend)

    def typeset_entries(self, rows: Iterable[TermWithPeople]) -> Iterator[TypesetEntry]:
        parts = {vocabulary.pk: name for vocabulary, name in self.vocabularies.items()}
        for term, people in rows:
            body = [Paragraph([Span(_describe_person(person))], indent=1) for person in people]
            heading = [Paragraph([make_bold(term.printed_label)])]
            part = parts[term.vocabulary_id]
            yield TypesetEntry(body, str(term), heading, term.initial, part, spaced=True)


def _describe_person(person: Expert) -> str:
    text = person.name
    if narrower_terms := "; ".join(map(str, person.through)):
        text += f" ({narrower_terms})"
    return text


def _format_person(person: Expert) -> list[str]:
    first, *rest = fill(_describe_person(person).split(), WIDTH - 2, "   ")
    return [first, *(f"  {line}" for line in rest)]
