"""Completes the end of what is typed in the search box: a term, an author or a journal.

Names are taken only from documents that the reader may see.
"""

import json
import re
from collections.abc import Iterator
from typing import NamedTuple

from pyroaring import BitMap

from catalog.search import scope
from catalog.search.fields import TERM_FIELDS
from catalog.search.inverted import lists
from catalog.search.inverted.records import normalise_value
from catalog.search.models import PostedRecord
from catalog.search.query.syntax import Clause, format_query
from catalog.thesaurus.autocomplete.completions import complete
from catalog.thesaurus.languages.labels import get_labels
from catalog.thesaurus.models import Term

SHORTEST_BEGINNING = 2
MOST_TERMS = 6
MOST_NAMES = 3  # Of authors, and of journals.
_TERM_CANDIDATES = 30
_SHORTEST_NAME = 3
_MOST_WORDS = 4
_LONGEST_TEXT = 1000
_NAME_FIELDS = ("author", "journal")
_LAST_CHARACTER = "\U0010ffff"
_OPEN_CLAUSE = re.compile(r'(?<![^\s(])([a-zA-Z]+):(?:"([^"]*)|([^\s"()]*))$')
# What is finished: all up to the last operator, bracket, quotation mark, tag or clause.
_FINISHED = re.compile(r'.*(?:\b(?:AND|OR|NOT)\s|[()"\]]|\w:\S+\s)', re.DOTALL)


class Offer(NamedTuple):
    query: str  # All that the box holds once this is chosen.
    text: str
    kind: str  # "term", "author" or "journal".
    via: str = ""  # The synonym that matched.


def complete_query(typed: str, collection: BitMap) -> list[Offer]:
    """Return the offers for the longest ending of the text that has any."""
    if len(typed) > _LONGEST_TEXT:
        return []
    if clause := _OPEN_CLAUSE.search(typed):
        before = typed[: clause.start()]
        field = clause[1].lower()
        beginning = clause[2] or clause[3] or ""
        if field in TERM_FIELDS:
            return _offer_terms(before, beginning, collection, field)
        if field in _NAME_FIELDS:
            return _offer_names(before, beginning, collection, field)
        return []
    if typed.count('"') % 2:
        return []
    for start in _iter_starts(typed):
        before, beginning = typed[:start], typed[start:]
        offers = _offer_terms(before, beginning, collection)
        for field in _NAME_FIELDS:
            offers += _offer_names(before, beginning, collection, field)
        if offers:
            return offers
    return []


def _iter_starts(typed: str) -> Iterator[int]:
    """Yield where each of the last few unfinished words begins."""
    finished = _FINISHED.match(typed)
    unfinished = re.compile(r"\S+").finditer(typed, finished.end() if finished else 0)
    for word in list(unfinished)[-_MOST_WORDS:]:
        if not word[0].startswith("#") and word[0].upper() not in ("AND", "OR", "NOT"):
            yield word.start()


def _offer_terms(before: str, beginning: str, collection: BitMap, field: str = "") -> list[Offer]:
    """Return the terms that begin so, those with most documents first."""
    if len(beginning.strip()) < SHORTEST_BEGINNING:
        return []
    completions = [
        found for found in complete(beginning, None, _TERM_CANDIDATES) if not found.parts
    ]
    counts = {}
    for term_id, documents in scope.posted_on([found.term.pk for found in completions]).items():
        counts[term_id] = collection.intersection_cardinality(documents)
    completions.sort(key=lambda found: -counts.get(found.term.pk, 0))
    completions = completions[:MOST_TERMS]
    typable_labels = {}
    if get_labels().language:
        terms = Term.objects.filter(pk__among=[found.term.pk for found in completions])
        typable_labels = get_labels().find_typable_labels(terms)
    offers = []
    for found in completions:
        label = typable_labels.get(found.term.pk, found.term.label)
        via = found.via or found.term.label
        written = label
        if field or (before and re.search(r'(?i)[()":]|\b(and|or|not)\b', label)):
            written = format_query(Clause(field or "term", label))
        offers.append(Offer(before + written, label, "term", "" if via == label else via))
    return offers


def _offer_names(before: str, beginning: str, collection: BitMap, field: str) -> list[Offer]:
    """Return the authors or the journals that begin so, those with most documents first."""
    prefix = normalise_value(beginning)
    if len(prefix) < _SHORTEST_NAME:
        return []
    posted = lists.group_documents(
        "value", field=field, value__gte=prefix, value__lt=prefix + _LAST_CHARACTER
    )
    counts = {value: collection.intersection_cardinality(ids) for value, ids in posted.items()}
    commonest = sorted(filter(counts.get, counts), key=lambda value: (-counts[value], value))
    offers = []
    for value in commonest[:MOST_NAMES]:
        if name := _read_spelling(field, value, (posted[value] & collection).min()):
            offers.append(Offer(before + format_query(Clause(field, name)), name, field))
    return offers


def _read_spelling(field: str, value: str, document_id: int) -> str:
    """Return a heading as this document spells it."""
    for headings in PostedRecord.objects.filter(pk=document_id).values_list("headings", flat=True):
        for heading_field, heading_value, label in json.loads(headings):
            if (heading_field, heading_value) == (field, value):
                return str(label)
    return ""
