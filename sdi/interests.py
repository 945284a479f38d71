"""The lines of a profile: terms with a weight, and the rules that they must meet."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from catalog.errors import Refusal
from catalog.thesaurus.likeness import near_matches
from catalog.thesaurus.lookup import Outcome, Reading
from catalog.thesaurus.models import MAX_ROLE_LENGTH, Term, Vocabulary
from sdi.models import MAX_WEIGHT, ProfileTerm


@dataclass(frozen=True)
class Interest:
    """One term, or all the parts of a compound reference, which count only together."""

    terms: tuple[Term, ...]
    weight: int
    role: str = ""

    @property
    def label(self) -> str:
        return label_of(self.terms)

    @property
    def key(self) -> tuple[frozenset[int], str]:
        """Two lines with one key are the same profile term."""
        return frozenset(term.pk for term in self.terms), self.role


def label_of(terms: Iterable[Term]) -> str:
    return " + ".join(map(str, terms))


def interests_in(rows: Iterable[ProfileTerm]) -> list[Interest]:
    """From one profile's rows, in their order."""
    interests = []
    for _, line in groupby(rows, key=lambda row: row.line):
        parts = list(line)
        interests.append(Interest(tuple(row.term for row in parts), parts[0].weight, parts[0].role))
    return interests


def valid_terms(reading: Reading, vocabulary: Vocabulary | None = None) -> tuple[Term, ...]:
    if reading.is_valid:
        return reading.terms
    if reading.outcome is Outcome.AMBIGUOUS:
        raise Refusal(f"“{reading.typed}” may mean {_either(reading.terms)}. Choose one.")
    where = f"the vocabulary “{vocabulary.slug}”" if vocabulary else "the thesaurus"
    near = near_matches(reading.typed, vocabulary, limit=3)
    hint = f" Did you mean {_either(near)}?" if near else ""
    raise Refusal(f"“{reading.typed}” is not in {where}.{hint}")


def checked(interests: Iterable[Interest]) -> list[Interest]:
    """The lines to store: a term given twice, under a synonym say, is kept once."""
    kept: dict[object, Interest] = {}
    for interest in interests:
        if abs(interest.weight) > MAX_WEIGHT:
            raise Refusal(
                f"“{interest.label}” has the weight {interest.weight}. "
                f"Weights run from -{MAX_WEIGHT} to +{MAX_WEIGHT}."
            )
        if len(interest.role) > MAX_ROLE_LENGTH:
            raise Refusal(f"The role of “{interest.label}” is over {MAX_ROLE_LENGTH} characters.")
        first = kept.setdefault(interest.key, interest)
        if first.weight != interest.weight:
            raise Refusal(
                f"“{interest.label}” is given twice, with the weights {first.weight:+} and "
                f"{interest.weight:+}. Keep one."
            )
    if not kept:
        raise Refusal("A profile needs at least one term.")
    return list(kept.values())


def out_of_reach(hit_level: int, interests: Iterable[Interest]) -> str:
    """A warning if no document could ever be a hit; otherwise empty."""
    most = sum(max(interest.weight, 0) for interest in interests)
    if most >= hit_level:
        return ""
    return f"Nothing can reach the hit level of {hit_level}: the positive weights add up to {most}."


def _either(terms: Iterable[Term]) -> str:
    return " or ".join(f"“{term}”" for term in terms)
