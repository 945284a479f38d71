"""Generic posting: keeps the `PostOn` table equal to what post-ons and tree numbers imply."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from catalog.database import insert_rows
from catalog.thesaurus.models import PostOn, Relation
from catalog.thesaurus.places import load_places
from catalog.thesaurus.signals import closure_changed

# The ids of each term's direct broader terms, by the term's id.
Parents = Mapping[int, Iterable[int]]


def read_parents(term_ids: Iterable[int]) -> dict[int, list[int]]:
    """Return the parents of these terms, and the parents of those, up to the top."""
    parents: dict[int, list[int]] = {}
    level = set(term_ids)
    while level:
        for term_id in level:
            parents[term_id] = []
        post_ons = Relation.objects.filter(source__among=level, kind__in=Relation.POSTING_KINDS)
        level = set()
        for term_id, parent_id in post_ons.values_list("source", "target"):
            parents[term_id].append(parent_id)
            if parent_id not in parents:
                level.add(parent_id)
    return parents


def compute_closure(parents: Parents) -> dict[int, set[int]]:
    """Return the ids of all that each term posts on, its own id included."""
    return load_places(parents).compute_closure()


def refresh_closure(term_ids: Iterable[int]) -> None:
    """Bring the stored closure up to date for these terms and all below them.

    Call it in the same transaction, with the terms that are new, or whose parents or tree numbers
    changed.
    """
    affected_ids = set(term_ids)
    descendants = PostOn.objects.filter(posts_on__among=affected_ids)
    affected_ids.update(descendants.values_list("term", flat=True))
    closure = compute_closure(read_parents(affected_ids))

    kept: defaultdict[int, set[int]] = defaultdict(set)
    moved: defaultdict[int, set[int]] = defaultdict(set)
    stale_row_ids = []
    stored = PostOn.objects.filter(term__among=affected_ids)
    for row_id, term_id, ancestor_id in stored.values_list("pk", "term", "posts_on"):
        if ancestor_id in closure[term_id]:
            kept[term_id].add(ancestor_id)
        else:
            stale_row_ids.append(row_id)
            moved[term_id].add(ancestor_id)
    if stale_row_ids:
        PostOn.objects.filter(pk__among=stale_row_ids).delete()

    new_rows = []
    for term_id in sorted(affected_ids):
        for ancestor_id in closure[term_id] - kept[term_id]:
            new_rows.append((term_id, ancestor_id))
            moved[term_id].add(ancestor_id)
    insert_rows(PostOn, ("term_id", "posts_on_id"), new_rows)
    closure_changed.send(PostOn, moved=moved)


def find_path_up(parents: Parents, start: int, goal: int) -> list[int] | None:
    """Return the shortest chain of post-ons from `start` to `goal`, both included, or None."""
    came_from = {start: start}
    queue = [start]
    for term_id in queue:
        if term_id == goal:
            path = [goal]
            while path[-1] != start:
                path.append(came_from[path[-1]])
            return path[::-1]
        for parent_id in parents.get(term_id, ()):
            if parent_id not in came_from:
                came_from[parent_id] = term_id
                queue.append(parent_id)
    return None
