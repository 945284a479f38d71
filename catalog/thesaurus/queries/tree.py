"""The hierarchy as readers see it: by post-ons, without the ghost post-ons."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

from django.db.models import Count, Q, QuerySet

from catalog.thesaurus.models import PostOn, Relation, Term, Vocabulary
from catalog.thesaurus.places import Place, Places, load_places


class Branch(NamedTuple):
    """A term where it stands in the tree."""

    term: Term
    numbers: tuple[str, ...] = ()  # The tree numbers that it has here, unless it has all of them.

    def list_places(self) -> list[Place]:
        numbers = self.numbers or self.term.tree_numbers.split() or [""]
        return [Place(self.term.pk, number) for number in numbers]


class Level(NamedTuple):
    """The terms that stand side by side in the tree."""

    terms: QuerySet[Term]
    numbers: dict[int, tuple[str, ...]]  # As in `Branch`, by the term's id.

    def get_branch(self, term: Term) -> Branch:
        return Branch(term, self.numbers.get(term.pk, ()))


def get_top_terms(vocabulary: Vocabulary) -> QuerySet[Term]:
    narrower_ids = _get_post_ons().values("source")
    return Term.objects.active().filter(vocabulary=vocabulary).exclude(pk__in=narrower_ids)


def get_narrower_terms(term: Term) -> QuerySet[Term]:
    narrower_ids = _get_post_ons().filter(target=term).values("source")
    return Term.objects.active().filter(pk__in=narrower_ids)


def count_narrower_terms(term_ids: Iterable[int]) -> dict[int, int]:
    """Return how many terms stand directly under each term. One that has none is left out."""
    post_ons = _get_post_ons().filter(target__among=term_ids, source__retired=False)
    return dict(post_ons.values_list("target").annotate(Count("pk")))


def find_top_level(vocabulary: Vocabulary) -> Level:
    """Return the top terms, and the headings that are at the top in only one of their trees."""
    terms = vocabulary.terms.active()
    heads_a_tree = Q(tree_numbers__regex=r"(^| )[^. ]+( |$)")
    has_narrower = Q(pk__in=_get_post_ons().values("target"))
    in_several_trees = terms.filter(tree_numbers__contains=" ")
    candidates = in_several_trees.filter(heads_a_tree | has_narrower).order_by()
    candidate_ids = list(candidates.values_list("pk", flat=True))
    places = _load_places(candidate_ids)

    numbers = {}
    for term_id in candidate_ids:
        top_places = places.list_top_places(term_id)
        if not top_places or top_places == places.list_places(term_id):
            continue
        branch = Branch(terms.get(pk=term_id), tuple(place.number for place in top_places))
        # A place whose broader term is gone is shown only for the sake of the terms below it.
        is_head_of_tree = any("." not in number for number in branch.numbers)
        if is_head_of_tree or find_level_below(branch).terms.exists():
            numbers[term_id] = branch.numbers
    return Level(get_top_terms(vocabulary) | terms.filter(pk__among=numbers), numbers)


def find_level_below(branch: Branch) -> Level:
    terms = get_narrower_terms(branch.term)
    if not branch.term.tree_numbers:
        return Level(terms, {})
    term_ids = list(terms.values_list("pk", flat=True))
    places = _load_places(term_ids)
    parent_places = branch.list_places()
    elsewhere_ids = []
    numbers = {}
    for term_id in term_ids:
        below = places.list_places_under(term_id, parent_places)
        if not below:
            elsewhere_ids.append(term_id)
        elif below != places.list_places(term_id):
            numbers[term_id] = tuple(place.number for place in below)
    return Level(terms.exclude(pk__among=elsewhere_ids), numbers)


def count_narrower_branches(branches: Sequence[Branch]) -> list[int]:
    """Return how many terms stand directly under each branch."""
    totals = count_narrower_terms(branch.term.pk for branch in branches)
    partial_ids = [branch.term.pk for branch in branches if branch.numbers]
    post_ons = _get_post_ons().filter(target__among=partial_ids, source__retired=False)
    narrower_ids = defaultdict(list)
    for term_id, parent_id in post_ons.values_list("source", "target"):
        narrower_ids[parent_id].append(term_id)
    places = _load_places(chain.from_iterable(narrower_ids.values()))

    counts = []
    for branch in branches:
        count = totals.get(branch.term.pk, 0)
        parent_places = branch.list_places()
        for term_id in narrower_ids[branch.term.pk]:
            if not places.list_places_under(term_id, parent_places):
                count -= 1
        counts.append(count)
    return counts


def find_paths_to_top(term: Term, limit: int) -> list[list[Term]]:
    """Return chains of broader terms, each from a top term down to one of the term's parents."""
    ancestors = Term.objects.filter(pk__in=PostOn.objects.filter(term=term).values("posts_on"))
    terms = {ancestor.pk: ancestor for ancestor in ancestors}
    return list(islice(_generate_paths(term, terms), limit))


def _generate_paths(term: Term, terms: Mapping[int, Term]) -> Iterator[list[Term]]:
    """Yield the paths one at a time: with several parents at each level, they multiply."""
    places = _load_places(terms)
    ranks = {term_id: rank for rank, term_id in enumerate(terms)}
    stack: list[tuple[list[Term], list[Place]]] = [([], places.list_places(term.pk))]
    while stack:
        path, current = stack.pop()
        if path and not set(current).isdisjoint(places.list_top_places(path[0].pk)):
            yield path
        by_parent = defaultdict(list)
        for place in places.list_broader_places(current):
            by_parent[place.term_id].append(place)
        for parent_id in sorted(by_parent.keys() & ranks, key=ranks.__getitem__, reverse=True):
            stack.append(([terms[parent_id], *path], by_parent[parent_id]))


def _load_places(term_ids: Iterable[int]) -> Places:
    """Return the places of these terms, each under its direct broader terms."""
    parents: dict[int, list[int]] = {term_id: [] for term_id in term_ids}
    post_ons = _get_post_ons().filter(source__among=parents)
    for term_id, parent_id in post_ons.values_list("source", "target"):
        parents[term_id].append(parent_id)
    return load_places(parents)


def _get_post_ons() -> QuerySet[Relation]:
    return Relation.objects.filter(kind=Relation.Kind.POST_ON, target__retired=False)
