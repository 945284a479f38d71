"""The classified schedule, as in Kokoropoulos 1968, Appendix B. Without notation, the tree."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from django import forms
from django.db.models import QuerySet

from catalog.database import chunked
from catalog.reports.compiling.option_fields import make_choice_field
from catalog.reports.compiling.schedule import Schedule, SchedulePlace
from catalog.reports.compiling.term_index import TermIndex
from catalog.reports.fixed_width import fill, flush_left, measure_width
from catalog.reports.index import register
from catalog.reports.layout import CONTINUED, IndexEntry, Layout
from catalog.reports.options import Options
from catalog.reports.typesetting.blocks import (
    CELL_GAP,
    Block,
    Paragraph,
    TableColumn,
    TableRow,
    fit_column,
    make_heads,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.metrics import measure_text
from catalog.reports.typesetting.spans import (
    Face,
    Span,
    make_italic,
)
from catalog.thesaurus.models import EntryTerm, PostOn, Relation, Term

TREE_WIDTH = 60
SCHEDULE_WIDTH = 100
MAX_NOTATION_WIDTH = 28  # A longer one takes a line of its own.
MAX_INDENT_LEVEL = 14
_TERMS_PER_QUERY = 2000
_INDENT = ". "
_TYPESET_INDENT = "·  "
TERM_EMS = 20


class HierarchyRow(NamedTuple):
    place: SchedulePlace
    vocabulary: str
    synonyms: Sequence[str]
    index_also: Sequence[str]


class HierarchyOptions(Options):
    order = make_choice_field(
        "Order", {"notation": "By notation, where there is one", "tree": "As a tree, from A to Z"}
    )
    synonyms = forms.BooleanField(label="Synonyms", required=False, initial=True)


@register
class Hierarchy(TermIndex[HierarchyRow]):
    kind = "hierarchy"
    title = "Classified schedule"
    purpose = (
        "The terms from broad to narrow, in the order of their notation, with synonyms and "
        "index-also terms. A vocabulary without notation prints as a tree."
    )
    when_empty = "There are no terms. Import a thesaurus, or index these documents."
    options_form = HierarchyOptions

    @property
    def printed_title(self) -> str:
        if self.retitled:
            return self.retitled
        if self._notation_width:
            return self.title
        return "Hierarchy"

    def rows(self) -> Iterator[HierarchyRow]:
        by_notation = self.options["order"] == "notation"
        for vocabulary, name in self.vocabularies.items():
            terms = self._listed_terms.filter(vocabulary=vocabulary)
            schedule = Schedule(
                terms, by_notation, self.selection.labels, vocabulary.decimal_notation
            )
            for places in chunked(schedule.places(), _TERMS_PER_QUERY):
                yield from self._make_rows(places, name)

    def record(self, row: HierarchyRow) -> dict[str, Any]:
        return {
            "notation": row.place.term.notation or None,
            "term": row.place.term.label,
            "level": row.place.level + 1,
            "synonyms": row.synonyms,
            "index_also": row.index_also,
            "listed_under": row.place.listed_under or None,
        }

    def layout(self) -> Layout:
        heads = "Term"
        if self._notation_width:
            heads = flush_left("Code", self._notation_width) + heads
        return Layout(self._width, heads, "Each dot is one level down.")

    def entries(self, rows: Iterable[HierarchyRow]) -> Iterator[IndexEntry]:
        for row in rows:
            yield self._make_entry(row)

    def page_style(self) -> PageStyle:
        columns = self._make_table_columns(0)
        heads = make_heads(columns, *["Code", "Term"][-len(columns) :])
        return PageStyle(columns[0].width + TERM_EMS, heads, self.layout().legend)

    def typeset_entries(self, rows: Iterable[HierarchyRow]) -> Iterator[TypesetEntry]:
        for row in rows:
            term, level, _, listed_under = row.place
            dots = _TYPESET_INDENT * min(level, MAX_INDENT_LEVEL)
            indent = measure_text(dots)
            spans = [Span(dots), Span(term.label, Face.ROMAN if level else Face.BOLD)]
            if listed_under:
                spans += [make_italic(" see under "), Span(listed_under)]
            columns = self._make_table_columns(indent)
            line = TableRow(columns, [[Span(term.notation)], spans][-len(columns) :])
            if self._notation_width:
                indent += columns[0].width + CELL_GAP
            notes: list[Block] = []
            for caption, labels in (("Synonyms: ", row.synonyms), ("Index also: ", row.index_also)):
                if labels:
                    note = [make_italic(caption), Span("; ".join(labels))]
                    notes.append(Paragraph(note, indent + 1, scale=0.9))
            guide = term.notation or term.label
            if level == 0:
                yield TypesetEntry(notes, guide, [line], part=row.vocabulary, spaced=True)
            else:
                yield TypesetEntry([line, *notes], guide, part=row.vocabulary)

    def _make_table_columns(self, indent: float) -> list[TableColumn]:
        term_column = TableColumn(hang=indent + 1)
        if self._notation_width:
            return [self._notation_column, term_column]
        return [term_column]

    @cached_property
    def _notation_column(self) -> TableColumn:
        notations = self._listed_terms.order_by().values_list("notation", flat=True)
        return fit_column("Code", notations, MAX_NOTATION_WIDTH / 2)

    def _make_entry(self, row: HierarchyRow) -> IndexEntry:
        term, level, _, listed_under = row.place
        notation = term.notation if self._notation_width else ""
        term_lines = []
        lead = flush_left(notation, self._notation_width)
        if measure_width(notation) > MAX_NOTATION_WIDTH:
            term_lines.append(notation)
            lead = " " * self._notation_width
        lead += _INDENT * min(level, MAX_INDENT_LEVEL)

        pieces = term.label.split()
        if listed_under:
            pieces += f"(see under {listed_under})".split()

        note_lines = []
        indent = " " * (measure_width(lead) + 2)
        for caption, labels in (("Synonyms:", row.synonyms), ("Index also:", row.index_also)):
            if labels:
                note_lines += fill(f"{caption} {'; '.join(labels)}".split(), self._width, indent)

        guide = notation or term.label
        if level == 0:  # A top term is set as a heading.
            term_lines += fill(pieces, self._width - len(CONTINUED), lead)
            return IndexEntry(note_lines, guide, heading=term_lines, part=row.vocabulary)
        term_lines += fill(pieces, self._width, lead)
        return IndexEntry(term_lines + note_lines, guide, heading=[], part=row.vocabulary)

    def _make_rows(
        self, places: Sequence[SchedulePlace], vocabulary: str
    ) -> Iterator[HierarchyRow]:
        """Yield the rows, with synonyms and index-also terms at each term's first place only."""
        term_ids = [place.term.pk for place in places if not place.is_repeat]
        labels = self.selection.labels
        synonyms = defaultdict(list)
        if self.options["synonyms"]:
            entries = EntryTerm.objects.filter(term__among=term_ids, kind=EntryTerm.Kind.SYNONYM)
            rows = entries.values_list("term", "label", "language", "term__vocabulary")
            for term_id, label, language, vocabulary_id in rows:
                if labels.is_listed(language, vocabulary_id):
                    synonyms[term_id].append(labels.mark(label, language, vocabulary_id))
        index_also = defaultdict(list)
        relations = Relation.objects.filter(
            source__among=term_ids, kind=Relation.Kind.INDEX_ALSO, target__retired=False
        )
        for relation in relations.select_related("target").order_by("target__filing_key", "pk"):
            index_also[relation.source_id].append(str(labels.show(relation.target)))
        for place in places:
            term_id = place.term.pk
            yield HierarchyRow(
                place, vocabulary, synonyms.pop(term_id, []), index_also.pop(term_id, [])
            )

    @cached_property
    def _listed_terms(self) -> QuerySet[Term]:
        """The terms to print. Those of a search come with all their broader terms."""
        if self.selection.is_whole:
            return self.terms
        ancestor_ids = PostOn.objects.filter(term__in=self.terms.values("pk")).values("posts_on")
        return Term.objects.active().filter(pk__in=ancestor_ids)

    @property
    def _width(self) -> int:
        return SCHEDULE_WIDTH if self._notation_width else TREE_WIDTH

    @cached_property
    def _notation_width(self) -> int:
        """The width of the notation column with the space after it, or 0 if there is none."""
        coded_terms = self._listed_terms.exclude(notation="").order_by()
        widest = max(map(measure_width, coded_terms.values_list("notation", flat=True)), default=0)
        if not widest:
            return 0
        return max(min(widest, MAX_NOTATION_WIDTH), len("Code")) + 2
