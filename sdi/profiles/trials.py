"""Trying a profile, saved or not, on the existing documents. No notices are made."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pyroaring import BitMap

from catalog.accounts.models import User
from catalog.documents.models import Document
from catalog.documents.queries import load_postings
from catalog.search import scope
from catalog.search.tables import load_documents
from sdi.profiles.weighted_terms import WeightedTerm
from sdi.scoring.explanations import LinkHit, explain, get_assigned_labels
from sdi.scoring.matcher import Matcher, select_hits
from sdi.scoring.ranking import HitLevelRange, rank_documents

RECENT_DOCUMENTS = 500
MAX_HITS_SHOWN = 10


class TrialHit(NamedTuple):
    document: Document
    links: list[LinkHit]


class LevelCount(NamedTuple):
    """How many of the recent documents, and of all, reach a range of hit levels."""

    level: HitLevelRange
    recent: int
    ever: int


@dataclass
class Trial:
    tried: int  # How many recent documents there are.
    caught: int
    best: list[TrialHit]
    levels: list[LevelCount]


def try_profile(owner: User, interests: Sequence[WeightedTerm], hit_level: int) -> Trial:
    """Return the notices that the newest documents would have brought the owner."""
    visible = scope.visible(owner)
    newest = visible
    if len(visible) > RECENT_DOCUMENTS:
        newest = visible[len(visible) - RECENT_DOCUMENTS :]
    circulated = owner.circulated_documents.filter(pk__among=newest).values_list("pk", flat=True)
    overall = rank_documents(interests, visible)
    recent = overall.within(newest - BitMap(circulated))
    levels = []
    for level in overall.levels():
        recent_count = len(recent.reaching(level.highest))
        overall_count = len(overall.reaching(level.highest))
        levels.append(LevelCount(level, recent_count, overall_count))
    hits = recent.reaching(hit_level)
    best = explain_documents(hits[:MAX_HITS_SHOWN], interests, hit_level)
    return Trial(len(newest), len(hits), best, levels)


def explain_documents(
    document_ids: Sequence[int], interests: Sequence[WeightedTerm], hit_level: int
) -> list[TrialHit]:
    """Return these documents in this order, each with the links that reach the hit level."""
    documents = load_documents(document_ids)
    postings = load_postings(document.pk for document in documents)
    labels = get_assigned_labels(postings)
    profile_id = 0  # Any will do: the profile may not be saved.
    matcher = Matcher({profile_id: interests})
    trial_hits = []
    for document in documents:
        scores = matcher.scores(postings.get(document.pk, [])).get(profile_id, [])
        links = [explain(hit, labels) for hit in select_hits(scores, hit_level)]
        trial_hits.append(TrialHit(document, links))
    return trial_hits
