"""Who knows what, in print: only the people who have chosen to appear."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from catalog.accounts.access import Access
from catalog.reports.compiling.term_index import TermIndex
from catalog.reports.index import register
from catalog.reports.layout import CONTINUED, Entry, Layout
from catalog.reports.measure import fill
from catalog.thesaurus.models import Term
from sdi.who_knows import Knower, who_knows_what

WIDTH = 54


class Row(NamedTuple):
    term: Term
    knowers: list[Knower]


@register
class WhoKnowsWhat(TermIndex[Row]):
    kind = "who-knows-what"
    title = "Who knows what"
    purpose = (
        "Each term with the people whose profiles ask for it, or for something narrower. "
        "Only those who have chosen to appear are listed."
    )
    when_empty = "Nobody who has chosen to appear has a profile with these terms."
    access = Access.READER

    def rows(self) -> Iterator[Row]:
        found = who_knows_what(set(self.terms.values_list("pk", flat=True)))
        for vocabulary in self.vocabularies:
            yield from (
                Row(*each) for each in found.items() if each[0].vocabulary_id == vocabulary.pk
            )

    def record(self, row: Row) -> dict[str, Any]:
        people = [
            {"name": knower.name, "through": [str(term) for term in knower.through]}
            for knower in row.knowers
        ]
        return {"term": str(row.term), "people": people}

    def layout(self) -> Layout:
        legend = "In brackets are the narrower terms that the person's profiles name."
        return Layout(WIDTH, "Term, and people", legend)

    def entries(self, rows: Iterable[Row]) -> Iterator[Entry]:
        parts = {vocabulary.pk: name for vocabulary, name in self.vocabularies.items()}
        for term, knowers in rows:
            lines = []
            for knower in knowers:
                through = "; ".join(map(str, knower.through))
                text = f"{knower.name} ({through})" if through else knower.name
                first, *rest = fill(text.split(), WIDTH - 2, "   ")
                lines += [first, *(f"  {line}" for line in rest)]
            heading = fill(term.printed_label.split(), WIDTH - len(CONTINUED))
            part = parts[term.vocabulary_id]
            yield Entry(lines, str(term), heading, term.initial, part, spaced=True)
