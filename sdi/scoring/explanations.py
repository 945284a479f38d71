"""The reasons that a notice records. Labels are copied, so later edits do not change them."""

from collections.abc import Mapping
from itertools import chain
from typing import Any, NotRequired, TypedDict

from catalog.documents.queries import Posting
from catalog.thesaurus.languages.labels import get_labels, show
from catalog.thesaurus.models import Term
from catalog.words import match_key
from sdi.models import Notice
from sdi.profiles.weighted_terms import WeightedTerm
from sdi.scoring.matcher import LinkScore


class Reason(TypedDict):
    """One line of the profile that counted."""

    term_ids: list[int]
    terms: list[str]
    role: str
    weight: int
    through: list[str]  # The narrower terms that were assigned, and posted on it.


class LinkHit(TypedDict):
    """One link of the document that matched, and why."""

    link: str | None
    score: int | None  # A saved search has no sum and no weights, but says what `matched`.
    reasons: list[Reason]
    matched: NotRequired[list[str]]


def get_assigned_labels(postings: Mapping[int, list[Posting]]) -> dict[int, str]:
    """Return the labels of the assigned terms behind these postings, by term id."""
    term_ids = {posting.assigned for posting in chain.from_iterable(postings.values())}
    return dict(Term.objects.filter(pk__among=term_ids).values_list("pk", "label"))


def explain(hit: LinkScore, labels: Mapping[int, str]) -> LinkHit:
    """Return what a notice stores for one link that reached the hit level."""
    reasons = [_build_reason(line, hit, labels) for line in hit.interests]
    return {"link": hit.link or None, "score": hit.score, "reasons": reasons}


def serialize_notice(notice: Notice) -> dict[str, Any]:
    """Return the notice as the `distribute` command prints it."""
    links = []
    for hit in notice.links:
        links.append({"link": hit["link"], "score": hit["score"], "terms": _list_labels(hit)})
    serialized: dict[str, Any] = {
        "user": notice.profile.owner.username,
        "profile": notice.profile.name,
        "accession": notice.document.accession,
        "links": links,
    }
    if notice.document.retracted:
        serialized["retracted"] = True
    return serialized


def _list_labels(hit: LinkHit) -> list[str]:
    if "matched" in hit:
        return hit["matched"]
    labels = []
    for reason in hit["reasons"]:
        labels += reason["terms"]
    return list(dict.fromkeys(labels))


def _build_reason(line: WeightedTerm, hit: LinkScore, labels: Mapping[int, str]) -> Reason:
    term_ids = [term.pk for term in line.terms]
    narrower = set()
    for posting in hit.postings:
        if posting.term not in term_ids or posting.assigned == posting.term:
            continue
        if line.role in ("", posting.role):
            narrower.add(labels[posting.assigned])
    return {
        "term_ids": term_ids,
        "terms": [term.label for term in line.terms],
        "role": line.role,
        "weight": line.weight,
        "through": sorted(narrower),
    }


def show_reasons(reasons: list[Reason]) -> list[Reason]:
    """Return the reasons with their terms in the reader's language, if one has been chosen."""
    if not get_labels().language:
        return reasons
    return [_translate_reason(reason) for reason in reasons]


def _translate_reason(reason: Reason) -> Reason:
    """Translate the terms that are still there. Any other keeps the label that was copied."""
    terms = Term.objects.in_bulk(reason["term_ids"])
    shown = reason.copy()
    shown["terms"] = []
    for term_id, label in zip(reason["term_ids"], reason["terms"], strict=True):
        shown["terms"].append(str(show(terms[term_id])) if term_id in terms else label)
    narrower = Term.objects.filter(
        match_key__among=map(match_key, reason["through"]), closure_up__posts_on__in=list(terms)
    )
    labels = {term.label: str(show(term)) for term in narrower}
    shown["through"] = [labels.get(label, label) for label in reason["through"]]
    return shown
