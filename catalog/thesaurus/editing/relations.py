"""Relating terms, and parting them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.db import transaction

from catalog.errors import Refusal
from catalog.thesaurus.closure import find_path_up, read_parents, refresh_closure
from catalog.thesaurus.models import Relation, Term


class Edge(NamedTuple):
    """A relation by the keys of its terms."""

    source: int
    kind: str
    target: int

    def as_stored(self) -> "Edge":
        """RT is symmetric, so it is stored from the lower key to the higher."""
        if self.kind == Relation.Kind.RELATED and self.source > self.target:
            return Edge(self.target, self.kind, self.source)
        return self


class LoopRefused(Refusal):
    def __init__(self, path: Sequence[Term]) -> None:
        super().__init__(f"That would make a loop: {' → '.join(map(str, path))}.")
        self.path = path


def relate(source: Term, kind: str, target: Term) -> None:
    change_relations(add=[Edge(source.pk, kind, target.pk)])


def unrelate(source: Term, kind: str, target: Term) -> None:
    change_relations(remove=[Edge(source.pk, kind, target.pk)])


@transaction.atomic
def change_relations(add: Iterable[Edge] = (), remove: Iterable[Edge] = ()) -> None:
    """Remove, then add, so that one change can turn a hierarchy round. All or nothing."""
    added = list(dict.fromkeys(tie.as_stored() for tie in add))
    removed = {tie.as_stored() for tie in remove}
    _check_ends(added)

    nearby = Relation.objects.filter(source__among={tie.source for tie in (*added, *removed)})
    stored = {
        Edge(*row[1:]): row[0] for row in nearby.values_list("pk", "source", "kind", "target")
    }
    Relation.objects.filter(pk__among=[stored.pop(tie) for tie in removed & set(stored)]).delete()

    new = [tie for tie in added if tie not in stored]
    check_for_loops([tie for tie in new if tie.kind in Relation.POSTING_KINDS])
    Relation.objects.bulk_create(
        Relation(source_id=tie.source, kind=tie.kind, target_id=tie.target) for tie in new
    )
    refresh_closure(tie.source for tie in (*new, *removed) if tie.kind in Relation.POSTING_KINDS)


def _check_ends(ties: Sequence[Edge]) -> None:
    ends = {end for tie in ties for end in (tie.source, tie.target)}
    terms = {term.pk: term for term in Term.objects.filter(pk__among=ends)}
    if len(terms) < len(ends):
        raise Refusal("One of the related terms no longer exists.")
    for tie in ties:
        source, target = terms[tie.source], terms[tie.target]
        if source.vocabulary_id != target.vocabulary_id:
            raise Refusal(f"“{source}” and “{target}” are in different vocabularies.")
        if source == target and tie.kind not in (*Relation.POSTING_KINDS, Relation.Kind.LOOP):
            raise Refusal(f"“{source}” cannot be related to itself.")


def check_for_loops(ties: Sequence[Edge]) -> None:
    parents = read_parents(tie.target for tie in ties)
    for tie in ties:
        if path := find_path_up(parents, tie.target, tie.source):
            terms = Term.objects.in_bulk(path)
            raise LoopRefused([terms[term_id] for term_id in (tie.source, *path)])
        parents.setdefault(tie.source, []).append(tie.target)
