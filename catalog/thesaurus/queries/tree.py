"""The hierarchy as readers see it: by post-ons, without the ghosts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice

from django.db.models import Count, QuerySet

from catalog.thesaurus.models import PostOn, Relation, Term, Vocabulary


def get_top_terms(vocabulary: Vocabulary) -> QuerySet[Term]:
    narrower = _post_ons().values("source")
    return Term.objects.active().filter(vocabulary=vocabulary).exclude(pk__in=narrower)


def get_narrower_terms(term: Term) -> QuerySet[Term]:
    return Term.objects.active().filter(pk__in=_post_ons().filter(target=term).values("source"))


def count_narrower_terms(term_ids: Iterable[int]) -> dict[int, int]:
    below = _post_ons().filter(target__among=term_ids, source__retired=False)
    return dict(below.values_list("target").annotate(Count("pk")))


def find_paths_to_top(term: Term, limit: int) -> list[list[Term]]:
    """Chains of broader terms, each from a top term down to one of the term's parents."""
    above = PostOn.objects.filter(term=term).values("posts_on")
    links = _post_ons().filter(source__in=above).select_related("target")
    parents = defaultdict(list)
    for link in links.order_by("target__filing_key", "target_id"):
        parents[link.source_id].append(link.target)

    # Lazily: with several parents at each level, the paths multiply.
    def climb() -> Iterator[list[Term]]:
        waiting = [[parent] for parent in reversed(parents[term.pk])]
        while waiting:
            path = waiting.pop()
            if broader := parents[path[0].pk]:
                waiting.extend([parent, *path] for parent in reversed(broader))
            else:
                yield path

    return list(islice(climb(), limit))


def _post_ons() -> QuerySet[Relation]:
    return Relation.objects.filter(kind=Relation.Kind.POST_ON, target__retired=False)
