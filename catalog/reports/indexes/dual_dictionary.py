"""Each term and role with its postings, generic ones included, as in Horvath 1967."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

from django import forms

from catalog import words
from catalog.documents.models import Assignment
from catalog.reports.compiling.dictionary_headings import DictionaryHeading, list_headings
from catalog.reports.compiling.option_fields import make_choice_field
from catalog.reports.compiling.terminal_digits import Posting, PostingGrid
from catalog.reports.compiling.typeset_grid import BANDS, PostingBlock, TypesetGrid
from catalog.reports.fixed_width import fill, flush_left, measure_width
from catalog.reports.index import Index, register
from catalog.reports.layout import CONTINUED, IndexEntry, Layout
from catalog.reports.options import Options
from catalog.reports.typesetting.blocks import (
    CELL_GAP,
    Paragraph,
    TableColumn,
    TableRow,
    fit_column,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.metrics import measure_text
from catalog.reports.typesetting.spans import (
    Span,
    make_bold,
    make_italic,
)
from catalog.thesaurus.models import PostOn

MAX_ROLE_WIDTH = 4  # A longer role pushes its own term along, not every term.
MAX_CODE_LENGTH = 3  # Longer roles are words, which would hide the alphabet if they came first.
TYPE_SIZE = 8.5
SMALLEST_TYPE = 7
ROLE_INDENT = 0.8  # In ems.
MIN_TERMS_FOR_THREE_COLUMNS = 20  # Fewer save no paper, and long terms would wrap.
TERM_SCALE = 1.08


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
    roles = make_choice_field(
        "Roles",
        {
            "auto": "Short codes before the term, others beneath it",
            "beneath": "Beneath the term",
            "first": "Before the term",
            "none": "Left out",
        },
    )
    count_above = forms.FloatField(
        label="Only a count above this percentage",
        help_text="A term on more than this share of the documents prints without its numbers.",
        required=False,
        min_value=0,
        max_value=100,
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
            self.check_cancelled()
            narrower_ids[broader_id].append(term_id)

        # One term is expanded at a time: all generic postings at once would fill the memory.
        for heading in list_headings(narrower_ids, self.selection.labels):
            if heading.term is None:
                yield DictionaryRow(heading, "", [])
                continue
            postings_by_role: defaultdict[str, set[Posting]] = defaultdict(set)
            for term_id in narrower_ids[heading.term]:
                for role, postings in self._assigned_postings[term_id].items():
                    postings_by_role[role].update(postings)
            if self._is_only_counted(heading.term, postings_by_role.values()):
                yield DictionaryRow(heading, "", [])
                continue
            for role in sorted(postings_by_role, key=words.filing_key):
                yield DictionaryRow(heading, role, sorted(postings_by_role[role]))

    def record(self, row: DictionaryRow) -> dict[str, Any]:
        if row.heading.see:
            return {**row.heading.identify(), "see": row.heading.see}
        if not row.postings:
            return {**row.heading.identify(), "role": None, "count": self._get_count(row.heading)}
        postings = [str(posting) for posting in row.postings]
        return {**row.heading.identify(), "role": row.role or None, "postings": postings}

    def layout(self) -> Layout:
        legend = self._make_legend(is_role_first=self.options["roles"] != "beneath")
        grid = self._grid
        return Layout(grid.width, grid.heads, legend, grid.shaded, copies=self._copies)

    def entries(self, rows: Iterable[DictionaryRow]) -> Iterator[IndexEntry]:
        width = self._grid.width
        is_role_first = self.options["roles"] != "beneath"
        previous = None
        for heading, role, postings in rows:
            lead = ""
            if self._role_width and is_role_first:
                lead = flush_left(role, self._role_width) + "  "
            if heading.see:
                head = []
                lines = fill([*heading.printed.split(), " see ", *heading.see.split()], width, lead)
            else:
                head = fill(heading.printed.split(), width - len(CONTINUED), lead)
                lines = self._grid.lines(postings) or [f"  {self._describe_count(heading)}"]
            if role and not is_role_first:
                if heading == previous:
                    head = []
                head += fill(role.split(), width - len(CONTINUED), "  ")
            previous = heading
            yield IndexEntry(lines, heading.label, head, heading.letter, heading.part, spaced=True)

    def page_style(self) -> PageStyle:
        grid = self._typeset_grid
        legend = self._make_legend(self._prints_role_first)
        columns = 3 if len(self._assigned_postings) >= MIN_TERMS_FOR_THREE_COLUMNS else 2
        return PageStyle(
            grid.width, grid, legend, TYPE_SIZE, SMALLEST_TYPE, columns, self._copies, BANDS
        )

    def typeset_entries(self, rows: Iterable[DictionaryRow]) -> Iterator[TypesetEntry]:
        indent = 0.0
        if self._prints_role_first:
            indent = fit_column("", self._roles, MAX_ROLE_WIDTH / 2).width + CELL_GAP
        previous = None
        for heading, role, postings in rows:
            entry = TypesetEntry([], heading.label, (), heading.letter, heading.part, spaced=True)
            if heading.see:
                spans = [Span(heading.printed), make_italic(" see "), Span(heading.see)]
                yield entry._replace(body=[Paragraph(spans, indent)])
                continue
            term = self._set_term(heading, role, indent)
            entry = entry._replace(heading=[term])
            if postings:
                entry = entry._replace(body=[PostingBlock(self._typeset_grid, postings)])
            else:
                count = make_italic(self._describe_count(heading))
                entry = entry._replace(body=[Paragraph([count], indent + ROLE_INDENT)])
            if role and not self._prints_role_first:
                subheading = Paragraph([make_italic(role)], ROLE_INDENT)
                if heading == previous:
                    entry = entry._replace(heading=[subheading], under=[term], spaced=False)
                else:
                    entry = entry._replace(heading=[term, subheading])
            previous = heading
            yield entry

    def _set_term(
        self, heading: DictionaryHeading, role: str, indent: float
    ) -> Paragraph | TableRow:
        term = make_bold(heading.printed)
        if not self._prints_role_first:
            return Paragraph([term], scale=TERM_SCALE)
        width = max(indent - CELL_GAP, min(measure_text(role), self._typeset_grid.width / 2))
        return TableRow([TableColumn(width), TableColumn()], [[Span(role)], [term]])

    def _make_legend(self, is_role_first: bool) -> str:
        legend = "Numbers stand in the column of their last digit."
        if self._roles and is_role_first:
            legend += " The role precedes the term."
        elif self._roles:
            legend += " Roles stand beneath their term, after any numbers that have no role."
        if any(posting.link for posting in self._postings):
            legend += " The link follows the number; a bare number holds in every link."
        if self.options["count_above"] is not None:
            share = f"{self.options['count_above']:g}%"
            legend += f" A term on more than {share} of the documents has only a count."
        return legend

    def _is_only_counted(self, term_id: int, postings: Iterable[set[Posting]]) -> bool:
        """Return whether the term is on too many documents to list, and if so note how many."""
        if self.options["count_above"] is None:
            return False
        count = len({posting.rank for posting in chain.from_iterable(postings)})
        if count * 100 <= self.options["count_above"] * self._document_count:
            return False
        self._counts[term_id] = count
        return True

    def _get_count(self, heading: DictionaryHeading) -> int:
        return self._counts[heading.term]

    def _describe_count(self, heading: DictionaryHeading) -> str:
        return f"{words.format_count(self._get_count(heading), 'document')}, not listed"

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

        omits_roles = self.options["roles"] == "none"
        postings: dict[int, dict[str, list[Posting]]] = {}
        assignments = Assignment.objects.filter(document__among=unlinked_postings).order_by()
        rows = assignments.values_list("term", "role", "document", "link")
        for term_id, role, document_id, link in rows.iterator():
            self.check_cancelled()
            if term_ids is not None and term_id not in term_ids:
                continue
            if omits_roles:
                role = ""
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
    def _typeset_grid(self) -> TypesetGrid:
        return TypesetGrid(self._postings)

    @cached_property
    def _roles(self) -> set[str]:
        roles: set[str] = set()
        for postings_by_role in self._assigned_postings.values():
            roles.update(postings_by_role)
        return roles - {""}

    @cached_property
    def _role_width(self) -> int:
        return min(max(map(measure_width, self._roles), default=0), MAX_ROLE_WIDTH)

    @cached_property
    def _prints_role_first(self) -> bool:
        """Whether a PDF has Horvath's layout, which by default is for short codes only."""
        if not self._roles or self.options["roles"] == "beneath":
            return False
        return self.options["roles"] == "first" or max(map(len, self._roles)) <= MAX_CODE_LENGTH

    @property
    def _copies(self) -> int:
        return 2 if self.options["two_copies"] else 1

    @cached_property
    def _document_count(self) -> int:
        return self.selection.documents.count()

    @cached_property
    def _counts(self) -> dict[int | None, int]:
        """The numbers of documents of the terms that print only a count, as `rows` finds them."""
        return {}
