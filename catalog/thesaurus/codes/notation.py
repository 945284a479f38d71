"""Hierarchical notation in a vocabulary: the post-ons that its codes imply, and their faults."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from enum import Enum
from typing import NamedTuple

from django.db import transaction

from catalog.database import update_rows
from catalog.errors import Refusal
from catalog.thesaurus.closure import find_path_up, read_parents
from catalog.thesaurus.codes.notation_scheme import (
    Code,
    format_code,
    parse_code,
    parse_code_or_empty,
)
from catalog.thesaurus.editing.relations import Edge, change_relations
from catalog.thesaurus.models import Relation, Term, Vocabulary


class NotationFaultKind(Enum):
    BAD_CODE = "bad code"
    USED_TWICE = "code used twice"
    MISSING_PARENT = "missing parent"
    NOT_POSTED = "implied post-on missing"  # `apply_notation` mends this one, loops apart.


class NotationFault(NamedTuple):
    kind: NotationFaultKind
    terms: tuple[Term, ...]
    message: str


@transaction.atomic
def apply_notation(vocabulary: Vocabulary) -> list[str]:
    """Spell all codes one way and add the post-ons that they imply. Returns the faults left."""
    add_implied_post_ons(vocabulary)
    return [fault.message for fault in find_notation_faults(vocabulary)]


@transaction.atomic
def add_implied_post_ons(vocabulary: Vocabulary) -> list[Edge]:
    """As `apply_notation`, but returns the post-ons that it added."""
    if not vocabulary.hierarchical_notation:
        return []
    notations = read_notations(vocabulary)
    codes = parse_codes(notations)
    respelt = [
        (format_code(code), pk) for pk, code in codes.items() if format_code(code) != notations[pk]
    ]
    update_rows(Term, ["notation"], respelt)
    parents = read_parents(codes)
    added = []
    for tie in _unposted(codes, parents):
        if not find_path_up(parents, tie.target, tie.source):
            parents[tie.source].append(tie.target)
            added.append(tie)
    change_relations(add=added)
    return added


def find_notation_faults(vocabulary: Vocabulary) -> list[NotationFault]:
    if not vocabulary.hierarchical_notation:
        return []
    coded = vocabulary.terms.filter(retired=False).exclude(notation="").order_by("pk")
    return list(_faults({term.pk: term for term in coded}))


def read_notations(vocabulary: Vocabulary) -> dict[int, str]:
    """Of the terms that are not retired, by their keys."""
    coded = vocabulary.terms.filter(retired=False).exclude(notation="")
    return dict(coded.order_by().values_list("pk", "notation"))


def parse_codes(notations: Mapping[int, str]) -> dict[int, Code]:
    return {
        pk: code for pk, notation in notations.items() if (code := parse_code_or_empty(notation))
    }


def find_implied_edges(codes: Mapping[int, Code]) -> set[Edge]:
    """Each term posts on the nearest code above it; on its first holder, if it is used twice."""
    holders = _holders(codes)
    ties = set()
    for pk, code in codes.items():
        above = (code[:depth] for depth in range(len(code) - 1, 0, -1))
        if parent := next(filter(holders.__contains__, above), None):
            ties.add(Edge(pk, Relation.Kind.POST_ON, holders[parent][0]))
    return ties


def _holders(codes: Mapping[int, Code]) -> dict[Code, list[int]]:
    holders = defaultdict(list)
    for pk in sorted(codes):
        holders[codes[pk]].append(pk)
    return dict(holders)


def _unposted(codes: Mapping[int, Code], parents: Mapping[int, list[int]]) -> list[Edge]:
    return [
        tie
        for tie in sorted(find_implied_edges(codes))
        if codes[tie.target] not in map(codes.get, parents[tie.source])
    ]


def _faults(terms: Mapping[int, Term]) -> Iterator[NotationFault]:
    codes = {}
    for pk, term in terms.items():
        try:
            codes[pk] = parse_code(term.notation)
        except Refusal as reason:
            yield NotationFault(
                NotationFaultKind.BAD_CODE, (term,), f"“{term}” has a bad code. {reason}"
            )

    holders = _holders(codes)
    orphans: defaultdict[Code, list[Term]] = defaultdict(list)
    for code, keys in sorted(holders.items()):
        sharing = tuple(terms[pk] for pk in keys)
        if len(sharing) > 1:
            times = "twice" if len(sharing) == 2 else f"{len(sharing)} times"
            message = f"The code {format_code(code)} is used {times}: by {_named(*sharing)}."
            yield NotationFault(NotationFaultKind.USED_TWICE, sharing, message)
        if len(code) > 1 and code[:-1] not in holders:
            orphans[code[:-1]] += sharing
    for code, below in orphans.items():
        message = f"The parent code {format_code(code)} is missing, above {_named(*below)}."
        yield NotationFault(NotationFaultKind.MISSING_PARENT, tuple(below), message)

    for tie in _unposted(codes, read_parents(codes)):
        term, parent = terms[tie.source], terms[tie.target]
        message = f"“{term}” does not post on “{parent}”, as its code {term.notation} implies."
        yield NotationFault(NotationFaultKind.NOT_POSTED, (term, parent), message)


def _named(*terms: Term) -> str:
    *others, last = (f"“{term}”" for term in terms)
    return f"{', '.join(others)} and {last}" if others else last
