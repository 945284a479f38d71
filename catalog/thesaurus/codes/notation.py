"""Hierarchical notation in a vocabulary: the post-ons that its codes imply, and their faults."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from enum import Enum
from typing import NamedTuple

from django.db import transaction

from catalog.database import update_rows
from catalog.errors import Refusal
from catalog.thesaurus.closure import parents_above, path_up
from catalog.thesaurus.codes.notation_scheme import Code, code_in, parse, spell
from catalog.thesaurus.models import Relation, Term, Vocabulary
from catalog.thesaurus.relations import Tie, change_relations


class FaultKind(Enum):
    BAD_CODE = "bad code"
    USED_TWICE = "code used twice"
    MISSING_PARENT = "missing parent"
    NOT_POSTED = "implied post-on missing"  # `apply_notation` mends this one, loops apart.


class Fault(NamedTuple):
    kind: FaultKind
    terms: tuple[Term, ...]
    message: str


@transaction.atomic
def apply_notation(vocabulary: Vocabulary) -> list[str]:
    """Spell all codes one way and add the post-ons that they imply. Returns the faults left."""
    post_as_coded(vocabulary)
    return [fault.message for fault in notation_faults(vocabulary)]


@transaction.atomic
def post_as_coded(vocabulary: Vocabulary) -> list[Tie]:
    """As `apply_notation`, but returns the post-ons that it added."""
    if not vocabulary.hierarchical_notation:
        return []
    notations = notations_of(vocabulary)
    codes = codes_among(notations)
    respelt = [(spell(code), pk) for pk, code in codes.items() if spell(code) != notations[pk]]
    update_rows(Term, ["notation"], respelt)
    parents = parents_above(codes)
    added = []
    for tie in _unposted(codes, parents):
        if not path_up(parents, tie.target, tie.source):
            parents[tie.source].append(tie.target)
            added.append(tie)
    change_relations(add=added)
    return added


def notation_faults(vocabulary: Vocabulary) -> list[Fault]:
    if not vocabulary.hierarchical_notation:
        return []
    coded = vocabulary.terms.filter(retired=False).exclude(notation="").order_by("pk")
    return list(_faults({term.pk: term for term in coded}))


def notations_of(vocabulary: Vocabulary) -> dict[int, str]:
    """Of the terms that are not retired, by their keys."""
    coded = vocabulary.terms.filter(retired=False).exclude(notation="")
    return dict(coded.order_by().values_list("pk", "notation"))


def codes_among(notations: Mapping[int, str]) -> dict[int, Code]:
    return {pk: code for pk, notation in notations.items() if (code := code_in(notation))}


def implied_ties(codes: Mapping[int, Code]) -> set[Tie]:
    """Each term posts on the nearest code above it; on its first holder, if it is used twice."""
    holders = _holders(codes)
    ties = set()
    for pk, code in codes.items():
        above = (code[:depth] for depth in range(len(code) - 1, 0, -1))
        if parent := next(filter(holders.__contains__, above), None):
            ties.add(Tie(pk, Relation.Kind.POST_ON, holders[parent][0]))
    return ties


def _holders(codes: Mapping[int, Code]) -> dict[Code, list[int]]:
    holders = defaultdict(list)
    for pk in sorted(codes):
        holders[codes[pk]].append(pk)
    return dict(holders)


def _unposted(codes: Mapping[int, Code], parents: Mapping[int, list[int]]) -> list[Tie]:
    return [
        tie
        for tie in sorted(implied_ties(codes))
        if codes[tie.target] not in map(codes.get, parents[tie.source])
    ]


def _faults(terms: Mapping[int, Term]) -> Iterator[Fault]:
    codes = {}
    for pk, term in terms.items():
        try:
            codes[pk] = parse(term.notation)
        except Refusal as reason:
            yield Fault(FaultKind.BAD_CODE, (term,), f"“{term}” has a bad code. {reason}")

    holders = _holders(codes)
    orphans: defaultdict[Code, list[Term]] = defaultdict(list)
    for code, keys in sorted(holders.items()):
        sharing = tuple(terms[pk] for pk in keys)
        if len(sharing) > 1:
            times = "twice" if len(sharing) == 2 else f"{len(sharing)} times"
            message = f"The code {spell(code)} is used {times}: by {_named(*sharing)}."
            yield Fault(FaultKind.USED_TWICE, sharing, message)
        if len(code) > 1 and code[:-1] not in holders:
            orphans[code[:-1]] += sharing
    for code, below in orphans.items():
        message = f"The parent code {spell(code)} is missing, above {_named(*below)}."
        yield Fault(FaultKind.MISSING_PARENT, tuple(below), message)

    for tie in _unposted(codes, parents_above(codes)):
        term, parent = terms[tie.source], terms[tie.target]
        message = f"“{term}” does not post on “{parent}”, as its code {term.notation} implies."
        yield Fault(FaultKind.NOT_POSTED, (term, parent), message)


def _named(*terms: Term) -> str:
    *others, last = (f"“{term}”" for term in terms)
    return f"{', '.join(others)} and {last}" if others else last
