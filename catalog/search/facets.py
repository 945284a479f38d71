"""The facets by which a result can be narrowed. The work does not grow with the hits."""

import json
import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from pyroaring import BitMap

from catalog import words
from catalog.search import scope
from catalog.search.inverted import lists, records
from catalog.search.inverted.terms import read_posted_assignments
from catalog.search.models import PostedRecord
from catalog.thesaurus.languages.labels import get_labels
from catalog.thesaurus.models import Term

# The values to offer are the commonest in an even sample of the hits. Their counts are exact.
SAMPLE_SIZE = 500
MAX_CANDIDATES = 12
MAX_CHOICES = 6
# A value that more than this share of many hits has narrows too little to come first.
NEARLY_ALL = 0.85
MANY_HITS = 10
# For the one facet of which a reader has asked for more.
LARGE_SAMPLE_SIZE = 5000
MAX_CHOICES_WITH_MORE = 50

_Value = TypeVar("_Value")


class FacetChoice(NamedTuple):
    label: str
    value: str  # As the filter takes it.
    documents: int


class Facet(NamedTuple):
    choices: list[FacetChoice]
    has_more: bool


def build_facets(hits: BitMap, own_facets: Iterable[str] = ()) -> dict[str, list[FacetChoice]]:
    """Return the choices to offer, by the name of their filter."""
    facets = offer_facets(hits, own_facets)
    return {name: facet.choices for name, facet in facets.items() if facet.choices}


def offer_facets(
    hits: BitMap, own_facets: Iterable[str] = (), expanded: str = ""
) -> dict[str, Facet]:
    """Return the facets by the name of their filter. The expanded one has more choices."""
    fields = [*records.FACET_FIELDS, *own_facets]
    sample = _take_sample(hits, SAMPLE_SIZE)
    candidates = {"term": _build_term_facet(hits, sample, MAX_CANDIDATES)}
    candidates |= _build_field_facets(hits, sample, fields, MAX_CANDIDATES)
    facets = {}
    for name, choices in candidates.items():
        if name == expanded:
            facets[name] = Facet(_list_more_choices(hits, name), has_more=False)
        elif choices:
            shown = [choice for choice in choices if not _is_nearly_all(choice, hits)][:MAX_CHOICES]
            facets[name] = Facet(shown, has_more=len(shown) < len(choices))
    return facets


def _list_more_choices(hits: BitMap, name: str) -> list[FacetChoice]:
    sample = _take_sample(hits, LARGE_SAMPLE_SIZE)
    if name == "term":
        choices = _build_term_facet(hits, sample, MAX_CHOICES_WITH_MORE)
    else:
        choices = _build_field_facets(hits, sample, [name], 2 * MAX_CHOICES_WITH_MORE).get(name, [])
    return choices[:MAX_CHOICES_WITH_MORE]


def _take_sample(hits: BitMap, size: int) -> BitMap:
    return hits[:: math.ceil(len(hits) / size)] if hits else hits


def _is_nearly_all(choice: FacetChoice, hits: BitMap) -> bool:
    return len(hits) >= MANY_HITS and choice.documents > NEARLY_ALL * len(hits)


def _build_term_facet(hits: BitMap, sample: BitMap, limit: int) -> list[FacetChoice]:
    sample_counts: Counter[int] = Counter()
    for assignments in read_posted_assignments(sample).values():
        sample_counts.update({term_id for term_id, *_ in assignments})
    posted = scope.posted_on(_pick_commonest(sample_counts, 2 * limit))
    choices = []
    for term in get_labels().show_all(Term.objects.filter(pk__among=posted)):
        count = hits.intersection_cardinality(posted[term.pk])
        choices.append(FacetChoice(str(term), str(term.pk), count))
    return _pick_choices(choices, hits)


def _build_field_facets(
    hits: BitMap, sample: BitMap, fields: list[str], limit: int
) -> dict[str, list[FacetChoice]]:
    sample_counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    labels: dict[tuple[str, str], str] = {}
    sampled_records = PostedRecord.objects.filter(pk__among=sample).order_by("pk")
    for headings in sampled_records.values_list("headings", flat=True):
        for field, value, label in json.loads(headings):
            sample_counts[field][value] += 1
            labels.setdefault((field, value), label)

    facets = {}
    for field in fields:
        candidates = _pick_commonest(sample_counts[field], limit)
        if not candidates:
            continue
        posted = lists.group_documents("value", field=field, value__among=candidates)
        choices = []
        for value, documents in posted.items():
            label = labels[field, value]
            choices.append(FacetChoice(label, label, hits.intersection_cardinality(documents)))
        facets[field] = _pick_choices(choices, hits)
    return facets


def _pick_commonest(counts: Counter[_Value], limit: int) -> list[_Value]:
    return sorted(counts, key=lambda value: (-counts[value], str(value)))[:limit]


def _pick_choices(choices: list[FacetChoice], hits: BitMap) -> list[FacetChoice]:
    """Return the choices, those with most hits first. One that all hits share narrows nothing."""
    narrowing = [choice for choice in choices if choice.documents < len(hits)]
    narrowing.sort(key=lambda choice: (-choice.documents, words.filing_key(choice.label)))
    return narrowing
