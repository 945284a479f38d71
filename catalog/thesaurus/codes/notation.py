"""Hierarchical notation in a vocabulary: the post-ons that its codes imply, and their faults."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from enum import Enum
from typing import NamedTuple

from django.db import transaction
from django.db.models import QuerySet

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
    NOT_POSTED = "implied post-on missing"  # `apply_notation` fixes this, unless it would loop.


class NotationFault(NamedTuple):
    kind: NotationFaultKind
    terms: tuple[Term, ...]
    message: str


@transaction.atomic
def apply_notation(vocabulary: Vocabulary) -> list[str]:
    """Spell all codes one way, add the post-ons that they imply, and return the faults left."""
    add_implied_post_ons(vocabulary)
    return [fault.message for fault in find_notation_faults(vocabulary)]


@transaction.atomic
def add_implied_post_ons(vocabulary: Vocabulary) -> list[Edge]:
    """Spell all codes one way, add the post-ons that they imply, and return those post-ons."""
    if not vocabulary.hierarchical_notation:
        return []
    notations = read_notations(vocabulary)
    codes = parse_codes(notations)
    respelt_rows = []
    for term_id, code in codes.items():
        notation = format_code(code)
        if notation != notations[term_id]:
            respelt_rows.append((notation, term_id))
    update_rows(Term, ["notation"], respelt_rows)

    parents = read_parents(codes)
    added = []
    for edge in _find_missing_edges(codes, parents):
        would_loop = find_path_up(parents, edge.target, edge.source) is not None
        if not would_loop:
            parents[edge.source].append(edge.target)
            added.append(edge)
    change_relations(add=added)
    return added


def find_notation_faults(vocabulary: Vocabulary) -> list[NotationFault]:
    if not vocabulary.hierarchical_notation:
        return []
    terms = {term.pk: term for term in _get_coded_terms(vocabulary).order_by("pk")}
    faults = []
    codes = {}
    for term_id, term in terms.items():
        try:
            codes[term_id] = parse_code(term.notation)
        except Refusal as reason:
            message = f"“{term}” has a bad code. {reason}"
            faults.append(NotationFault(NotationFaultKind.BAD_CODE, (term,), message))
    faults.extend(_find_code_faults(terms, codes))
    faults.extend(_find_posting_faults(terms, codes))
    return faults


def read_notations(vocabulary: Vocabulary) -> dict[int, str]:
    """Return the notations of the vocabulary's active terms, by term id."""
    return dict(_get_coded_terms(vocabulary).order_by().values_list("pk", "notation"))


def parse_codes(notations: Mapping[int, str]) -> dict[int, Code]:
    """Return the code in each notation, by term id. A notation that is no code is left out."""
    codes = {}
    for term_id, notation in notations.items():
        code = parse_code_or_empty(notation)
        if code:
            codes[term_id] = code
    return codes


def find_implied_edges(codes: Mapping[int, Code]) -> set[Edge]:
    """Return a post-on from each term to the nearest code above it.

    Where that code is used twice, the post-on goes to the first term that has it.
    """
    ids_by_code = _group_by_code(codes)
    edges = set()
    for term_id, code in codes.items():
        parent_code = code[:-1]
        while parent_code and parent_code not in ids_by_code:
            parent_code = parent_code[:-1]
        if parent_code:
            edges.add(Edge(term_id, Relation.Kind.POST_ON, ids_by_code[parent_code][0]))
    return edges


def _get_coded_terms(vocabulary: Vocabulary) -> QuerySet[Term]:
    return vocabulary.terms.filter(retired=False).exclude(notation="")


def _group_by_code(codes: Mapping[int, Code]) -> dict[Code, list[int]]:
    ids_by_code = defaultdict(list)
    for term_id in sorted(codes):
        ids_by_code[codes[term_id]].append(term_id)
    return dict(ids_by_code)


def _find_missing_edges(codes: Mapping[int, Code], parents: Mapping[int, list[int]]) -> list[Edge]:
    """Return the implied post-ons of the terms that have no parent with the implied code."""
    missing = []
    for edge in sorted(find_implied_edges(codes)):
        parent_codes = [codes.get(parent_id) for parent_id in parents[edge.source]]
        if codes[edge.target] not in parent_codes:
            missing.append(edge)
    return missing


def _find_code_faults(
    terms: Mapping[int, Term], codes: Mapping[int, Code]
) -> Iterator[NotationFault]:
    """Yield the codes that are used twice, then the parent codes that are missing."""
    ids_by_code = _group_by_code(codes)
    terms_by_missing_parent: defaultdict[Code, list[Term]] = defaultdict(list)
    for code, term_ids in sorted(ids_by_code.items()):
        coded_terms = [terms[term_id] for term_id in term_ids]
        if len(coded_terms) > 1:
            times = "twice" if len(coded_terms) == 2 else f"{len(coded_terms)} times"
            message = (
                f"The code {format_code(code)} is used {times}: by {_join_names(coded_terms)}."
            )
            yield NotationFault(NotationFaultKind.USED_TWICE, tuple(coded_terms), message)
        parent_code = code[:-1]
        if parent_code and parent_code not in ids_by_code:
            terms_by_missing_parent[parent_code].extend(coded_terms)

    for code, orphans in terms_by_missing_parent.items():
        message = f"The parent code {format_code(code)} is missing, above {_join_names(orphans)}."
        yield NotationFault(NotationFaultKind.MISSING_PARENT, tuple(orphans), message)


def _find_posting_faults(
    terms: Mapping[int, Term], codes: Mapping[int, Code]
) -> Iterator[NotationFault]:
    for edge in _find_missing_edges(codes, read_parents(codes)):
        term = terms[edge.source]
        parent = terms[edge.target]
        message = f"“{term}” does not post on “{parent}”, as its code {term.notation} implies."
        yield NotationFault(NotationFaultKind.NOT_POSTED, (term, parent), message)


def _join_names(terms: list[Term]) -> str:
    names = [f"“{term}”" for term in terms]
    if len(names) == 1:
        return names[0]
    return f"{', '.join(names[:-1])} and {names[-1]}"
