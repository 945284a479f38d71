"""Adds and removes relations between terms, refuses loops, and keeps the closure in step."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from graphlib import CycleError
from typing import NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from catalog.errors import Refusal
from catalog.thesaurus.closure import find_path_up, read_parents, refresh_closure
from catalog.thesaurus.models import Relation, Term
from catalog.thesaurus.places import load_places


class Edge(NamedTuple):
    """A relation, given by the ids of its terms."""

    source: int
    kind: str
    target: int

    def as_stored(self) -> "Edge":
        """Return the edge as it is stored: RT is symmetric, so it runs from the lower id."""
        if self.kind == Relation.Kind.RELATED and self.source > self.target:
            return Edge(self.target, self.kind, self.source)
        return self


class LoopRefused(Refusal):
    def __init__(self, path: Sequence[Term]) -> None:
        super().__init__(f"That would make a loop: {' → '.join(map(str, path))}.")
        self.path = path


def read_edges(relations: QuerySet[Relation]) -> set[Edge]:
    return {Edge(*row) for row in relations.values_list("source", "kind", "target")}


def relate(source: Term, kind: str, target: Term) -> None:
    change_relations(add=[Edge(source.pk, kind, target.pk)])


def unrelate(source: Term, kind: str, target: Term) -> None:
    change_relations(remove=[Edge(source.pk, kind, target.pk)])


@transaction.atomic
def change_relations(add: Iterable[Edge] = (), remove: Iterable[Edge] = ()) -> None:
    """Remove and add relations, all or nothing.

    Removing comes first, so that one change can turn a hierarchy round.
    """
    added = list(dict.fromkeys(edge.as_stored() for edge in add))
    removed = {edge.as_stored() for edge in remove}
    _check_terms(added)

    relation_ids = _read_relation_ids({edge.source for edge in (*added, *removed)})
    removed_ids = []
    for edge in removed:
        if edge in relation_ids:
            removed_ids.append(relation_ids.pop(edge))
    Relation.objects.filter(pk__among=removed_ids).delete()

    new_edges = [edge for edge in added if edge not in relation_ids]
    check_for_loops(_select_posting_edges(new_edges))
    Relation.objects.bulk_create(
        Relation(source_id=edge.source, kind=edge.kind, target_id=edge.target) for edge in new_edges
    )
    refresh_postings(edge.source for edge in _select_posting_edges([*new_edges, *removed]))


def refresh_postings(term_ids: Iterable[int]) -> None:
    """Refresh the closure, and raise `LoopRefused` for a loop that runs through tree numbers."""
    try:
        refresh_closure(term_ids)
    except CycleError as error:
        path = error.args[1]
        terms = Term.objects.in_bulk(path)
        raise LoopRefused([terms[term_id] for term_id in path]) from None


def select_numbered_edges(edges: Iterable[Edge]) -> set[Edge]:
    """Return the post-ons among these that tree numbers account for.

    They make no loop, though two headings may stand above each other in different trees.
    """
    post_ons = _select_posting_edges(edges)
    parents = defaultdict(list)
    for edge in post_ons:
        parents[edge.source].append(edge.target)
    places = load_places(parents)
    return {edge for edge in post_ons if places.is_numbered(edge.source, edge.target)}


def check_for_loops(ties: Sequence[Edge]) -> None:
    """Raise `LoopRefused` if adding these post-ons would make a loop."""
    parents = read_parents(edge.target for edge in ties)
    numbered = select_numbered_edges(ties)
    for edge in ties:
        path = find_path_up(parents, edge.target, edge.source)
        if path and edge not in numbered:
            terms = Term.objects.in_bulk(path)
            raise LoopRefused([terms[term_id] for term_id in (edge.source, *path)])
        parents.setdefault(edge.source, []).append(edge.target)


def check_same_vocabulary(term: Term, other: Term) -> None:
    if term.vocabulary_id != other.vocabulary_id:
        raise Refusal(f"“{term}” and “{other}” are in different vocabularies.")


def _check_terms(edges: Sequence[Edge]) -> None:
    """Refuse an edge whose terms are missing, or may not be related."""
    term_ids: set[int] = set()
    for edge in edges:
        term_ids.update((edge.source, edge.target))
    terms = {term.pk: term for term in Term.objects.filter(pk__among=term_ids)}
    if len(terms) < len(term_ids):
        raise Refusal("One of the related terms no longer exists.")
    for edge in edges:
        source = terms[edge.source]
        target = terms[edge.target]
        check_same_vocabulary(source, target)
        if source == target and edge.kind not in (*Relation.POSTING_KINDS, Relation.Kind.LOOP):
            raise Refusal(f"“{source}” cannot be related to itself.")


def _read_relation_ids(source_ids: set[int]) -> dict[Edge, int]:
    relations = Relation.objects.filter(source__among=source_ids)
    rows = relations.values_list("pk", "source", "kind", "target")
    return {Edge(source, kind, target): pk for pk, source, kind, target in rows}


def _select_posting_edges(edges: Iterable[Edge]) -> list[Edge]:
    return [edge for edge in edges if edge.kind in Relation.POSTING_KINDS]
