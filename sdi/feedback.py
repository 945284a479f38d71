"""Changes of weight, proposed from the notices that were marked useful or not."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from django.db import transaction

from catalog.documents.queries import Posting, postings_of
from catalog.errors import Refusal
from catalog.thesaurus.models import Term
from sdi import queries
from sdi.interests import Interest
from sdi.matching import Matcher, hits
from sdi.models import MAX_WEIGHT, Notice, Profile
from sdi.profiles import save_profile

NEWEST_VERDICTS = 200
FEWEST_FOR_A_CHANGE, FEWEST_FOR_A_NEW_TERM = 3, 4
LARGEST_STEP = 3
MOST_NEW_TERMS = 3
NEW_WEIGHTS = {True: 3, False: -5}  # By the verdict on the documents that have the term.

Postings = Mapping[int, list[Posting]]


class Tally(NamedTuple):
    useful: int
    not_useful: int


_UNCOUNTED = Tally(0, 0)


@dataclass(frozen=True)
class Proposal:
    interest: Interest  # With the proposed weight.
    present_weight: int | None  # None for a new term.
    evidence: Tally
    judged: Tally = _UNCOUNTED
    still_caught: Tally = _UNCOUNTED  # Of those judged, were it accepted.

    @property
    def token(self) -> str:
        """Names it in a form, so that only what was shown can be accepted."""
        keys = ",".join(str(term.pk) for term in self.interest.terms)
        return f"{keys}/{self.interest.role}/{self.interest.weight}"

    def applied_to(self, interests: Sequence[Interest]) -> list[Interest]:
        lines = {each.key: each for each in interests} | {self.interest.key: self.interest}
        return list(lines.values())


def proposals_for(profile: Profile) -> list[Proposal]:
    notices = queries.notices_for(profile.owner).filter(profile=profile).exclude(useful=None)
    judged = list(notices[:NEWEST_VERDICTS])
    if not judged:
        return []
    interests = queries.interests_by_profile([profile.pk])[profile.pk]
    postings = postings_of(notice.document_id for notice in judged)
    proposals = [*_new_weights(interests, judged), *_new_terms(interests, judged, postings)]
    matcher = Matcher({place: each.applied_to(interests) for place, each in enumerate(proposals)})
    scores = {each: matcher.scores(postings.get(each.document_id, [])) for each in judged}

    def caught(place: int) -> list[Notice]:
        return [each for each in judged if hits(scores[each].get(place, []), profile.hit_level)]

    return [
        replace(each, judged=_tally(judged), still_caught=_tally(caught(place)))
        for place, each in enumerate(proposals)
    ]


@transaction.atomic
def accept(profile: Profile, token: str) -> Proposal:
    for proposal in proposals_for(profile):
        if proposal.token == token:
            interests = queries.interests_by_profile([profile.pk])[profile.pk]
            save_profile(profile, proposal.applied_to(interests))
            return proposal
    raise Refusal("That change is no longer proposed, so the profile is as it was.")


def _new_weights(interests: Sequence[Interest], judged: list[Notice]) -> Iterator[Proposal]:
    """Only notices made under the present weight count, so a verdict moves a weight once."""
    counted = {
        notice: {
            (frozenset(reason["term_ids"]), reason["role"], reason["weight"])
            for hit in notice.links
            for reason in hit["reasons"]
        }
        for notice in judged
    }
    for interest in interests:
        tally = _tally([n for n in judged if (*interest.key, interest.weight) in counted[n]])
        total, lead = sum(tally), tally.useful - tally.not_useful
        if total < FEWEST_FOR_A_CHANGE or 2 * abs(lead) < total:
            continue
        # Two notional verdicts, one each way, keep the step small while the evidence is thin.
        step = round(LARGEST_STEP * lead / (total + 2))
        weight = max(-MAX_WEIGHT, min(MAX_WEIGHT, interest.weight + step))
        if weight != interest.weight:
            yield Proposal(replace(interest, weight=weight), interest.weight, tally)


def _new_terms(
    interests: Sequence[Interest], judged: list[Notice], postings: Postings
) -> Iterator[Proposal]:
    """Terms assigned to at least half the documents with one verdict, and none with the other."""
    named = {term.pk for interest in interests for term in interest.terms}
    every = [posting for own in postings.values() for posting in own]
    covered = {posting.assigned for posting in every if posting.term in named}
    for useful, weight in NEW_WEIGHTS.items():
        alike = [postings.get(n.document_id, []) for n in judged if n.useful is useful]
        others = [postings.get(n.document_id, []) for n in judged if n.useful is not useful]
        counts = Counter(pk for own in alike for pk in {posting.assigned for posting in own})
        # A narrower term may be worth holding back, but is asked for already.
        barred = (covered if useful else named) | {p.term for own in others for p in own}
        fewest = max(FEWEST_FOR_A_NEW_TERM, len(alike) / 2)
        strong = [pk for pk, count in counts.items() if count >= fewest and pk not in barred]
        terms = Term.objects.active().filter(pk__among=strong)
        for term in sorted(terms, key=lambda each: -counts[each.pk])[:MOST_NEW_TERMS]:
            evidence = Tally(counts[term.pk], 0) if useful else Tally(0, counts[term.pk])
            yield Proposal(Interest((term,), weight), None, evidence)


def _tally(notices: list[Notice]) -> Tally:
    useful = sum(bool(notice.useful) for notice in notices)
    return Tally(useful, len(notices) - useful)
