"""Documents as sparse vectors of their stems and assigned terms."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from django.db.models import Max
from numpy.typing import NDArray
from pyroaring import BitMap
from scipy import sparse

from catalog.documents import change_stamp
from catalog.documents.models import Assignment
from catalog.search import stemming
from catalog.search.inverted.stem_postings import KEY
from catalog.search.inverted.stems import RecordStems, load_record_stems
from catalog.search.inverted.terms import read_posted_assignments
from catalog.search.stop_words import STOP_WORDS

Keys = NDArray[np.uint64]
Values = NDArray[np.float64]

TITLE_WEIGHT = 2
MAJOR_WEIGHT = 2
# How rare each stem is, is judged from an even sample of this many documents.
SAMPLE_SIZE = 2000

# A stem's key ends in zeros. These endings mark the keys of other features.
TERM_MARK = 1
PAIR_MARK = 2
MARK_MASK = 3
_PAIR_FACTOR = np.uint64(0x9E3779B97F4A7C15)
_FEWEST_PER_NEIGHBOUR = 6
_STOP_TABLE_SHIFT = 46
_NO_STEMS = RecordStems(0, 0, 0, b"")


class Counts(NamedTuple):
    """How often each document has each feature. `keys` names the columns, and is sorted."""

    keys: Keys
    matrix: sparse.csr_array


class Sample(NamedTuple):
    """What an even sample of a collection says about the whole."""

    size: int
    mean_length: float
    keys: Keys
    frequencies: Values  # How many of the documents have each feature.

    def get_rarity(self, keys: Keys) -> Values:
        """Return the inverse document frequency of each feature."""
        frequencies = np.zeros(len(keys))
        is_known, places = match_keys(keys, self.keys)
        frequencies[is_known] = self.frequencies[places]
        return compute_rarity(frequencies, self.size)


def compute_rarity(frequencies: Values | int, size: int) -> Values:
    return np.log(1 + (size - frequencies + 0.5) / (frequencies + 0.5))


def make_term_keys(term_ids: Sequence[int]) -> Keys:
    return (np.array(term_ids, np.int64) << 2 | TERM_MARK).astype(KEY)


def load_records(document_ids: Sequence[int]) -> list[RecordStems]:
    """Return the stems of each document, and none for one that has just been deleted."""
    records = load_record_stems(document_ids)
    return [records.get(pk, _NO_STEMS) for pk in document_ids]


def count_features(
    document_ids: Sequence[int], records: Sequence[RecordStems], with_pairs: bool = False
) -> Counts:
    """Count the stems that tell each document's subject, its terms, and perhaps pairs of stems."""
    pieces = []
    for record in records:
        title = record.keys[: record.title_end * KEY.itemsize]
        subject = record.keys[record.authors_end * KEY.itemsize : record.subject_end * KEY.itemsize]
        pieces.append(title * TITLE_WEIGHT + subject)
    sizes = np.array(list(map(len, pieces)), np.int64) // KEY.itemsize
    keys = np.frombuffer(b"".join(pieces), KEY)
    rows = np.repeat(np.arange(len(pieces)), sizes)

    is_kept = ~_is_stop_word(keys)
    keys = keys[is_kept]
    rows = rows[is_kept]
    is_stem = keys != 0
    key_parts = [keys[is_stem]]
    row_parts = [rows[is_stem]]
    if with_pairs:
        is_pair = is_stem[:-1] & is_stem[1:]
        key_parts.append((keys[:-1] * _PAIR_FACTOR + keys[1:] | PAIR_MARK)[is_pair])
        row_parts.append(rows[1:][is_pair])
    term_keys, term_rows = _list_terms(document_ids)
    key_parts.append(term_keys)
    row_parts.append(term_rows)

    distinct, columns = np.unique(np.concatenate(key_parts), return_inverse=True)
    entries = (np.ones(len(columns)), (np.concatenate(row_parts), columns))
    return Counts(distinct, sparse.csr_array(entries, shape=(len(pieces), len(distinct))))


