"""Terms in classified order: by notation where they have one, and otherwise as a tree."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import QuerySet

from catalog import words
from catalog.thesaurus.codes.notation_scheme import code_in
from catalog.thesaurus.models import Relation, Term


class ScheduleTerm(NamedTuple):
    pk: int
    label: str
    notation: str


class SchedulePlace(NamedTuple):
    term: ScheduleTerm
    level: int  # From 0.
    is_repeat: bool = False  # The term has stood in an earlier place.
    listed_under: str = ""  # Where that was, if its narrower terms are to be found there.


class Schedule:
    """A term with several broader terms stands under each, but is unfolded only once."""

    def __init__(self, terms: QuerySet[Term], by_notation: bool) -> None:
        self._terms = {
            term.pk: ScheduleTerm(term.pk, term.printed_label, term.notation)
            for term in terms.iterator()
        }
        coded = (term for term in self._terms.values() if term.notation and by_notation)
        self._coded = {term.pk: term for term in sorted(coded, key=_by_notation)}
        self._broader = defaultdict(list)
        self._narrower = defaultdict(list)
        post_ons = Relation.objects.filter(kind=Relation.Kind.POST_ON, source__among=self._terms)
        filed = post_ons.order_by("source__filing_key", "source", "pk")
        for below, above in filed.values_list("source", "target").iterator():
            if above in self._terms:
                self._broader[below].append(above)
                if below not in self._coded:
                    self._narrower[above].append(below)

    def places(self) -> Iterator[SchedulePlace]:
        first_under: dict[int, str] = {}
        above: list[ScheduleTerm] = []
        for term in self._coded.values():
            while above and not self._is_under(term, above[-1]):
                above.pop()
            code = code_in(term.notation)
            yield from self._unfolded(term, len(code) - 1 if code else len(above), first_under)
            above.append(term)
        for term in self._terms.values():
            if term.pk not in self._coded and term.pk not in self._broader:
                yield from self._unfolded(term, 0, first_under)

    def _is_under(self, term: ScheduleTerm, other: ScheduleTerm) -> bool:
        rest = term.notation.removeprefix(other.notation)
        extends = rest != term.notation and bool(rest) and not rest[0].isalnum()
        return extends or other.pk in self._broader.get(term.pk, ())

    def _unfolded(
        self, top: ScheduleTerm, level: int, first_under: dict[int, str]
    ) -> Iterator[SchedulePlace]:
        waiting = [(top, level, "")]
        while waiting:
            term, level, parent = waiting.pop()
            narrower = self._narrower.get(term.pk, [])
            if term.pk in first_under:
                yield SchedulePlace(term, level, True, first_under[term.pk] if narrower else "")
                continue
            first_under[term.pk] = parent
            yield SchedulePlace(term, level)
            waiting += ((self._terms[pk], level + 1, term.label) for pk in reversed(narrower))


def _by_notation(term: ScheduleTerm) -> tuple[tuple[int, ...], bytes]:
    return code_in(term.notation), words.filing_key(term.notation)
