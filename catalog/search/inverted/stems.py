"""Keeps each document's stems: what `any:` finds it by, and what ranking weighs."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import groupby
from operator import itemgetter
from secrets import randbits
from typing import NamedTuple

from pyroaring import BitMap

from catalog import words
from catalog.database import chunked, insert_rows
from catalog.documents.models import Document
from catalog.search import stemming
from catalog.search.inverted import word_list
from catalog.search.inverted.passages import Passages, read_file_texts, read_passages
from catalog.search.models import (
    DocumentStems,
    FileStems,
    IndexedWord,
    StemBucket,
    UnpackedDocument,
)

BREAK = bytes(stemming.KEY_SIZE)  # Ends a passage.

_MOST_REPEATS_IN_FILES = 8
_CHUNK_SIZE = 4096

_WordsByLanguage = defaultdict[str, set[str]]


class RecordStems(NamedTuple):
    """The columns of a `DocumentStems`, without its id. The ends are counted in words."""

    title_end: int
    authors_end: int
    subject_end: int
    keys: bytes


def post_record_stems(document_ids: Collection[int]) -> None:
    """Bring the stems of these documents' records up to date. Deleted ones are taken out."""
    seen_words: _WordsByLanguage = defaultdict(set)
    current = _compute_record_stems(document_ids, seen_words)
    posted = load_record_stems(document_ids)
    word_list.add(seen_words)
    changed_ids = [pk for pk in current.keys() | posted.keys() if current.get(pk) != posted.get(pk)]
    if not changed_ids:
        return
    if posted:
        DocumentStems.objects.filter(pk__among=changed_ids).delete()
    rows = ((pk, *current[pk]) for pk in sorted(changed_ids) if pk in current)
    insert_rows(DocumentStems, ("id", *RecordStems._fields), rows)
    # A record decides the language of its files, and takes them along when it is deleted.
    file_keys = {}
    if filed_ids := list(
        FileStems.objects.filter(pk__among=changed_ids).values_list("pk", flat=True)
    ):
        file_keys = _store_file_stems(filed_ids)
    _mark_as_unpacked(changed_ids, current, file_keys)


def post_file_stems(document_ids: Collection[int]) -> None:
    """Bring the stems of these documents' files up to date."""
    posted = _load_file_stems(document_ids)
    current = _store_file_stems(document_ids)
    changed_ids = [pk for pk in current.keys() | posted.keys() if current.get(pk) != posted.get(pk)]
    if changed_ids:
        _mark_as_unpacked(changed_ids, load_record_stems(changed_ids), current)


def load_record_stems(document_ids: Collection[int]) -> dict[int, RecordStems]:
    rows = DocumentStems.objects.filter(pk__among=document_ids)
    by_document = {}
    for pk, title_end, authors_end, subject_end, keys in rows.values_list(
        "pk", *RecordStems._fields
    ):
        by_document[pk] = RecordStems(title_end, authors_end, subject_end, bytes(keys))
    return by_document


def rebuild(document_ids: BitMap) -> None:
    for model in (DocumentStems, FileStems, UnpackedDocument, StemBucket, IndexedWord):
        model._default_manager.all().delete()
    for chunk in chunked(document_ids, _CHUNK_SIZE):
        post_record_stems(chunk)
        post_file_stems(chunk)


def find_differences(document_ids: BitMap) -> Iterator[str]:
    """Yield a message for each way in which the stems disagree with the documents."""
    from catalog.search.inverted import stem_postings

    stale = BitMap(DocumentStems.objects.values_list("pk", flat=True))
    stale.update(FileStems.objects.values_list("pk", flat=True))
    stale -= document_ids
    seen_words: _WordsByLanguage = defaultdict(set)
    for chunk in chunked(document_ids, _CHUNK_SIZE):
        current_records = _compute_record_stems(chunk, seen_words)
        current_files = _compute_file_stems(chunk, seen_words)
        posted_records = load_record_stems(chunk)
        posted_files = _load_file_stems(chunk)
        for pk in chunk:
            if current_records.get(pk) != posted_records.get(pk):
                stale.add(pk)
            if current_files.get(pk) != posted_files.get(pk):
                stale.add(pk)
    if stale:
        yield f"The index of stems is out of date for {words.format_count(len(stale), 'document')}."
    elif count := word_list.count_missing(seen_words):
        yield f"The list of the library’s words lacks {words.format_count(count, 'word')}."
    elif count := stem_postings.count_wrong_blocks(document_ids):
        yield f"The postings of stems are wrong in {words.format_count(count, 'block')}."


