"""Scoring a document's links against weighted profiles. Reads and writes nothing."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from catalog.documents.queries import Posting, units
from sdi.interests import Interest


class LinkScore(NamedTuple):
    link: str  # Empty for a document with no links.
    score: int
    interests: list[Interest]  # Those that counted, for or against, in the profile's order.
    postings: list[Posting]


class _Wanted(NamedTuple):
    profile: int
    position: int
    interest: Interest


class Matcher:
    """The profiles inverted by term: a document meets only those that share a term with it."""

    def __init__(self, interests_by_profile: Mapping[int, Iterable[Interest]]) -> None:
        self._wanted: defaultdict[tuple[int, str], list[_Wanted]] = defaultdict(list)
        for profile, interests in interests_by_profile.items():
            # A merge of terms can make two lines the same, and a term counts once.
            seen = set()
            for position, interest in enumerate(interests):
                if interest.key not in seen:
                    seen.add(interest.key)
                    first = interest.terms[0].pk, interest.role
                    self._wanted[first].append(_Wanted(profile, position, interest))

    def scores(self, postings: Iterable[Posting]) -> dict[int, list[LinkScore]]:
        """By profile, the sum of each link of one document that has any of its terms."""
        scores = defaultdict(list)
        for link, unit in units(postings).items():
            for profile, interests in self._met_by(unit).items():
                total = sum(interest.weight for interest in interests)
                scores[profile].append(LinkScore(link, total, interests, unit))
        return dict(scores)

    def _met_by(self, unit: list[Posting]) -> dict[int, list[Interest]]:
        # A profile term with no role is met by a posting in any role.
        posted = {(posting.term, role) for posting in unit for role in (posting.role, "")}
        candidates = sorted(wanted for key in posted for wanted in self._wanted.get(key, ()))
        met = defaultdict(list)
        for profile, _, interest in candidates:
            if all((part.pk, interest.role) in posted for part in interest.terms[1:]):
                met[profile].append(interest)
        return met


def hits(scores: Iterable[LinkScore], hit_level: int) -> list[LinkScore]:
    return [link for link in scores if link.score >= hit_level]
