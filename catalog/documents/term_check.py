"""What the indexing form says of a term as it is typed."""

from dataclasses import dataclass

from catalog import words
from catalog.thesaurus import queries
from catalog.thesaurus.likeness import near_matches
from catalog.thesaurus.lookup import Outcome, Reading, look_up_many
from catalog.thesaurus.models import Term

MAX_NEAR_SEARCHES = 20  # Each reads every label; a longer list of slips goes without.


@dataclass
class Check:
    reading: Reading
    posts_on: list[Term]
    near: list[Term]

    @property
    def outcome(self) -> str:
        return self.reading.outcome.value


def check_terms(typed: list[tuple[str, int | None]]) -> list[Check]:
    """For each pair of typed words and the term, if any, that the indexer chose for them."""
    found = look_up_many(text for text, _ in typed)
    chosen = Term.objects.in_bulk({term_id for _, term_id in typed if term_id})
    readings = [_settled(found[text], chosen.get(term_id)) for text, term_id in typed]
    above = queries.posts_on(term.pk for each in readings if each.is_valid for term in each.terms)
    checks, searches = [], 0
    for reading in readings:
        check = Check(reading, [], [])
        if reading.is_valid:
            check.posts_on = list(
                dict.fromkeys(up for term in reading.terms for up in above[term.pk])
            )
        elif reading.outcome is Outcome.UNKNOWN and reading.typed and searches < MAX_NEAR_SEARCHES:
            check.near = near_matches(reading.typed)
            searches += 1
        checks.append(check)
    return checks


def _settled(reading: Reading, chosen: Term | None) -> Reading:
    """A choice holds only while the words still fit it."""
    if chosen and chosen.replaced_by_id and reading.is_valid:
        return reading  # It was merged while the form stood open.
    if chosen and words.spelling(chosen.label) == words.spelling(reading.typed):
        return Reading(reading.typed, Outcome.TERM, (chosen,))
    if chosen in reading.terms and reading.outcome is Outcome.AMBIGUOUS:
        return Reading(reading.typed, Outcome.EXCHANGED, (chosen,))
    return reading
