"""The see-also references between the headings of a subject index."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from catalog.thesaurus.models import PostOn, Relation


def find_see_also(term_ids: Collection[int]) -> defaultdict[int, set[int]]:
    """Return the related and the nearest narrower terms of each term, among these terms only.

    A ghost post-on is never printed, so no reference follows one.
    """
    targets = defaultdict(set)
    kinds = (Relation.Kind.RELATED, Relation.Kind.SEE_ALSO)
    relations = Relation.objects.filter(source__among=term_ids, kind__in=kinds)
    for source_id, kind, target_id in relations.values_list("source", "kind", "target"):
        if target_id in term_ids and target_id != source_id:
            targets[source_id].add(target_id)
            if kind == Relation.Kind.RELATED:
                targets[target_id].add(source_id)

    ancestor_ids = defaultdict(set)
    closure = PostOn.objects.filter(term__among=term_ids)
    for term_id, ancestor_id in closure.values_list("term", "posts_on").iterator():
        ancestor_ids[term_id].add(ancestor_id)
    parent_ids = _read_parent_ids(set(term_ids).union(*ancestor_ids.values()))
    for term_id in term_ids:
        for broader_id in _find_nearest(term_id, parent_ids, term_ids, ancestor_ids[term_id]):
            targets[broader_id].add(term_id)
    return targets


def _read_parent_ids(term_ids: Collection[int]) -> dict[int, list[int]]:
    parent_ids = defaultdict(list)
    relations = Relation.objects.filter(source__among=term_ids, kind=Relation.Kind.POST_ON)
    for source_id, target_id in relations.values_list("source", "target"):
        parent_ids[source_id].append(target_id)
    return parent_ids


def _find_nearest(
    term_id: int,
    parent_ids: Mapping[int, list[int]],
    heading_ids: Collection[int],
    ancestor_ids: Collection[int],
) -> set[int]:
    """Return the first heading on each way up from the term.

    With tree numbers, a parent's parent need not be one of the term's ancestors.
    """
    nearest = set()
    seen = {term_id}
    waiting = [term_id]
    while waiting:
        for parent_id in parent_ids.get(waiting.pop(), ()):
            if parent_id in seen or parent_id not in ancestor_ids:
                continue
            seen.add(parent_id)
            if parent_id in heading_ids:
                nearest.add(parent_id)
            else:
                waiting.append(parent_id)
    return nearest
