"""The hierarchy as readers see it: by post-ons, without the ghost post-ons."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice

from django.db.models import Count, QuerySet

from catalog.thesaurus.models import PostOn, Relation, Term, Vocabulary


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


def find_paths_to_top(term: Term, limit: int) -> list[list[Term]]:
    """Return chains of broader terms, each from a top term down to one of the term's parents."""
    ancestor_ids = PostOn.objects.filter(term=term).values("posts_on")
    post_ons = _get_post_ons().filter(source__in=ancestor_ids).select_related("target")
    parents = defaultdict(list)
    for post_on in post_ons.order_by("target__filing_key", "target_id"):
        parents[post_on.source_id].append(post_on.target)
    return list(islice(_generate_paths(term, parents), limit))


def _generate_paths(term: Term, parents: Mapping[int, list[Term]]) -> Iterator[list[Term]]:
    """Yield the paths one at a time: with several parents at each level, they multiply."""
    stack = [[parent] for parent in reversed(parents[term.pk])]
    while stack:
        path = stack.pop()
        broader_terms = parents[path[0].pk]
        if not broader_terms:
            yield path
        for broader_term in reversed(broader_terms):
            stack.append([broader_term, *path])


def _get_post_ons() -> QuerySet[Relation]:
    return Relation.objects.filter(kind=Relation.Kind.POST_ON, target__retired=False)
