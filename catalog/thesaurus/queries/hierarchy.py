"""The hierarchy as it posts, ghost post-ons included. `tree` has it as readers see it."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from catalog.thesaurus.closure import read_parents
from catalog.thesaurus.models import PostOn, Relation, Term
from catalog.thesaurus.places import load_places


def find_ancestor_ids(term_ids: Collection[int]) -> set[int]:
    """Return the ids of these terms and of all their broader terms."""
    return set(PostOn.objects.filter(term__among=term_ids).values_list("posts_on", flat=True))


def find_descendant_ids(term_ids: Collection[int]) -> set[int]:
    """Return the ids of these terms and of all their narrower terms."""
    return set(PostOn.objects.filter(posts_on__among=term_ids).values_list("term", flat=True))


def find_broader_terms(term_ids: Iterable[int]) -> dict[int, list[Term]]:
    """Return the broader terms that each term posts on, the nearest first."""
    term_ids = set(term_ids)
    parents = read_parents(term_ids)
    terms = {term.pk: term for term in Term.objects.filter(pk__among=parents)}
    for parent_ids in parents.values():
        parent_ids.sort(key=lambda pk: bytes(terms[pk].filing_key))
    places = load_places(parents)
    broader_terms = {}
    for term_id in term_ids:
        ancestors = places.iter_ancestors(places.list_places(term_id))
        ancestor_ids = dict.fromkeys(place.term_id for place in ancestors)
        broader_terms[term_id] = [terms[pk] for pk in ancestor_ids if pk != term_id]
    return broader_terms


def find_index_also_terms(term_ids: Iterable[int]) -> dict[int, list[Term]]:
    """Return each term's own index-also terms, and those that it inherits."""
    ids_by_ancestor = defaultdict(list)
    closure = PostOn.objects.filter(term__among=term_ids)
    for term_id, ancestor_id in closure.values_list("term", "posts_on"):
        ids_by_ancestor[ancestor_id].append(term_id)

    relations = Relation.objects.filter(
        source__among=ids_by_ancestor, kind=Relation.Kind.INDEX_ALSO, target__retired=False
    )
    offered: defaultdict[int, list[Term]] = defaultdict(list)
    for relation in relations.select_related("target").order_by("target__filing_key", "target"):
        for term_id in ids_by_ancestor[relation.source_id]:
            if relation.target_id != term_id and relation.target not in offered[term_id]:
                offered[term_id].append(relation.target)
    return dict(offered)
