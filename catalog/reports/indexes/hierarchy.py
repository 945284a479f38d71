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
from catalog.thesaurus.models import EntryTerm, PostOn, Relation, Term

TREE_WIDTH, SCHEDULE_WIDTH = 60, 100
MAX_NOTATION_WIDTH = 28  # A longer one takes a line of its own.
MAX_INDENT_LEVEL = 14  # In levels.
_STEP = ". "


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
        return self.retitled or (self.title if self._notation_width else "Hierarchy")

    def rows(self) -> Iterator[HierarchyRow]:
        for vocabulary, name in self.vocabularies.items():
            schedule = Schedule(self._listed.filter(vocabulary=vocabulary), self._by_notation)
            for places in chunked(schedule.places(), 2000):
                yield from self._annotated(places, name)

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
        heads = flush_left("Code" if self._notation_width else "", self._notation_width) + "Term"
        return Layout(self._width, heads, "Each dot is one level down.")

    def entries(self, rows: Iterable[HierarchyRow]) -> Iterator[IndexEntry]:
        width, column = self._width, self._notation_width
        for place, vocabulary, synonyms, index_also in rows:
            term = place.term
            notation = term.notation if column else ""
            apart = [notation] if notation and measure_width(notation) > MAX_NOTATION_WIDTH else []
            lead = flush_left("" if apart else notation, column)
            lead += _STEP * min(place.level, MAX_INDENT_LEVEL)
            pieces = term.label.split()
            if place.listed_under:
                pieces += f"(see under {place.listed_under})".split()
            indent = " " * (measure_width(lead) + 2)
            notes = [
                line
                for caption, labels in (("Synonyms:", synonyms), ("Index also:", index_also))
                if labels
                for line in fill(f"{caption} {'; '.join(labels)}".split(), width, indent)
            ]
            if place.level:
                head, lines = [], apart + fill(pieces, width, lead) + notes
            else:
                head, lines = apart + fill(pieces, width - len(CONTINUED), lead), notes
            yield IndexEntry(lines, notation or term.label, head, part=vocabulary)

    def _annotated(
        self, places: Sequence[SchedulePlace], vocabulary: str
    ) -> Iterator[HierarchyRow]:
        keys = [place.term.pk for place in places if not place.is_repeat]
        synonyms, index_also = defaultdict(list), defaultdict(list)
        if self.options["synonyms"]:
            entries = EntryTerm.objects.filter(term__among=keys, kind=EntryTerm.Kind.SYNONYM)
            for term, label in entries.values_list("term", "label"):
                synonyms[term].append(label)
        relations = Relation.objects.filter(
            source__among=keys, kind=Relation.Kind.INDEX_ALSO, target__retired=False
        )
        for each in relations.select_related("target").order_by("target__filing_key", "pk"):
            index_also[each.source_id].append(str(each.target))
        for place in places:
            term = place.term.pk
            yield HierarchyRow(place, vocabulary, synonyms.pop(term, []), index_also.pop(term, []))

    @cached_property
    def _listed(self) -> QuerySet[Term]:
        """The terms of a search come with their broader terms, to hang from."""
        if self.selection.is_whole:
            return self.terms
        above = PostOn.objects.filter(term__in=self.terms.values("pk")).values("posts_on")
        return Term.objects.active().filter(pk__in=above)

    @property
    def _by_notation(self) -> bool:
        return bool(self.options["order"] == "notation")

    @property
    def _width(self) -> int:
        return SCHEDULE_WIDTH if self._notation_width else TREE_WIDTH

    @cached_property
    def _notation_width(self) -> int:
        """With the space after it; 0 where there is no notation."""
        coded = self._listed.exclude(notation="").order_by().values_list("notation", flat=True)
        widest = max(map(measure_width, coded), default=0)
        return widest and max(min(widest, MAX_NOTATION_WIDTH), len("Code")) + 2
