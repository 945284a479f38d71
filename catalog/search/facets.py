"""What a result can be narrowed by. The work does not grow with the number of hits."""

import json
from collections import Counter, defaultdict
from typing import NamedTuple

from pyroaring import BitMap

from catalog import words
from catalog.search import scope
from catalog.search.inverted import lists, records
from catalog.search.inverted.terms import assigned_as_posted
from catalog.search.models import PostedRecord
from catalog.thesaurus.models import Term

# The values to offer are the commonest in an even sample of the hits. Their counts are exact.
SAMPLE = 500
CANDIDATES = 12
OFFERED = 6


class Choice(NamedTuple):
    label: str
    value: str  # As the filter takes it.
    documents: int


def facets_of(hits: BitMap) -> dict[str, list[Choice]]:
    """By filter. A value that all the hits share narrows nothing, and is left out."""
    sample = hits[:: -(-len(hits) // SAMPLE)] if hits else hits
    facets = {"term": _terms(hits, sample), **_fields(hits, sample)}
    return {name: choices for name, choices in facets.items() if choices}


def _terms(hits: BitMap, sample: BitMap) -> list[Choice]:
    assigned = assigned_as_posted(sample).values()
    seen = Counter(term_id for own in assigned for term_id in {each[0] for each in own})
    candidates = [term_id for term_id, _ in sorted(seen.items(), key=_commonest)[: 2 * CANDIDATES]]
    posted = scope.posted_on(candidates)
    return _best(
        [
            Choice(str(term), str(term.pk), hits.intersection_cardinality(posted[term.pk]))
            for term in Term.objects.filter(pk__among=posted)
        ],
        hits,
    )


def _fields(hits: BitMap, sample: BitMap) -> dict[str, list[Choice]]:
    seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
    shown: dict[tuple[str, str], str] = {}
    for headings in (
        PostedRecord.objects.filter(pk__among=sample)
        .order_by("pk")
        .values_list("headings", flat=True)
    ):
        for field, value, label in json.loads(headings):
            seen[field][value] += 1
            shown.setdefault((field, value), label)
    facets = {}
    for field in records.FIELDS:
        candidates = [
            value for value, _ in sorted(seen[field].items(), key=_commonest)[:CANDIDATES]
        ]
        posted = lists.gathered("value", field=field, value__among=candidates)
        counts = {
            shown[field, value]: hits.intersection_cardinality(each)
            for value, each in posted.items()
        }
        facets[field] = _best(
            [Choice(label, label, count) for label, count in counts.items()], hits
        )
    return facets


def _commonest(counted: tuple[object, int]) -> tuple[int, str]:
    return -counted[1], str(counted[0])


def _best(choices: list[Choice], hits: BitMap) -> list[Choice]:
    narrowing = [choice for choice in choices if choice.documents < len(hits)]
    narrowing.sort(key=lambda choice: (-choice.documents, words.filing_key(choice.label)))
    return narrowing[:OFFERED]
