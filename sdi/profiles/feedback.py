"""Proposing changes to a profile from the notices that its owner rated useful or not."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

from django.db import transaction

from catalog.documents.queries import Posting, load_postings
from catalog.errors import Refusal
from catalog.thesaurus.models import Term
from sdi import queries
from sdi.models import MAX_WEIGHT, Notice, Profile
from sdi.profiles.editing import save_profile
from sdi.profiles.weighted_terms import WeightedTerm
from sdi.scoring.matcher import Matcher, select_hits

MAX_RATINGS = 200
MIN_RATINGS_FOR_CHANGE = 3
MIN_RATINGS_FOR_NEW_TERM = 4
MAX_WEIGHT_STEP = 3
MAX_NEW_TERMS = 3
NEW_WEIGHTS = {True: 3, False: -5}  # By whether the documents that have the term were useful.

PostingsByDocument = Mapping[int, list[Posting]]


class RatingCounts(NamedTuple):
    useful: int
    not_useful: int


_UNCOUNTED = RatingCounts(0, 0)


@dataclass(frozen=True)
class Proposal:
    """A new weight for a line of a profile, or a new line, with the ratings that support it."""

    interest: WeightedTerm  # With the proposed weight.
    present_weight: int | None  # None for a new term.
    evidence: RatingCounts
    judged: RatingCounts = _UNCOUNTED
    still_caught: RatingCounts = _UNCOUNTED  # The rated notices that would still be hits.

    @property
    def token(self) -> str:
        """Identifies the proposal in a form, so that only what was shown can be accepted."""
        term_ids = ",".join(str(term.pk) for term in self.interest.terms)
        return f"{term_ids}/{self.interest.role}/{self.interest.weight}"

    def applied_to(self, interests: Sequence[WeightedTerm]) -> list[WeightedTerm]:
        """Return a profile's lines as they would be with this proposal."""
        lines = {line.key: line for line in interests}
        lines[self.interest.key] = self.interest
        return list(lines.values())


def propose_changes(profile: Profile) -> list[Proposal]:
    notices = queries.get_own_notices(profile.owner).filter(profile=profile).exclude(useful=None)
    rated = list(notices[:MAX_RATINGS])
    if not rated:
        return []
    lines = queries.get_weighted_terms([profile.pk])[profile.pk]
    postings = load_postings(notice.document_id for notice in rated)
    proposals = [*_propose_weights(lines, rated), *_propose_terms(lines, rated, postings)]

    # Each proposal is tried as a profile of its own, numbered by its position.
    variants = [proposal.applied_to(lines) for proposal in proposals]
    matcher = Matcher(dict(enumerate(variants)))
    still_hits = defaultdict(list)
    for notice in rated:
        for position, scores in matcher.scores(postings.get(notice.document_id, [])).items():
            if select_hits(scores, profile.hit_level):
                still_hits[position].append(notice)

    all_ratings = _count_ratings(rated)
    return [
        replace(proposal, judged=all_ratings, still_caught=_count_ratings(still_hits[position]))
        for position, proposal in enumerate(proposals)
    ]


@transaction.atomic
def accept_proposal(profile: Profile, token: str) -> Proposal:
    """Apply the proposal with this token, or raise `Refusal` if it is no longer made."""
    for proposal in propose_changes(profile):
        if proposal.token == token:
            interests = queries.get_weighted_terms([profile.pk])[profile.pk]
            save_profile(profile, proposal.applied_to(interests))
            return proposal
    raise Refusal("That change is no longer proposed, so the profile is as it was.")


def _propose_weights(lines: Sequence[WeightedTerm], rated: list[Notice]) -> Iterator[Proposal]:
    """Yield a new weight for each line whose ratings lean clearly one way.

    Only notices made under the present weight count, so that a rating moves a weight once.
    """
    notices_by_line = _group_by_line(rated)
    for line in lines:
        counts = _count_ratings(notices_by_line[line.key, line.weight])
        total = counts.useful + counts.not_useful
        lead = counts.useful - counts.not_useful
        if total < MIN_RATINGS_FOR_CHANGE or 2 * abs(lead) < total:
            continue
        # Two notional ratings, one each way, keep the step small while the evidence is thin.
        step = round(MAX_WEIGHT_STEP * lead / (total + 2))
        weight = max(-MAX_WEIGHT, min(MAX_WEIGHT, line.weight + step))
        if weight != line.weight:
            yield Proposal(replace(line, weight=weight), line.weight, counts)


def _group_by_line(notices: list[Notice]) -> defaultdict[tuple[object, int], set[Notice]]:
    """Return the notices in which each line counted, by the line's key and its weight then."""
    grouped: defaultdict[tuple[object, int], set[Notice]] = defaultdict(set)
    for notice in notices:
        for hit in notice.links:
            for reason in hit["reasons"]:
                line_key = (frozenset(reason["term_ids"]), reason["role"])
                grouped[line_key, reason["weight"]].add(notice)
    return grouped


def _propose_terms(
    lines: Sequence[WeightedTerm], rated: list[Notice], postings: PostingsByDocument
) -> Iterator[Proposal]:
    """Yield terms assigned to half or more documents with one rating, and none with the other."""
    profile_term_ids: set[int] = set()
    for line in lines:
        profile_term_ids.update(term.pk for term in line.terms)
    covered_ids = set()
    for posting in chain.from_iterable(postings.values()):
        if posting.term in profile_term_ids:
            covered_ids.add(posting.assigned)

    for useful, weight in NEW_WEIGHTS.items():
        # A term below one of the profile's is asked for already, but may deserve a minus.
        excluded_ids = set(covered_ids if useful else profile_term_ids)
        counts: Counter[int] = Counter()
        document_count = 0
        for notice in rated:
            document_postings = postings.get(notice.document_id, [])
            if notice.useful is useful:
                document_count += 1
                counts.update({posting.assigned for posting in document_postings})
            else:
                excluded_ids.update(posting.term for posting in document_postings)

        minimum = max(MIN_RATINGS_FOR_NEW_TERM, document_count / 2)
        frequent_ids = {pk for pk, count in counts.items() if count >= minimum}
        terms = Term.objects.active().filter(pk__among=frequent_ids - excluded_ids)
        for term in sorted(terms, key=lambda term: -counts[term.pk])[:MAX_NEW_TERMS]:
            if useful:
                evidence = RatingCounts(useful=counts[term.pk], not_useful=0)
            else:
                evidence = RatingCounts(useful=0, not_useful=counts[term.pk])
            yield Proposal(WeightedTerm((term,), weight), None, evidence)


def _count_ratings(notices: Collection[Notice]) -> RatingCounts:
    counts = Counter(notice.useful for notice in notices)
    return RatingCounts(useful=counts[True], not_useful=counts[False])
