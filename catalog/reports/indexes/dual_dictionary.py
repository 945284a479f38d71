"""Each term and role with its postings, generic ones included, as in Horvath 1967."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from django import forms

from catalog import words
from catalog.documents.models import Assignment
from catalog.reports.compiling.dictionary_headings import DictionaryHeading, list_headings
from catalog.reports.compiling.terminal_digits import Posting, PostingGrid
from catalog.reports.fixed_width import fill, flush_left, measure_width
from catalog.reports.index import Index, register
from catalog.reports.layout import CONTINUED, IndexEntry, Layout
from catalog.reports.options import Options
from catalog.thesaurus.models import PostOn

MAX_ROLE_WIDTH = 4  # A longer role pushes its own term along, not every term.


class DictionaryRow(NamedTuple):
    heading: DictionaryHeading
    role: str
    postings: list[Posting]


class DictionaryOptions(Options):
    two_copies = forms.BooleanField(
        label="Two copies side by side",
        help_text="Cut the pages down the middle, and turn each half by itself.",
        required=False,
        initial=False,
    )


@register
class DualDictionary(Index[DictionaryRow]):
    kind = "dual-dictionary"
    title = "Dual dictionary"
    purpose = (
        "Every term with the accession numbers posted on it, in ten columns by last digit. "
        "Lay two copies side by side: a number and link found under both terms is a hit."
    )
    when_empty = "These documents have no terms from the thesaurus. Index them first."
    options_form = DictionaryOptions

    def rows(self) -> Iterator[DictionaryRow]:
        # One term is expanded at a time: all generic postings at once would fill the memory.
        narrower = defaultdict(list)
        closure = PostOn.objects.filter(term__among=self._assigned)
        for term, broader in closure.values_list("term", "posts_on").iterator():
            narrower[broader].append(term)

        for heading in list_headings(narrower):
            if heading.term is None:
                yield DictionaryRow(heading, "", [])
                continue
            by_role: defaultdict[str, set[Posting]] = defaultdict(set)
            for term in narrower[heading.term]:
                for role, postings in self._assigned[term].items():
                    by_role[role].update(postings)
            for role in sorted(by_role, key=words.filing_key):
                yield DictionaryRow(heading, role, sorted(by_role[role]))

    def record(self, row: DictionaryRow) -> dict[str, Any]:
        if row.heading.see:
            return {"term": row.heading.label, "see": row.heading.see}
        postings = [str(posting) for posting in row.postings]
        return {"term": row.heading.label, "role": row.role or None, "postings": postings}

    def layout(self) -> Layout:
        legend = "Numbers stand in the column of their last digit."
        if self._role_width:
            legend += " The role precedes the term."
        if any(posting.link for posting in self._postings):
            legend += " The link follows the number; a bare number holds in every link."
        grid, copies = self._grid, 2 if self.options["two_copies"] else 1
        return Layout(grid.width, grid.heads, legend, grid.shaded, copies=copies)

    def entries(self, rows: Iterable[DictionaryRow]) -> Iterator[IndexEntry]:
        width = self._grid.width
        for heading, role, postings in rows:
            lead = flush_left(role, self._role_width) + "  " if self._role_width else ""
            if heading.see:
                head = []
                lines = fill([*heading.printed.split(), " see ", *heading.see.split()], width, lead)
            else:
                head = fill(heading.printed.split(), width - len(CONTINUED), lead)
                lines = self._grid.lines(postings)
            yield IndexEntry(lines, heading.label, head, heading.letter, heading.part, spaced=True)

    @cached_property
    def _assigned(self) -> dict[int, dict[str, list[Posting]]]:
        """The postings of each term as assigned, by role."""
        documents = self.selection.documents.order_by("accession_key", "pk")
        bare = {
            key: Posting(rank, "", accession)
            for rank, (key, accession) in enumerate(documents.values_list("pk", "accession"))
        }
        assignments = Assignment.objects.filter(document__among=bare).order_by()
        # Not in the query, where SQLite would try every term against every document.
        vocabulary = self.selection.vocabulary
        terms = set(vocabulary.terms.values_list("pk", flat=True)) if vocabulary else None
        assigned: dict[int, dict[str, list[Posting]]] = {}
        columns = assignments.values_list("term", "role", "document", "link")
        for term, role, document, link in columns.iterator():
            if terms is not None and term not in terms:
                continue
            posting = bare[document]._replace(link=link) if link else bare[document]
            assigned.setdefault(term, {}).setdefault(role, []).append(posting)
        return assigned

    @cached_property
    def _postings(self) -> set[Posting]:
        return set().union(*(each for term in self._assigned.values() for each in term.values()))

    @cached_property
    def _grid(self) -> PostingGrid:
        return PostingGrid(self._postings)

    @cached_property
    def _role_width(self) -> int:
        roles = {role for term in self._assigned.values() for role in term}
        return min(max(map(measure_width, roles), default=0), MAX_ROLE_WIDTH)
