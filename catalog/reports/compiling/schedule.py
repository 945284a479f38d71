"""Terms in classified order: by notation where they have one, and otherwise as a tree."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import QuerySet

from catalog import words
from catalog.thesaurus.codes.notation_scheme import parse_code_or_empty
from catalog.thesaurus.models import Relation, Term


class ScheduleTerm(NamedTuple):
    pk: int
    label: str
    notation: str


class SchedulePlace(NamedTuple):
    term: ScheduleTerm
    level: int  # From 0.
    is_repeat: bool = False  # The term has stood in an earlier place.
    listed_under: str = ""  # Its broader term there, if it has narrower terms to look up.


class Schedule:
    """The terms in classified order.

    A term with several broader terms stands under each, but its narrower terms follow only once.
    """

    def __init__(self, terms: QuerySet[Term], by_notation: bool) -> None:
        self._terms: dict[int, ScheduleTerm] = {}
        for term in terms.iterator():
            self._terms[term.pk] = ScheduleTerm(term.pk, term.printed_label, term.notation)

        self._coded_terms: dict[int, ScheduleTerm] = {}
        if by_notation:
            coded_terms = [term for term in self._terms.values() if term.notation]
            coded_terms.sort(key=_make_notation_key)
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

    def places(self) -> Iterator[SchedulePlace]:
        """Yield the terms with notation in its order, and then the trees of those without."""
        first_parents: dict[int, str] = {}  # The label under which each term first stood.
        ancestors: list[ScheduleTerm] = []
        for term in self._coded_terms.values():
            while ancestors and not self._is_under(term, ancestors[-1]):
                ancestors.pop()
            code = parse_code_or_empty(term.notation)
            level = len(code) - 1 if code else len(ancestors)
            yield from self._walk_subtree(term, level, first_parents)
            ancestors.append(term)
        for term in self._terms.values():
            if term.pk not in self._coded_terms and term.pk not in self._broader_ids:
                yield from self._walk_subtree(term, 0, first_parents)

    def _is_under(self, term: ScheduleTerm, other: ScheduleTerm) -> bool:
        """Return whether the term extends the other's notation by a level, or posts on it."""
        if term.notation.startswith(other.notation):
            rest = term.notation.removeprefix(other.notation)
            if rest and not rest[0].isalnum():
                return True
        return other.pk in self._broader_ids.get(term.pk, ())

    def _walk_subtree(
        self, top: ScheduleTerm, level: int, first_parents: dict[int, str]
    ) -> Iterator[SchedulePlace]:
        stack = [(top, level, "")]
        while stack:
            term, level, parent_label = stack.pop()
            narrower_ids = self._narrower_ids.get(term.pk, [])
            if term.pk in first_parents:
                listed_under = first_parents[term.pk] if narrower_ids else ""
                yield SchedulePlace(term, level, is_repeat=True, listed_under=listed_under)
                continue
            first_parents[term.pk] = parent_label
            yield SchedulePlace(term, level)
            for narrower_id in reversed(narrower_ids):
                stack.append((self._terms[narrower_id], level + 1, term.label))


def _make_notation_key(term: ScheduleTerm) -> tuple[tuple[int, ...], bytes]:
    return parse_code_or_empty(term.notation), words.filing_key(term.notation)
