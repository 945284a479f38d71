"""What the indexing form says of a term as it is typed."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db.models import Q

from catalog import words
from catalog.documents.models import Rejection
from catalog.thesaurus import queries
from catalog.thesaurus.likeness import near_matches_of_each
from catalog.thesaurus.lookup import Outcome, Reading, look_up_many
from catalog.thesaurus.models import Relation, Term

MOST_RELATED = 12


@dataclass
class Check:
    reading: Reading
    posts_on: list[Term] = field(default_factory=list)
    index_also: list[Term] = field(default_factory=list)
    related: list[Term] = field(default_factory=list)
    near: list[Term] = field(default_factory=list)
    was_rejected: bool = False

    @property
    def outcome(self) -> str:
        return self.reading.outcome.value

    @property
    def assigned(self) -> tuple[Term, ...]:
        return self.reading.terms if self.reading.is_valid else ()


def check_terms(typed: list[tuple[str, int | None]]) -> list[Check]:
    """For each pair of typed words and the term, if any, that the indexer chose for them."""
    found = look_up_many(text for text, _ in typed)
    chosen = Term.objects.in_bulk({term_id for _, term_id in typed if term_id})
    checks = [Check(_settled(found[text], chosen.get(term_id))) for text, term_id in typed]

    term_ids = {term.pk for check in checks for term in check.assigned}
    above, also, related = (
        queries.posts_on(term_ids),
        queries.index_also(term_ids),
        _related(term_ids),
    )
    unknown = {each.reading.typed for each in checks if each.reading.outcome is Outcome.UNKNOWN}
    near = near_matches_of_each(unknown, limit=4)
    rejections = Rejection.objects.filter(match_key__among=map(words.match_key, unknown))
    rejected = set(rejections.values_list("match_key", flat=True))
    for check in checks:
        check.posts_on = _gathered(above, check.assigned)
        check.index_also = _gathered(also, check.assigned)
        check.related = _gathered(related, check.assigned)[:MOST_RELATED]
        if check.reading.outcome is Outcome.UNKNOWN:
            check.near = near[check.reading.typed]
            check.was_rejected = words.match_key(check.reading.typed) in rejected
    return checks


def _settled(reading: Reading, chosen: Term | None) -> Reading:
    """A choice holds only while the words still fit it."""
    if chosen and chosen.replaced_by_id and reading.is_valid:
        return reading  # It was merged while the form stood open.
    if chosen and words.spelling(chosen.label) == words.spelling(reading.typed):
        return Reading(reading.typed, Outcome.TERM, (chosen,))
    if chosen and chosen in reading.terms and reading.outcome is Outcome.AMBIGUOUS:
        return Reading(reading.typed, Outcome.EXCHANGED, (chosen,))
    return reading


def _related(term_ids: set[int]) -> dict[int, list[Term]]:
    outward = Q(source__among=term_ids, kind__in=[Relation.Kind.RELATED, Relation.Kind.SEE_ALSO])
    inward = Q(target__among=term_ids, kind=Relation.Kind.RELATED)
    related = defaultdict(list)
    for relation in Relation.objects.filter(outward | inward).select_related("source", "target"):
        related[relation.source_id].append(relation.target)
        if relation.kind == Relation.Kind.RELATED:
            related[relation.target_id].append(relation.source)
    return {
        term_id: sorted((t for t in terms if not t.retired), key=lambda t: bytes(t.filing_key))
        for term_id, terms in related.items()
    }


def _gathered(by_term: dict[int, list[Term]], terms: Iterable[Term]) -> list[Term]:
    others = (other for term in terms for other in by_term.get(term.pk, ()))
    return [other for other in dict.fromkeys(others) if other not in terms]
