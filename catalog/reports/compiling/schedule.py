"""Terms in classified order: by notation where they have one, and otherwise as a tree."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from django.db.models import QuerySet

from catalog.thesaurus.codes.notation_scheme import parse_code_or_empty
from catalog.thesaurus.filing import make_notation_key
from catalog.thesaurus.languages.labels import Labels
from catalog.thesaurus.models import Relation, Term
from catalog.thesaurus.places import Place as TreePlace
from catalog.thesaurus.places import load_places


class ScheduleTerm(NamedTuple):
    pk: int
    label: str
    notation: str


class SchedulePlace(NamedTuple):
    term: ScheduleTerm
    level: int  # From 0.
    is_repeat: bool = False  # The term has stood in an earlier place.
    listed_under: str = ""  # Its broader term there, if it has narrower terms to look up.


# For each term, the label under which it first stood with each set of narrower terms.
_FirstParents = dict[int, dict[tuple[TreePlace, ...], str]]


class Schedule:
    """The terms in classified order.

    A term with several broader terms stands under each, but its narrower terms follow only once.
    A heading of MeSH has, in each of its trees, the narrower terms of that tree.
    """

    def __init__(
        self,
        terms: QuerySet[Term],
        by_notation: bool,
        labels: Labels | None = None,
        as_decimals: bool = False,
    ) -> None:
        self._terms: dict[int, ScheduleTerm] = {}
        for term in (labels or Labels()).show_in_order(terms):
            self._terms[term.pk] = ScheduleTerm(term.pk, term.printed_label, term.notation)

        self._coded_terms: dict[int, ScheduleTerm] = {}
        if by_notation:
            coded_terms = [term for term in self._terms.values() if term.notation]
            coded_terms.sort(key=lambda term: _make_notation_key(term, as_decimals))
            self._coded_terms = {term.pk: term for term in coded_terms}

        self._broader_ids = defaultdict(list)
        self._narrower_ids = defaultdict(list)
        post_ons = Relation.objects.filter(kind=Relation.Kind.POST_ON, source__among=self._terms)
        post_ons = post_ons.order_by("source__filing_key", "source", "pk")
        for narrower_id, broader_id in post_ons.values_list("source", "target").iterator():
            if broader_id in self._terms:
                self._broader_ids[narrower_id].append(broader_id)
                if narrower_id not in self._coded_terms:
                    self._narrower_ids[broader_id].append(narrower_id)
        ranks = {term_id: rank for rank, term_id in enumerate(self._terms)}
        for narrower_ids in self._narrower_ids.values():
            narrower_ids.sort(key=ranks.__getitem__)
        self._places = load_places({pk: self._broader_ids.get(pk, []) for pk in self._terms})

    def places(self) -> Iterator[SchedulePlace]:
        """Yield the terms with notation in its order, and then the trees of those without."""
        first_parents: _FirstParents = {}
        ancestors: list[ScheduleTerm] = []
        for term in self._coded_terms.values():
            while ancestors and not self._is_under(term, ancestors[-1]):
                ancestors.pop()
            code = parse_code_or_empty(term.notation)
            level = len(code) - 1 if code else len(ancestors)
            yield from self._walk_subtree(self._places.list_places(term.pk), level, first_parents)
            ancestors.append(term)
        for term in self._terms.values():
            top_places = self._places.list_top_places(term.pk)
            if term.pk in self._coded_terms or not top_places:
                continue
            is_head_of_tree = any("." not in place.number for place in top_places)
            if term.pk not in self._broader_ids or is_head_of_tree or self._list_below(top_places):
                yield from self._walk_subtree(top_places, 0, first_parents)

    def _is_under(self, term: ScheduleTerm, other: ScheduleTerm) -> bool:
        """Return whether the term extends the other's notation by a level, or posts on it."""
        if term.notation.startswith(other.notation):
            rest = term.notation.removeprefix(other.notation)
            if rest and not rest[0].isalnum():
                return True
        return other.pk in self._broader_ids.get(term.pk, ())

    def _walk_subtree(
        self, top: list[TreePlace], level: int, first_parents: _FirstParents
    ) -> Iterator[SchedulePlace]:
        stack = [(top, level, "")]
        while stack:
            places, level, parent_label = stack.pop()
            term = self._terms[places[0].term_id]
            below = self._list_below(places)
            is_repeat = term.pk in first_parents
            earlier = first_parents.setdefault(term.pk, {})
            contents = tuple(chain.from_iterable(below))
            if contents in earlier:
                yield SchedulePlace(term, level, True, earlier[contents] if below else "")
                continue
            earlier[contents] = parent_label
            yield SchedulePlace(term, level, is_repeat)
            for narrower in reversed(below):
                stack.append((narrower, level + 1, term.label))

    def _list_below(self, places: list[TreePlace]) -> list[list[TreePlace]]:
        """Return the places of each term that stands directly under these places of one term."""
        below = []
        for narrower_id in self._narrower_ids.get(places[0].term_id, []):
            if narrower := self._places.list_places_under(narrower_id, places):
                below.append(narrower)
        return below


def _make_notation_key(term: ScheduleTerm, as_decimals: bool) -> tuple[tuple[int, ...], bytes]:
    code = () if as_decimals else parse_code_or_empty(term.notation)
    return code, make_notation_key(term.notation, as_decimals)
