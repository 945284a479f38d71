"""The documents that have each stem, with its weight in each.

Saving a document only marks it as unpacked, and searches read such documents' stems directly. Once
there are many, a whole block of documents is sorted by stem and packed into `StemBucket` rows.
"""

from array import array
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from django.db import connection
from django.db.models import Sum
from numpy.typing import NDArray
from pyroaring import BitMap

from catalog.database import insert_rows
from catalog.search.models import DocumentStems, FileStems, StemBucket, UnpackedDocument
from catalog.search.stemming import FREE_BITS

KEY = np.dtype("<u8")
BLOCK_BITS = FREE_BITS - 1
MOST_UNPACKED_WORDS = 500_000

# A word of a record weighs this, one of its title twice as much, and one of a file 1.
_RECORD_WEIGHT = 4
_BUCKET_SHIFT = 54
_LENGTH_STEPS = 16  # A document's length is stored as a logarithm, with so many steps a doubling.
_PLACE_MASK = (1 << BLOCK_BITS) - 1
_POSTING = np.dtype([("place", "<u2"), ("weight", "u1"), ("length", "u1")])
_SIZE = np.dtype("<u2")

BucketRow = tuple[int, int, bytes, bytes, bytes]  # The columns of a `StemBucket`.


class StemPostings(NamedTuple):
    """The documents that have a stem, how often each has it, and how many words each has."""

    ids: NDArray[np.int64]
    counts: NDArray[np.float64]
    lengths: NDArray[np.float64]


class _SortedPostings(NamedTuple):
    """The postings of some documents, in order of key. `place` is an index into `ids`."""

    ids: NDArray[np.int64]
    keys: NDArray[np.uint64]
    postings: NDArray[np.void]


def read_postings(keys: Collection[int]) -> dict[int, StemPostings]:
    """Return the postings of each key."""
    # The unpacked documents are read first, so that none is missed if it is packed meanwhile.
    unpacked_ids, unpacked = _get_unpacked()
    by_bucket = defaultdict(list)
    for key in set(keys):
        by_bucket[key >> _BUCKET_SHIFT].append(key)

    packed = defaultdict(list)
    rows = StemBucket.objects.filter(bucket__among=by_bucket)
    for bucket, block, *arrays in rows.values_list("bucket", "block", "keys", "sizes", "postings"):
        for key in by_bucket[bucket]:
            if found := _slice_bucket(key, *map(bytes, arrays)):
                packed[key].append((block, found))

    by_key = {}
    for key in keys:
        ids, postings = _join_blocks(packed[key])
        is_current = ~np.isin(ids, unpacked_ids)
        id_parts = [ids[is_current]]
        posting_parts = [postings[is_current]]
        for group in unpacked:
            start = group.keys.searchsorted(np.uint64(key))
            end = group.keys.searchsorted(np.uint64(key), "right")
            id_parts.append(group.ids[group.postings["place"][start:end]])
            posting_parts.append(group.postings[start:end])
        weights = np.concatenate([part["weight"] for part in posting_parts])
        lengths = np.concatenate([part["length"] for part in posting_parts])
        by_key[key] = StemPostings(
            np.concatenate(id_parts), weights / _RECORD_WEIGHT, np.exp2(lengths / _LENGTH_STEPS)
        )
    return by_key


def find_documents(keys: Collection[int]) -> BitMap:
    """Return the documents that have any of these stems."""
    documents = BitMap()
    for postings in read_postings(keys).values():
        documents |= make_bitmap(postings.ids)
    return documents


def make_bitmap(ids: NDArray[np.int64]) -> BitMap:
    return BitMap(array("I", ids.astype(np.uintc).tobytes()))


def make_array(documents: BitMap) -> NDArray[np.int64]:
    return np.frombuffer(documents.to_array(), np.uintc).astype(np.int64)


