"""The full-text index of attached files.

Each piece of a file's text has a row, so that no row outgrows what PostgreSQL can index. A row
begins with the last words of the piece before, so that a phrase is found across the end of a page.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from django.db import connection, transaction
from pyroaring import BitMap

from catalog.database import chunked
from catalog.documents import signals
from catalog.documents.files.queries import FileText, get_ids_with_text, iterate_file_texts
from catalog.search.inverted import full_text
from catalog.search.inverted.full_text import Word
from catalog.words import format_count

TABLE = "search_filetext"

_MARK = "f"
_BREAK = "0"
_OVERLAP = 40  # Words.
_ROWS_PER_DOCUMENT = 2**24  # A row's id is its document's id times this, plus its place.
_ROWS_AT_ONCE = 200


def connect_signals() -> None:
    signals.file_texts_changed.connect(_on_texts_changed)
    signals.documents_deleted.connect(_on_documents_deleted)


def find_phrase(wanted: Sequence[Word]) -> BitMap:
    """Return the documents that have these words in one file, side by side and in this order."""
    tokens = [Word(_MARK + word.letters, word.is_stem) for word in wanted]
    # A longer phrase may lie in no one row, so it is sought in overlapping parts.
    documents = _find_short_phrase(tokens[-_OVERLAP:])
    for start in range(0, len(tokens) - _OVERLAP, _OVERLAP // 2):
        if documents:
            documents &= _find_short_phrase(tokens[start : start + _OVERLAP])
    return documents


@transaction.atomic
def rebuild() -> None:
    clear()
    _add(get_ids_with_text())


def clear() -> None:
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {TABLE}")


def find_differences() -> Iterator[str]:
    """Yield a message if the index disagrees with the stored text of any document's files."""
    document_ids = BitMap(get_ids_with_text())
    stale = _find_documents("", []) - document_ids
    for pk in document_ids:
        with connection.cursor() as cursor:
            cursor.execute(
                f"SELECT rowid, tokens FROM {TABLE} WHERE rowid BETWEEN %s AND %s ORDER BY rowid",
                _get_row_range(pk),
            )
            stored = cursor.fetchall()
        if stored != list(_build_rows(pk)):
            stale.add(pk)
    if stale:
        yield f"The index of files’ text is out of date for {format_count(len(stale), 'document')}."


def _find_short_phrase(tokens: list[Word]) -> BitMap:
    condition, parameters = full_text.build_condition(TABLE, tokens)
    return _find_documents(f"WHERE {condition}", parameters)


def _find_documents(where: str, parameters: list[str]) -> BitMap:
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT DISTINCT rowid / {_ROWS_PER_DOCUMENT} FROM {TABLE} {where}", parameters
        )
        return BitMap([pk for (pk,) in cursor.fetchall()])


def _add(document_ids: Iterable[int]) -> None:
    for pk in document_ids:
        for rows in chunked(_build_rows(pk), _ROWS_AT_ONCE):
            with connection.cursor() as cursor:
                cursor.executemany(f"INSERT INTO {TABLE} (rowid, tokens) VALUES (%s, %s)", rows)


def _remove(document_ids: Iterable[int]) -> None:
    with connection.cursor() as cursor:
        ranges = [_get_row_range(pk) for pk in document_ids]
        cursor.executemany(f"DELETE FROM {TABLE} WHERE rowid BETWEEN %s AND %s", ranges)


def _get_row_range(document_id: int) -> list[int]:
    first = document_id * _ROWS_PER_DOCUMENT
    return [first, first + _ROWS_PER_DOCUMENT - 1]


def _build_rows(document_id: int) -> Iterator[tuple[int, str]]:
    row_id, _ = _get_row_range(document_id)
    for _, pieces in groupby(iterate_file_texts([document_id]), key=lambda piece: piece.file_key):
        for tokens in _tokenise_file(pieces):
            yield row_id, tokens
            row_id += 1


def _tokenise_file(pieces: Iterable[FileText]) -> Iterator[str]:
    """Yield the tokens of each piece.

    A hyphen at the end of a line may divide "poly-mer" or belong to "flame-retardant", so such a
    piece is indexed both ways.
    """
    earlier: list[str] = []
    follows_hyphen = False
    for piece in pieces:
        words = full_text.split_words(piece.text)
        readings = [earlier + words]
        if piece.divided_text != piece.text:
            readings.append(earlier + full_text.split_words(piece.divided_text))
        if follows_hyphen and earlier and words:
            readings.append([*earlier[:-1], earlier[-1] + words[0], *words[1:_OVERLAP]])
        yield f" {_BREAK} ".join(_join_tokens(reading) for reading in readings)
        earlier = readings[0][-_OVERLAP:]
        follows_hyphen = piece.divided_text.endswith(("-", "\u2010", "\u00ad"))


def _join_tokens(words: list[str]) -> str:
    return " ".join(_MARK + word for word in words) or _BREAK


@transaction.atomic(savepoint=False)
def _on_texts_changed(document_ids: Collection[int], **_: Any) -> None:
    _remove(document_ids)
    _add(document_ids)


def _on_documents_deleted(document_ids: Collection[int], **_: Any) -> None:
    _remove(document_ids)