def weigh(matrix: sparse.csr_array, weights: Values) -> sparse.csr_array:
    """Return vectors of length 1, from damped counts and a weight for each column."""
    values = (1 + np.log(matrix.data)) * weights[matrix.indices]
    rows = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    lengths = np.sqrt(np.bincount(rows, values**2))
    values /= np.maximum(lengths, 1e-12)[rows]
    return sparse.csr_array((values, matrix.indices, matrix.indptr), shape=matrix.shape)


def count_documents(matrix: sparse.csr_array) -> Values:
    """Return how many documents have each feature."""
    return np.bincount(matrix.indices, minlength=matrix.shape[1]).astype(float)


def share_with_neighbours(scores: Values, likeness: Values, count: int, share: float) -> Values:
    """Move each document's score towards those of the documents most like it."""
    if len(scores) < _FEWEST_PER_NEIGHBOUR * count:  # The nearest of a few need not be near.
        return scores
    others = np.maximum(likeness, 0).round(9)
    np.fill_diagonal(others, 0)
    others[others < np.partition(others, -count, axis=1)[:, [-count]]] = 0
    others **= 2
    neighbour_scores = (others @ scores + 1e-9 * scores) / (others.sum(axis=1) + 1e-9)
    return (1 - share) * scores + share * neighbour_scores


def match_keys(keys: Keys, known: Keys) -> tuple[NDArray[np.bool_], NDArray[np.int64]]:
    """Return which keys are among the sorted `known` ones, and the places of those there."""
    places = known.searchsorted(keys)
    is_known = places < len(known)
    is_known[is_known] = known[places[is_known]] == keys[is_known]
    return is_known, places[is_known]


def pick_evenly(documents: BitMap, limit: int) -> list[int]:
    """Return at most so many of the documents, spread over all of them."""
    if len(documents) <= limit:
        return list(documents)
    ids = np.frombuffer(documents.to_array(), np.uintc)
    return ids[np.arange(limit) * len(ids) // limit].tolist()


def get_sample(collection: BitMap) -> Sample:
    """Return the sample of these documents, which is taken again only after a change."""
    document_ids = tuple(pick_evenly(collection, SAMPLE_SIZE))
    stamp = change_stamp.read_stamp()
    if stamp is None:
        return _take_sample.__wrapped__(document_ids)
    newest_assignment = Assignment.objects.aggregate(newest=Max("pk"))["newest"]
    return _take_sample(document_ids, stamp, newest_assignment)


def _is_stop_word(keys: Keys) -> NDArray[np.bool_]:
    table = _get_stop_table()
    return (table[keys >> _STOP_TABLE_SHIFT] == keys) & (keys != 0)


@cache
def _get_stop_table() -> Keys:
    """Return the keys of the stop words, each at the place that its first bits give."""
    table = np.zeros(1 << (64 - _STOP_TABLE_SHIFT), KEY)
    for language, stop_words in reversed(STOP_WORDS.items()):
        for word in sorted(stop_words):
            key = stemming.get_stem_keys(language).get_number(word)
            table[key >> _STOP_TABLE_SHIFT] = key
    return table


@lru_cache(maxsize=8)
def _take_sample(document_ids: tuple[int, ...], *version: int | None) -> Sample:
    """Count the features of these documents. `version` serves only as a key of the cache."""
    records = load_records(document_ids)
    counts = count_features(document_ids, records)
    total_length = sum(len(record.keys) // KEY.itemsize + record.title_end for record in records)
    mean_length = max(total_length, 1) / max(len(records), 1)
    return Sample(len(records), mean_length, counts.keys, count_documents(counts.matrix))


def _list_terms(document_ids: Sequence[int]) -> tuple[Keys, NDArray[np.int64]]:
    """Return the key of each assigned term, a major one repeatedly, and its document's row."""
    assigned = read_posted_assignments(document_ids)
    term_ids = []
    rows = []
    for row, pk in enumerate(document_ids):
        weights = {}
        for term_id, _, _, major in assigned.get(pk, ()):
            if major or term_id not in weights:
                weights[term_id] = MAJOR_WEIGHT if major else 1
        for term_id, weight in weights.items():
            term_ids += [term_id] * weight
            rows += [row] * weight
    return make_term_keys(term_ids), np.array(rows, np.int64)