def pack_if_due() -> None:
    """Pack the blocks with most unpacked words, until the rest are quick to read directly."""
    total = UnpackedDocument.objects.aggregate(total=Sum("size"))["total"] or 0
    if total <= MOST_UNPACKED_WORDS:
        return
    sizes: Counter[int] = Counter()
    for pk, size in UnpackedDocument.objects.values_list("pk", "size"):
        sizes[pk >> BLOCK_BITS] += size
    for block, size in sizes.most_common():
        _pack(block)
        total -= size
        if total <= MOST_UNPACKED_WORDS:
            break


def count_wrong_blocks(document_ids: BitMap) -> int:
    """Count the blocks whose buckets are not what the stems of their packed documents imply."""
    unpacked_ids = BitMap(UnpackedDocument.objects.values_list("pk", flat=True))
    blocks = {pk >> BLOCK_BITS for pk in document_ids}
    blocks.update(StemBucket.objects.values_list("block", flat=True).distinct())
    count = 0
    for block in blocks:
        block_ids = BitMap(_get_block_range(block))
        expected = _sort_postings(make_array(block_ids), list(block_ids - unpacked_ids))
        keys, postings = _read_block(block)
        is_packed = ~np.isin(expected.ids[postings["place"]], make_array(unpacked_ids))
        if (
            not np.array_equal(keys[is_packed], expected.keys)
            or postings[is_packed].tobytes() != expected.postings.tobytes()
        ):
            count += 1
    return count


def _slice_bucket(key: int, keys: bytes, sizes: bytes, postings: bytes) -> bytes:
    """Return one key's postings from the columns of a bucket."""
    bucket_keys = np.frombuffer(keys, KEY)
    index = bucket_keys.searchsorted(np.uint64(key))
    if index == len(bucket_keys) or bucket_keys[index] != key:
        return b""
    bucket_sizes = np.frombuffer(sizes, _SIZE)
    start = int(bucket_sizes[:index].sum())
    end = start + int(bucket_sizes[index])
    return postings[start * _POSTING.itemsize : end * _POSTING.itemsize]


