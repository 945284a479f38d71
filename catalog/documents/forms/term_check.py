"""Looks up the terms typed into the indexing form, and finds what to offer beside each."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from django.db.models import Q

from catalog import words
from catalog.documents.models import Rejection
from catalog.thesaurus.languages.labels import show
from catalog.thesaurus.models import Relation, Term
from catalog.thesaurus.queries.hierarchy import find_broader_terms, find_index_also_terms
from catalog.thesaurus.queries.lookup import LookupResult, Outcome, look_up_many
from catalog.thesaurus.queries.similar_terms import find_similar_terms_for_each

MOST_RELATED = 12


@dataclass
class TermCheck:
    """What the thesaurus says of one row's words."""

    reading: LookupResult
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
        """Return the terms that the document would be given."""
        if not self.reading.is_valid:
            return ()
        return self.reading.terms


def check_terms(typed: list[tuple[str, int | None]]) -> list[TermCheck]:
    """Check each pair of typed words and the id of the term, if any, chosen for them."""
    results = look_up_many(text for text, _ in typed)
    chosen_terms = Term.objects.in_bulk({term_id for _, term_id in typed if term_id})
    checks = []
    for text, term_id in typed:
        checks.append(TermCheck(_apply_choice(results[text], chosen_terms.get(term_id))))
    _add_neighbours(checks)
    _add_near_matches([check for check in checks if check.reading.outcome is Outcome.UNKNOWN])
    return checks


def _apply_choice(result: LookupResult, chosen: Term | None) -> LookupResult:
    """Return the result narrowed to the chosen term, as long as the words still fit that term."""
    if result.outcome is Outcome.EXCHANGED and show(result.terms[0]).label == result.typed:
        result = replace(result, outcome=Outcome.TERM)  # It is the term, in the indexer's language.
    if chosen is None:
        return result
    if chosen.replaced_by_id and result.is_valid:
        return result  # It was merged while the form stood open.
    if words.normalize_spelling(chosen.label) == words.normalize_spelling(result.typed):
        return LookupResult(result.typed, Outcome.TERM, (chosen,))
    if chosen in result.terms and result.outcome is Outcome.AMBIGUOUS:
        return LookupResult(result.typed, Outcome.EXCHANGED, (chosen,))
    return result


def _add_neighbours(checks: list[TermCheck]) -> None:
    term_ids: set[int] = set()
    for check in checks:
        term_ids.update(term.pk for term in check.assigned)
    broader = find_broader_terms(term_ids)
    index_also = find_index_also_terms(term_ids)
    related = _load_related(term_ids)
    for check in checks:
        check.posts_on = _collect_neighbours(broader, check.assigned)
        check.index_also = _collect_neighbours(index_also, check.assigned)
        check.related = _collect_neighbours(related, check.assigned)[:MOST_RELATED]


def _add_near_matches(checks: list[TermCheck]) -> None:
    """Tell each check of unknown words which terms are like them, and if they were rejected."""
    spellings = {check.reading.typed for check in checks}
    near_matches = find_similar_terms_for_each(spellings, limit=4)
    rejections = Rejection.objects.filter(match_key__among=map(words.match_key, spellings))
    rejected_keys = set(rejections.values_list("match_key", flat=True))
    for check in checks:
        check.near = near_matches[check.reading.typed]
        check.was_rejected = words.match_key(check.reading.typed) in rejected_keys


def _load_related(term_ids: set[int]) -> dict[int, list[Term]]:
    """Return each term's related and see-also terms that are in use, in filing order."""
    outward = Q(source__among=term_ids, kind__in=[Relation.Kind.RELATED, Relation.Kind.SEE_ALSO])
    inward = Q(target__among=term_ids, kind=Relation.Kind.RELATED)
    related = defaultdict(list)
    for relation in Relation.objects.filter(outward | inward).select_related("source", "target"):
        if not relation.target.retired:
            related[relation.source_id].append(relation.target)
        if relation.kind == Relation.Kind.RELATED and not relation.source.retired:
            related[relation.target_id].append(relation.source)
    for terms in related.values():
        terms.sort(key=lambda term: bytes(term.filing_key))
    return related


def _collect_neighbours(by_term: dict[int, list[Term]], terms: Sequence[Term]) -> list[Term]:
    """Return the neighbours of all these terms, each once, without the terms themselves."""
    neighbours: list[Term] = []
    for term in terms:
        neighbours += by_term.get(term.pk, [])
    return [neighbour for neighbour in dict.fromkeys(neighbours) if neighbour not in terms]
