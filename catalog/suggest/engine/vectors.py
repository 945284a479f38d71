"""Texts as TF-IDF vectors. Features are hashed, so a model needs no word list."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from zlib import crc32

import numpy as np
from scipy import sparse

from catalog import words
from catalog.suggest.engine.labels import Mention
from catalog.suggest.engine.passage import Passage

# Words of the whole text, pairs of words, pieces of the title's words, and labels found.
SHARES = np.array([0.45, 0.2, 0.2, 0.15], np.float32)
_BITS = 19
WIDTH = len(SHARES) << _BITS
_TITLE_WEIGHT = 2
_BEGINNING, _PIECE = 5, 4  # Letters. These stand in for stems and compounds in any language.

FeatureVector = tuple[np.ndarray, np.ndarray]  # Features, and how strongly a text has each.


def count_features(passage: Passage, mentions: dict[int, Mention]) -> FeatureVector:
    title = passage.words[: passage.title_length]
    hashed = list(map(_of_word, passage.words + title * (_TITLE_WEIGHT - 1)))
    counts = Counter(feature for both in hashed for feature in both)
    counts.update(
        1 << _BITS | (one[1] * 31_337 + other[1]) % (1 << _BITS) for one, other in pairwise(hashed)
    )
    counts.update(piece for word in title for piece in _pieces(word))
    for term, mention in mentions.items():
        counts[_feature(3, str(term))] += max(mention.alone + mention.in_title, 1)
    features = np.fromiter(counts, np.int32, len(counts))
    return features, np.fromiter(
        (1 + math.log(n) for n in counts.values()), np.float32, len(counts)
    )


def compute_idf(texts: Sequence[FeatureVector]) -> np.ndarray:
    """Inverse document frequency. A feature of one document tells nothing of any other."""
    having = np.zeros(WIDTH, np.int32)
    for features, _ in texts:
        having[features] += 1
    return np.where(having > 1, np.log((len(texts) + 1) / (having + 1)) + 0.5, 0).astype(np.float32)


def apply_idf(counts: FeatureVector, rarity: np.ndarray) -> FeatureVector:
    """Each kind of feature takes its share of the vector's length."""
    weights = counts[1] * rarity[counts[0]]
    features, weights = counts[0][weights > 0], weights[weights > 0]
    kinds = features >> _BITS
    squares = np.bincount(kinds, weights**2, len(SHARES))
    return features, (weights * np.sqrt(SHARES[kinds] / squares[kinds])).astype(np.float32)


def build_matrix(vectors: Iterable[FeatureVector]) -> sparse.csr_array:
    features, weights = zip(*vectors, strict=True)
    starts = np.cumsum([0, *map(len, features)]).astype(np.int32)
    parts = np.concatenate(weights), np.concatenate(features), starts
    return sparse.csr_array(parts, shape=(len(features), WIDTH))


def _feature(kind: int, text: str) -> int:
    return kind << _BITS | crc32(text.encode(errors="replace")) % (1 << _BITS)


@lru_cache(maxsize=200_000)
def _of_word(word: str) -> tuple[int, int]:
    plain = "0" if word.isdigit() and len(word) > 1 else words.fold(word)
    return _feature(0, plain.removesuffix("s")), _feature(0, f"{plain[:_BEGINNING]}*")


@lru_cache(maxsize=50_000)
def _pieces(word: str) -> tuple[int, ...]:
    padded = f" {words.fold(word)} "
    return tuple(
        _feature(2, padded[at : at + _PIECE]) for at in range(max(len(padded) - _PIECE + 1, 1))
    )
