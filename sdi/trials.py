"""Trying a profile, saved or not, on the documents that are there already. Makes no notices."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pyroaring import BitMap

from catalog.accounts.models import User
from catalog.documents.models import Document
from catalog.documents.queries import postings_of
from catalog.search import scope
from sdi.explanations import LinkHit, assigned_labels, explain
from sdi.interests import Interest
from sdi.matching import Matcher, hits
from sdi.ranking import Level, rank

RECENT_DOCUMENTS = 500
MOST_SHOWN = 10


class Catch(NamedTuple):
    document: Document
    links: list[LinkHit]


class LevelCount(NamedTuple):
    level: Level
    recent: int
    ever: int


@dataclass
class Trial:
    tried: int  # How many recent documents there are.
    caught: int
    best: list[Catch]
    levels: list[LevelCount]


def try_profile(owner: User, interests: Sequence[Interest], hit_level: int) -> Trial:
    """The notices that the newest documents would have brought the owner."""
    visible = scope.visible(owner)
    newest = visible[max(len(visible) - RECENT_DOCUMENTS, 0) :] if visible else visible
    circulated = owner.circulated_documents.filter(pk__among=newest).values_list("pk", flat=True)
    ever = rank(interests, visible)
    recent = ever.within(newest - BitMap(circulated))
    caught = recent.reaching(hit_level)
    levels = [
        LevelCount(level, len(recent.reaching(level.highest)), len(ever.reaching(level.highest)))
        for level in ever.levels()
    ]
    best = explained(caught[:MOST_SHOWN], interests, hit_level)
    return Trial(len(newest), len(caught), best, levels)


def explained(
    document_ids: Sequence[int], interests: Sequence[Interest], hit_level: int
) -> list[Catch]:
    """These documents, in this order, each with the links that reach the hit level."""
    shown = Document.objects.defer("abstract", "extra").prefetch_related("authors")
    documents = shown.in_bulk(document_ids)
    postings = postings_of(documents)
    labels = assigned_labels(postings)
    matcher = Matcher({0: interests})
    catches = []
    for pk in filter(documents.__contains__, document_ids):
        found = hits(matcher.scores(postings.get(pk, [])).get(0, []), hit_level)
        catches.append(Catch(documents[pk], [explain(hit, labels) for hit in found]))
    return catches
