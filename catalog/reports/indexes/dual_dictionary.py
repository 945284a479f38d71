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
        narrower_ids = defaultdict(list)
        closure = PostOn.objects.filter(term__among=self._assigned_postings)
        for term_id, broader_id in closure.values_list("term", "posts_on").iterator():
            narrower_ids[broader_id].append(term_id)

        # One term is expanded at a time: all generic postings at once would fill the memory.
        for heading in list_headings(narrower_ids):
            if heading.term is None:
                yield DictionaryRow(heading, "", [])
                continue
            postings_by_role: defaultdict[str, set[Posting]] = defaultdict(set)
            for term_id in narrower_ids[heading.term]:
                for role, postings in self._assigned_postings[term_id].items():
                    postings_by_role[role].update(postings)
            for role in sorted(postings_by_role, key=words.filing_key):
                yield DictionaryRow(heading, role, sorted(postings_by_role[role]))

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
        grid = self._grid
        copies = 2 if self.options["two_copies"] else 1
        return Layout(grid.width, grid.heads, legend, grid.shaded, copies=copies)

    def entries(self, rows: Iterable[DictionaryRow]) -> Iterator[IndexEntry]:
        width = self._grid.width
        for heading, role, postings in rows:
            lead = ""
            if self._role_width:
                lead = flush_left(role, self._role_width) + "  "
            if heading.see:
                head = []
                lines = fill([*heading.printed.split(), " see ", *heading.see.split()], width, lead)
            else:
                head = fill(heading.printed.split(), width - len(CONTINUED), lead)
                lines = self._grid.lines(postings)
            yield IndexEntry(lines, heading.label, head, heading.letter, heading.part, spaced=True)

    @cached_property
    def _assigned_postings(self) -> dict[int, dict[str, list[Posting]]]:
        """The postings as assigned, without generic ones, by term id and then by role."""
        documents = self.selection.documents.order_by("accession_key", "pk")
        unlinked_postings = {}
        for rank, (document_id, accession) in enumerate(documents.values_list("pk", "accession")):
            unlinked_postings[document_id] = Posting(rank, "", accession)

        # Filtered below: in the query, SQLite would try every term against every document.
        term_ids = None
        if self.selection.vocabulary:
            term_ids = set(self.selection.vocabulary.terms.values_list("pk", flat=True))

        postings: dict[int, dict[str, list[Posting]]] = {}
        assignments = Assignment.objects.filter(document__among=unlinked_postings).order_by()
        rows = assignments.values_list("term", "role", "document", "link")
        for term_id, role, document_id, link in rows.iterator():
            if term_ids is not None and term_id not in term_ids:
                continue
            posting = unlinked_postings[document_id]
            if link:
                posting = posting._replace(link=link)
            postings.setdefault(term_id, {}).setdefault(role, []).append(posting)
        return postings

    @cached_property
    def _postings(self) -> set[Posting]:
        postings: set[Posting] = set()
        for postings_by_role in self._assigned_postings.values():
            postings.update(*postings_by_role.values())
        return postings

    @cached_property
    def _grid(self) -> PostingGrid:
        return PostingGrid(self._postings)

    @cached_property
    def _role_width(self) -> int:
        roles: set[str] = set()
        for postings_by_role in self._assigned_postings.values():
            roles.update(postings_by_role)
        return min(max(map(measure_width, roles), default=0), MAX_ROLE_WIDTH)
