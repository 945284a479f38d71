"""Generic posting: keeps `PostOn` equal to what the post-on relations imply."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from graphlib import TopologicalSorter

from catalog.database import insert_rows
from catalog.thesaurus.models import PostOn, Relation
from catalog.thesaurus.signals import closure_changed

Parents = Mapping[int, Iterable[int]]


def read_parents(term_ids: Iterable[int]) -> dict[int, list[int]]:
    """The broader terms of these terms, and of those, up to the top."""
    parents: dict[int, list[int]] = {}
    level = set(term_ids)
    while level:
        parents.update((term_id, []) for term_id in level)
        links = Relation.objects.filter(source__among=level, kind__in=Relation.POSTING_KINDS)
        level = set()
        for narrower, broader in links.values_list("source", "target"):
            parents[narrower].append(broader)
            if broader not in parents:
                level.add(broader)
    return parents


def compute_closure(parents: Parents) -> dict[int, set[int]]:
    closure: dict[int, set[int]] = {}
    for term_id in TopologicalSorter(parents).static_order():
        closure[term_id] = {term_id}.union(*(closure[up] for up in parents.get(term_id, ())))
    return closure


def refresh_closure(term_ids: Iterable[int]) -> None:
    """Call in the same transaction with the terms that are new or whose parents changed."""
    affected = set(term_ids)
    affected.update(PostOn.objects.filter(posts_on__among=affected).values_list("term", flat=True))
    closure = compute_closure(read_parents(affected))

    kept: defaultdict[int, set[int]] = defaultdict(set)
    moved: defaultdict[int, set[int]] = defaultdict(set)
    stale = []
    stored = PostOn.objects.filter(term__among=affected).values_list("pk", "term", "posts_on")
    for row_id, term_id, broader in stored:
        if broader in closure[term_id]:
            kept[term_id].add(broader)
        else:
            stale.append(row_id)
            moved[term_id].add(broader)
    if stale:
        PostOn.objects.filter(pk__among=stale).delete()
    gained = [
        (term_id, up) for term_id in sorted(affected) for up in closure[term_id] - kept[term_id]
    ]
    insert_rows(PostOn, ("term_id", "posts_on_id"), gained)
    for term_id, broader in gained:
        moved[term_id].add(broader)
    closure_changed.send(PostOn, moved=moved)


def find_path_up(parents: Parents, start: int, goal: int) -> list[int] | None:
    """The shortest chain of post-ons from `start` to `goal`, both included."""
    came_from = {start: start}
    waiting = [start]
    for term_id in waiting:
        if term_id == goal:
            path = [goal]
            while path[-1] != start:
                path.append(came_from[path[-1]])
            return path[::-1]
        for broader in parents.get(term_id, ()):
            if broader not in came_from:
                came_from[broader] = term_id
                waiting.append(broader)
    return None
