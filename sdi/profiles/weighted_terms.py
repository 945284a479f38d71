"""The weighted terms of a profile, and the rules that they must meet."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from catalog.errors import Refusal
from catalog.thesaurus.models import MAX_ROLE_LENGTH, Term, Vocabulary
from catalog.thesaurus.queries.lookup import LookupResult, Outcome
from catalog.thesaurus.queries.similar_terms import find_similar_terms
from sdi.models import MAX_WEIGHT, ProfileTerm


@dataclass(frozen=True)
class WeightedTerm:
    """One line of a profile: a term, or the parts of a compound reference, which count together."""

    terms: tuple[Term, ...]
    weight: int
    role: str = ""

    @property
    def label(self) -> str:
        return join_labels(self.terms)

    @property
    def key(self) -> tuple[frozenset[int], str]:
        """The term ids and the role. Two lines with the same key are duplicates."""
        return frozenset(term.pk for term in self.terms), self.role


def join_labels(terms: Iterable[Term]) -> str:
    return " + ".join(map(str, terms))


def build_weighted_terms(rows: Iterable[ProfileTerm]) -> list[WeightedTerm]:
    """Group one profile's rows, given in their order, into its weighted terms."""
    weighted_terms = []
    for _, line_rows in groupby(rows, key=lambda row: row.line):
        parts = list(line_rows)
        terms = tuple(part.term for part in parts)
        weighted_terms.append(WeightedTerm(terms, parts[0].weight, parts[0].role))
    return weighted_terms


def drop_duplicates(weighted_terms: Iterable[WeightedTerm]) -> list[WeightedTerm]:
    """Keep the first line with each key: a merge of terms can make two lines the same."""
    by_key: dict[object, WeightedTerm] = {}
    for weighted_term in weighted_terms:
        by_key.setdefault(weighted_term.key, weighted_term)
    return list(by_key.values())


def require_valid_terms(
    reading: LookupResult, vocabulary: Vocabulary | None = None
) -> tuple[Term, ...]:
    """Return the terms that a lookup found, or raise `Refusal` with what might be meant."""
    if reading.is_valid:
        return reading.terms
    if reading.outcome is Outcome.AMBIGUOUS:
        raise Refusal(f"“{reading.typed}” may mean {_join_with_or(reading.terms)}. Choose one.")
    where = f"the vocabulary “{vocabulary.slug}”" if vocabulary else "the thesaurus"
    message = f"“{reading.typed}” is not in {where}."
    if similar := find_similar_terms(reading.typed, vocabulary, limit=3):
        message += f" Did you mean {_join_with_or(similar)}?"
    raise Refusal(message)


def clean_weighted_terms(interests: Iterable[WeightedTerm]) -> list[WeightedTerm]:
    """Validate the lines and return those to store.

    A term that is given twice, under a synonym say, is kept once.
    """
    kept: dict[object, WeightedTerm] = {}
    for line in interests:
        if abs(line.weight) > MAX_WEIGHT:
            raise Refusal(
                f"“{line.label}” has the weight {line.weight}. "
                f"Weights run from -{MAX_WEIGHT} to +{MAX_WEIGHT}."
            )
        if len(line.role) > MAX_ROLE_LENGTH:
            raise Refusal(f"The role of “{line.label}” is over {MAX_ROLE_LENGTH} characters.")
        first = kept.setdefault(line.key, line)
        if first.weight != line.weight:
            raise Refusal(
                f"“{line.label}” is given twice, with the weights {first.weight:+} and "
                f"{line.weight:+}. Keep one."
            )
    if not kept:
        raise Refusal("A profile needs at least one term.")
    return list(kept.values())


def get_hit_level_warning(hit_level: int, interests: Iterable[WeightedTerm]) -> str:
    """Return a warning if no document could ever reach the hit level, or else ""."""
    best_score = sum(max(line.weight, 0) for line in interests)
    if best_score >= hit_level:
        return ""
    return (
        f"Nothing can reach the hit level of {hit_level}: "
        f"the positive weights add up to {best_score}."
    )


def _join_with_or(terms: Iterable[Term]) -> str:
    return " or ".join(f"“{term}”" for term in terms)
