"""Suggestions for "did you mean": the terms whose labels are most like the typed words."""

from collections.abc import Iterable
from itertools import chain

from rapidfuzz import fuzz, process

from catalog import words
from catalog.thesaurus.models import EntryTerm, Term, Vocabulary

_MIN_SIMILARITY = 70
# Several of the best labels may be entry terms of one term.
_LABELS_PER_RESULT = 4


def find_similar_terms(
    typed: str, vocabulary: Vocabulary | None = None, limit: int = 5
) -> list[Term]:
    return find_similar_terms_for_each([typed], vocabulary, limit)[typed]


def find_similar_terms_for_each(
    typed: Iterable[str], vocabulary: Vocabulary | None = None, limit: int = 5
) -> dict[str, list[Term]]:
    """Return the most similar terms for each typed text. The labels are read only once."""
    texts = set(typed)
    if not texts:
        return {}
    match_keys, term_ids = _read_labels(vocabulary)

    ids_by_text = {}
    for text in texts:
        positions = _rank_labels(text, match_keys, limit * _LABELS_PER_RESULT)
        distinct_ids = dict.fromkeys(term_ids[position] for position in positions)
        ids_by_text[text] = list(distinct_ids)[:limit]

    terms = Term.objects.in_bulk(set(chain.from_iterable(ids_by_text.values())))
    similar_terms = {}
    for text, similar_ids in ids_by_text.items():
        similar_terms[text] = [terms[term_id] for term_id in similar_ids]
    return similar_terms


def _read_labels(vocabulary: Vocabulary | None) -> tuple[list[str], list[int]]:
    """Return the match keys of all terms and entry terms, and the term's id for each."""
    terms = Term.objects.active().order_by("pk")
    if vocabulary:
        terms = terms.filter(vocabulary=vocabulary)
    entries = EntryTerm.objects.filter(term__in=terms).order_by("pk")
    rows = [*terms.values_list("match_key", "pk"), *entries.values_list("match_key", "term")]
    match_keys = [match_key for match_key, _ in rows]
    term_ids = [term_id for _, term_id in rows]
    return match_keys, term_ids


def _rank_labels(text: str, match_keys: list[str], limit: int) -> list[int]:
    """Return the positions of the match keys that are like the text, the most similar first."""
    # An inverted heading, such as "Acid, Acetic", is also tried the right way round.
    uninverted = " ".join(reversed(text.split(", ")))
    ranked = []
    for form in {words.match_key(text), words.match_key(uninverted)}:
        matches = process.extract(
            form, match_keys, scorer=fuzz.ratio, score_cutoff=_MIN_SIMILARITY, limit=limit
        )
        for _, similarity, position in matches:
            ranked.append((-similarity, position))
    return [position for _, position in sorted(ranked)]