def _compute_record_stems(
    document_ids: Collection[int], seen_words: _WordsByLanguage
) -> dict[int, RecordStems]:
    """Return the stems that the index should hold, and add their words to `seen_words`."""
    passages = read_passages(document_ids)
    return {pk: _encode(record, seen_words) for pk, record in passages.items()}


def _encode(passages: Passages, seen_words: _WordsByLanguage) -> RecordStems:
    split_passages = list(map(stemming.split_words, passages))
    subject_start = 1 + len(passages.authors)
    other_start = subject_start + len(passages.subject)
    opening = split_passages[0]
    if passages.subject:
        opening = opening + split_passages[subject_start]
    language = stemming.choose_language(passages.language, opening)
    seen_words[language].update(*split_passages)

    stem_keys = stemming.get_stem_keys(language)
    sizes = [len(passage) + 1 for passage in split_passages]
    return RecordStems(
        title_end=sizes[0],
        authors_end=sum(sizes[:subject_start]),
        subject_end=sum(sizes[:other_start]),
        keys=BREAK.join(map(stem_keys.encode, split_passages)) + BREAK,
    )


def _compute_file_stems(
    document_ids: Collection[int], seen_words: _WordsByLanguage
) -> dict[int, bytes]:
    recorded = Document.objects.filter(pk__among=document_ids).exclude(language="").order_by()
    recorded_languages = dict(recorded.values_list("pk", "language"))
    by_document = {}
    for pk, pieces in groupby(read_file_texts(document_ids), key=itemgetter(0)):
        counts: Counter[bytes] = Counter()
        for _, text in pieces:
            text_words = stemming.split_words(text)
            language = stemming.choose_language(recorded_languages.get(pk, ""), text_words)
            seen_words[language].update(text_words)
            counts.update(map(stemming.get_stem_keys(language).__getitem__, text_words))
        repeated = [key * min(count, _MOST_REPEATS_IN_FILES) for key, count in counts.items()]
        if repeated:
            by_document[pk] = b"".join(sorted(repeated))
    return by_document


def _store_file_stems(document_ids: Collection[int]) -> dict[int, bytes]:
    seen_words: _WordsByLanguage = defaultdict(set)
    current = _compute_file_stems(document_ids, seen_words)
    word_list.add(seen_words)
    FileStems.objects.filter(pk__among=document_ids).delete()
    insert_rows(FileStems, ("id", "keys"), current.items())
    return current


def _load_file_stems(document_ids: Collection[int]) -> dict[int, bytes]:
    rows = FileStems.objects.filter(pk__among=document_ids).values_list("pk", "keys")
    return {pk: bytes(keys) for pk, keys in rows}


def _mark_as_unpacked(
    document_ids: Collection[int], records: dict[int, RecordStems], files: dict[int, bytes]
) -> None:
    stamp = randbits(40)
    rows = []
    for pk in sorted(document_ids):
        size = len(files.get(pk, b""))
        if pk in records:
            size += len(records[pk].keys)
        rows.append((pk, size // stemming.KEY_SIZE, stamp))
    UnpackedDocument.objects.filter(pk__among=document_ids).delete()
    insert_rows(UnpackedDocument, ("id", "size", "stamp"), rows)
    # Imported here, so that commands which change no document need not wait for NumPy to load.
    from catalog.search.inverted.stem_postings import pack_if_due

    pack_if_due()