def _join_blocks(blocks: list[tuple[int, bytes]]) -> tuple[NDArray[np.int64], NDArray[np.void]]:
    """Return the document ids and the postings of one key, given its postings in each block."""
    postings = np.frombuffer(b"".join(found for _, found in blocks), _POSTING)
    first_ids = np.array([block << BLOCK_BITS for block, _ in blocks], np.int64)
    sizes = np.array([len(found) // _POSTING.itemsize for _, found in blocks], np.int64)
    return np.repeat(first_ids, sizes) + postings["place"], postings


def _get_unpacked() -> tuple[NDArray[np.int64], list[_SortedPostings]]:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT COUNT(*), SUM(stamp) FROM {UnpackedDocument._meta.db_table}")
        return _load_unpacked(*cursor.fetchone())


@lru_cache(maxsize=1)
def _load_unpacked(*version: int) -> tuple[NDArray[np.int64], list[_SortedPostings]]:
    """Return the unpacked documents' ids and postings. `version` is only the key of the cache."""
    ids = make_array(BitMap(UnpackedDocument.objects.values_list("pk", flat=True)))
    groups = []
    for start in range(0, len(ids), 1 << BLOCK_BITS):
        group_ids = ids[start : start + (1 << BLOCK_BITS)]
        groups.append(_sort_postings(group_ids, group_ids.tolist()))
    return ids, groups


def _sort_postings(ids: NDArray[np.int64], read_ids: Collection[int]) -> _SortedPostings:
    """Return the postings of the documents `read_ids`, whose places are those in `ids`."""
    lengths = np.zeros(len(ids))
    pieces = []
    owner_ids = []
    rows = DocumentStems.objects.filter(pk__among=read_ids)
    for pk, title_end, keys in rows.values_list("pk", "title_end", "keys"):
        pieces.append(bytes(keys) + keys[: title_end * KEY.itemsize])
        owner_ids.append(pk)
    record_count = len(pieces)
    for pk, keys in FileStems.objects.filter(pk__among=read_ids).values_list("pk", "keys"):
        pieces.append(bytes(keys))
        owner_ids.append(pk)

    places = ids.searchsorted(owner_ids)
    sizes = np.array(list(map(len, pieces)), np.int64) // KEY.itemsize
    lengths[places[:record_count]] = sizes[:record_count]
    # Key, place and "is in a file" make one number, so that one plain sort orders them all.
    low_bits = places.astype(np.uint64) << 1
    low_bits[record_count:] |= 1
    occurrences = np.frombuffer(b"".join(pieces), KEY) | np.repeat(low_bits, sizes)
    occurrences.sort()
    occurrences = occurrences[occurrences.searchsorted(np.uint64(1 << FREE_BITS)) :]  # No breaks.

    starts = _find_run_starts(occurrences >> 1)
    firsts = occurrences[starts]
    postings = np.empty(len(starts), _POSTING)
    postings["place"] = (firsts >> 1) & _PLACE_MASK
    weights = np.where(occurrences & 1, 1, _RECORD_WEIGHT)
    postings["weight"] = np.minimum(np.add.reduceat(weights, starts), 255)
    length_steps = np.round(np.log2(np.maximum(lengths, 1)) * _LENGTH_STEPS)
    postings["length"] = np.minimum(length_steps, 255).astype(np.uint8)[postings["place"]]
    return _SortedPostings(ids, (firsts >> FREE_BITS << FREE_BITS).view(KEY), postings)


def _find_run_starts(values: NDArray[np.integer]) -> NDArray[np.int64]:
    is_first = np.ones(len(values), bool)
    is_first[1:] = values[1:] != values[:-1]
    return np.flatnonzero(is_first)


def _pack(block: int) -> None:
    block_ids = _get_block_range(block)
    sorted_postings = _sort_postings(np.array(block_ids), block_ids)
    StemBucket.objects.filter(block=block).delete()
    columns = ("bucket", "block", "keys", "sizes", "postings")
    insert_rows(StemBucket, columns, _iter_bucket_rows(block, sorted_postings))
    UnpackedDocument.objects.filter(pk__gte=block_ids.start, pk__lt=block_ids.stop).delete()


def _iter_bucket_rows(block: int, sorted_postings: _SortedPostings) -> Iterator[BucketRow]:
    key_starts = _find_run_starts(sorted_postings.keys)
    keys = sorted_postings.keys[key_starts].astype(KEY)
    key_bounds = np.append(key_starts, len(sorted_postings.keys))
    sizes = np.diff(key_bounds).astype(_SIZE)
    bucket_bounds = [*_find_run_starts(keys >> _BUCKET_SHIFT).tolist(), len(keys)]
    for start, end in pairwise(bucket_bounds):
        yield (
            int(keys[start]) >> _BUCKET_SHIFT,
            block,
            keys[start:end].tobytes(),
            sizes[start:end].tobytes(),
            sorted_postings.postings[key_bounds[start] : key_bounds[end]].tobytes(),
        )


def _read_block(block: int) -> tuple[NDArray[np.uint64], NDArray[np.void]]:
    """Return the stored postings of a block, and the key of each."""
    rows = StemBucket.objects.filter(block=block).order_by("bucket")
    columns = list(rows.values_list("keys", "sizes", "postings"))
    keys = np.frombuffer(b"".join(row[0] for row in columns), KEY)
    sizes = np.frombuffer(b"".join(row[1] for row in columns), _SIZE)
    postings = np.frombuffer(b"".join(row[2] for row in columns), _POSTING)
    if len(keys) != len(sizes) or sizes.sum() != len(postings):
        raise ValueError("a bucket of stems is damaged")
    return np.repeat(keys, sizes), postings


def _get_block_range(block: int) -> range:
    return range(block << BLOCK_BITS, (block + 1) << BLOCK_BITS)
