"""What a notice records of why it hit. Labels are copied, so later edits do not rewrite it."""

from collections.abc import Mapping
from typing import Any, NotRequired, TypedDict

from catalog.documents.queries import Posting
from catalog.thesaurus.models import Term
from sdi.interests import Interest
from sdi.matching import LinkScore
from sdi.models import Notice


class Reason(TypedDict):
    """One line of the profile that counted."""

    term_ids: list[int]
    terms: list[str]
    role: str
    weight: int
    through: list[str]  # The narrower terms that were assigned, and posted on it.


class LinkHit(TypedDict):
    link: str | None
    score: int | None  # A saved search has no sum and no weights, but says what `matched`.
    reasons: list[Reason]
    matched: NotRequired[list[str]]


def assigned_labels(postings: Mapping[int, list[Posting]]) -> dict[int, str]:
    assigned = {posting.assigned for posted in postings.values() for posting in posted}
    return dict(Term.objects.filter(pk__among=assigned).values_list("pk", "label"))


def explain(hit: LinkScore, labels: Mapping[int, str]) -> LinkHit:
    reasons = [_reason(interest, hit, labels) for interest in hit.interests]
    return {"link": hit.link or None, "score": hit.score, "reasons": reasons}


def as_record(notice: Notice) -> dict[str, Any]:
    """The notice as `distribute` prints it."""
    return {
        "user": notice.profile.owner.username,
        "profile": notice.profile.name,
        "accession": notice.document.accession,
        "links": [
            {"link": hit["link"], "score": hit["score"], "terms": _labels(hit)}
            for hit in notice.links
        ],
    }


def _labels(hit: LinkHit) -> list[str]:
    if "matched" in hit:
        return hit["matched"]
    return list(dict.fromkeys(label for reason in hit["reasons"] for label in reason["terms"]))


def _reason(interest: Interest, hit: LinkScore, labels: Mapping[int, str]) -> Reason:
    term_ids = [term.pk for term in interest.terms]
    narrower = {
        labels[posting.assigned]
        for posting in hit.postings
        if posting.term in term_ids
        and posting.assigned != posting.term
        and interest.role in ("", posting.role)
    }
    return {
        "term_ids": term_ids,
        "terms": [term.label for term in interest.terms],
        "role": interest.role,
        "weight": interest.weight,
        "through": sorted(narrower),
    }
