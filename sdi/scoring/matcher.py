"""Scoring one document's links against weighted profiles, without touching the database."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from catalog.documents.queries import Posting, group_into_units
from sdi.profiles.weighted_terms import WeightedTerm, drop_duplicates


class LinkScore(NamedTuple):
    link: str  # Empty for a document with no links.
    score: int
    interests: list[WeightedTerm]  # Those that counted, for or against, in the profile's order.
    postings: list[Posting]


class _ProfileLine(NamedTuple):
    profile_id: int
    position: int
    weighted_term: WeightedTerm


class Matcher:
    """The profiles indexed by term, so that a document is scored only by those that share one."""

    def __init__(self, interests_by_profile: Mapping[int, Iterable[WeightedTerm]]) -> None:
        # By the id of the line's first term, and its role.
        self._lines: defaultdict[tuple[int, str], list[_ProfileLine]] = defaultdict(list)
        for profile_id, weighted_terms in interests_by_profile.items():
            for position, weighted_term in enumerate(drop_duplicates(weighted_terms)):
                line = _ProfileLine(profile_id, position, weighted_term)
                self._lines[weighted_term.terms[0].pk, weighted_term.role].append(line)

    def scores(self, postings: Iterable[Posting]) -> dict[int, list[LinkScore]]:
        """Return, by profile id, the score of each link of a document that has any of its terms."""
        scores = defaultdict(list)
        for link, unit in group_into_units(postings).items():
            for profile_id, weighted_terms in self._find_matching_lines(unit).items():
                total = sum(weighted_term.weight for weighted_term in weighted_terms)
                scores[profile_id].append(LinkScore(link, total, weighted_terms, unit))
        return dict(scores)

    def _find_matching_lines(self, unit: list[Posting]) -> dict[int, list[WeightedTerm]]:
        posted = set()
        for posting in unit:
            posted.add((posting.term, posting.role))
            posted.add((posting.term, ""))  # A line with no role matches a posting in any role.
        candidates: list[_ProfileLine] = []
        for term_and_role in posted:
            candidates.extend(self._lines.get(term_and_role, ()))
        matching = defaultdict(list)
        for profile_id, _, weighted_term in sorted(candidates):
            if all((part.pk, weighted_term.role) in posted for part in weighted_term.terms[1:]):
                matching[profile_id].append(weighted_term)
        return matching


def select_hits(scores: Iterable[LinkScore], hit_level: int) -> list[LinkScore]:
    return [link for link in scores if link.score >= hit_level]
