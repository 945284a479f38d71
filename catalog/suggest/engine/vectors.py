"""Texts as TF-IDF vectors. Features are hashed, so a model needs no word list."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain, pairwise
from zlib import crc32

import numpy as np
from scipy import sparse

from catalog import words
from catalog.suggest.engine.labels import Mention
from catalog.suggest.engine.passage import Passage

# The kinds of feature: words of the whole text, pairs of words, pieces of the title's words, and
# labels found. A feature is its kind followed by the bits of a hash.
_WORD, _PAIR, _PIECE, _LABEL = range(4)
SHARES = np.array([0.45, 0.2, 0.2, 0.15], np.float32)  # Of a vector's length, by kind.
_HASH_BITS = 19
WIDTH = len(SHARES) << _HASH_BITS
_TITLE_WEIGHT = 2
# In letters. Beginnings and pieces stand in for stems and compounds in any language.
_BEGINNING_LENGTH = 5
_PIECE_LENGTH = 4

FeatureVector = tuple[np.ndarray, np.ndarray]  # Features, and how strongly a text has each.


def count_features(passage: Passage, mentions: dict[int, Mention]) -> FeatureVector:
    """Return the passage's features, with their counts on a logarithmic scale."""
    title = passage.words[: passage.title_length]
    weighted_words = passage.words + title * (_TITLE_WEIGHT - 1)
    word_features = list(map(_hash_word, weighted_words))
    counts = Counter(chain.from_iterable(word_features))
    for (_, first_beginning), (_, second_beginning) in pairwise(word_features):
        counts[_make_feature(_PAIR, first_beginning * 31_337 + second_beginning)] += 1
    for word in title:
        counts.update(_hash_pieces(word))
    for term, mention in mentions.items():
        occurrences = mention.alone
        if mention.in_title:
            occurrences += 1
        counts[_hash_text(_LABEL, str(term))] += max(occurrences, 1)

    features = np.fromiter(counts, np.int32, len(counts))
    weights = np.array([1 + math.log(count) for count in counts.values()], np.float32)
    return features, weights


def compute_idf(texts: Sequence[FeatureVector]) -> np.ndarray:
    """Return each feature's inverse document frequency.

    A feature of only one document gets 0, as it tells nothing of any other.
    """
    document_counts = np.zeros(WIDTH, np.int32)
    for features, _ in texts:
        document_counts[features] += 1
    idf = np.log((len(texts) + 1) / (document_counts + 1)) + 0.5
    return np.where(document_counts > 1, idf, 0).astype(np.float32)


def apply_idf(counts: FeatureVector, rarity: np.ndarray) -> FeatureVector:
    """Return the TF-IDF vector, scaled so that each kind of feature has its share of the length."""
    features, frequencies = counts
    weights = frequencies * rarity[features]
    has_weight = weights > 0
    features = features[has_weight]
    weights = weights[has_weight]
    kinds = features >> _HASH_BITS
    squares_by_kind = np.bincount(kinds, weights**2, len(SHARES))
    scale = np.sqrt(SHARES[kinds] / squares_by_kind[kinds])
    return features, (weights * scale).astype(np.float32)


def build_matrix(vectors: Iterable[FeatureVector]) -> sparse.csr_array:
    """Return a matrix with a row for each vector."""
    features, weights = zip(*vectors, strict=True)
    row_starts = np.cumsum([0, *map(len, features)]).astype(np.int32)
    parts = (np.concatenate(weights), np.concatenate(features), row_starts)
    return sparse.csr_array(parts, shape=(len(features), WIDTH))


def _make_feature(kind: int, hash_value: int) -> int:
    return (kind << _HASH_BITS) | (hash_value % (1 << _HASH_BITS))


def _hash_text(kind: int, text: str) -> int:
    return _make_feature(kind, crc32(text.encode(errors="replace")))


@lru_cache(maxsize=200_000)
def _hash_word(word: str) -> tuple[int, int]:
    """Return the features of the whole word and of its beginning."""
    is_long_number = word.isdigit() and len(word) > 1
    folded = "0" if is_long_number else words.fold(word)
    singular = folded.removesuffix("s")
    beginning = f"{folded[:_BEGINNING_LENGTH]}*"
    return _hash_text(_WORD, singular), _hash_text(_WORD, beginning)


@lru_cache(maxsize=50_000)
def _hash_pieces(word: str) -> tuple[int, ...]:
    padded = f" {words.fold(word)} "
    piece_count = max(len(padded) - _PIECE_LENGTH + 1, 1)
    return tuple(
        _hash_text(_PIECE, padded[start : start + _PIECE_LENGTH]) for start in range(piece_count)
    )
