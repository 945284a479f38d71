"""Scores every document for a question by BM25, from postings alone."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from pyroaring import BitMap

from catalog.errors import Refusal
from catalog.search.inverted import lists, stem_postings
from catalog.search.inverted.full_text import Word
from catalog.search.inverted.stem_postings import StemPostings, make_array
from catalog.search.query.stem_finders import look_up_keys
from catalog.search.ranking.question import Question
from catalog.search.ranking.vectors import Values, compute_rarity

SATURATION = 1.5  # BM25's k1.
LENGTH_EFFECT = 0.75  # BM25's b.
# A word in the label of an assigned term counts as so many in the text, and twice that if major.
LABEL_COUNT = 1.0
# What it adds to be posted on a term of the question, as a share of that term's rarity.
TERM_WEIGHT = 0.5


class SoughtWord(NamedTuple):
    keys: list[int]
    weight: float  # Its weight in the question times its rarity.
    is_typed: bool


class FirstScores(NamedTuple):
    scores: Values  # By document id.
    words: list[SoughtWord]


def score_collection(question: Question, collection: BitMap, mean_length: float) -> FirstScores:
    """Score the documents of a collection. No other document has any effect on the scores."""
    is_member = np.zeros(collection.max() + 1, bool)
    is_member[make_array(collection)] = True
    scores = np.zeros(len(is_member))
    keys_by_word = _look_up_words(question)
    postings = stem_postings.read_postings({key for keys in keys_by_word.values() for key in keys})

    sought_words = []
    for word, keys in keys_by_word.items():
        word_postings = [postings[key] for key in keys]
        ids, counts = _count_postings(question.labelled[word], collection)
        word_postings.append(StemPostings(ids, LABEL_COUNT * counts, np.zeros(len(ids))))
        ids, counts, lengths = _add_up(word_postings, is_member, mean_length)
        weight = question.weights[word] * float(compute_rarity(len(ids), len(collection)))
        scores[ids] += weight * saturate(counts, lengths / mean_length)
        if len(ids):
            sought_words.append(SoughtWord(keys, weight, question.weights[word] == 1))

    for term_id in sorted(question.term_ids):
        by_major = lists.group_documents("major", field=lists.GENERIC, term=term_id)
        ids, counts = _count_postings(by_major, collection)
        scores[ids] += TERM_WEIGHT * compute_rarity(len(ids), len(collection)) * counts
    return FirstScores(scores, sought_words)


def saturate(counts: Values, relative_lengths: Values) -> Values:
    """Return BM25's value for so many occurrences: each adds less, and less in a long text."""
    damping = SATURATION * (1 - LENGTH_EFFECT + LENGTH_EFFECT * relative_lengths)
    return counts * (SATURATION + 1) / (counts + damping)


def _look_up_words(question: Question) -> dict[Word, list[int]]:
    keys_by_word = {}
    for word in question.weights:
        with suppress(Refusal):  # `text:a*` may be searched, but says too little to rank by.
            (keys_by_word[word],) = look_up_keys([word])
    return keys_by_word


def _count_postings(
    by_major: dict[bool, BitMap], collection: BitMap
) -> tuple[NDArray[np.int64], Values]:
    """Return the documents of some posting lists, each with 2 if it is major there, or else 1."""
    major = by_major.get(True, BitMap()) & collection
    minor = (by_major.get(False, BitMap()) & collection) - major
    ids = np.concatenate([make_array(major), make_array(minor)])
    return ids, np.repeat([2.0, 1.0], [len(major), len(minor)])


def _add_up(
    parts: list[StemPostings], is_member: NDArray[np.bool_], mean_length: float
) -> StemPostings:
    """Return one posting for each member of the collection that is in any of the parts."""
    size = len(is_member)
    counts = np.zeros(size + 1)  # The last place takes all documents beyond the collection.
    lengths = np.zeros(size + 1)
    for part in parts:
        ids = np.minimum(part.ids, size)
        counts[ids] += part.counts
        if part.lengths.any():
            lengths[ids] = part.lengths
    ids = np.flatnonzero((counts[:size] > 0) & is_member)
    found_lengths = lengths[ids]
    found_lengths[found_lengths == 0] = mean_length
    return StemPostings(ids, counts[ids], found_lengths)
