"""The database's own full-text index: FTS5 in SQLite, a GIN index in PostgreSQL.

Words are split and folded here and reach the database as finished tokens, so both give the
same hits. A token's first letter names its field.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from django.db import connection
from pyroaring import BitMap

from catalog import words
from catalog.errors import Refusal

TABLE = "search_fulltext"

_MARKS = {"text": "t", "author": "a", "journal": "j", "type": "y", "name": "n"}
_BREAK = "0"  # Keeps a phrase from running from one passage into the next.
_MAX_TOKENS = 16_000  # Keeps a document's words within what one row of PostgreSQL's index holds.
_MAX_WORD_LENGTH = 200
# Scripts without spaces: each character is a word, and a search for several is a phrase.
_UNSPACED = re.compile("([\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff])")


class Word(NamedTuple):
    letters: str
    is_stem: bool = False  # Matches every word that begins so.


def split_words(text: str) -> list[str]:
    if not text.isascii():
        text = _UNSPACED.sub(r" \1 ", text)
    return [word[:_MAX_WORD_LENGTH] for word in words.split_words(text)]


def parse_phrase(typed: str) -> list[Word]:
    """Return the words of a typed phrase. One that ends in * is a stem."""
    phrase: list[Word] = []
    *starred, rest = typed.split("*")
    for piece in starred:
        piece_words = split_words(piece)
        if piece_words:
            phrase.extend(map(Word, piece_words[:-1]))
            phrase.append(Word(piece_words[-1], is_stem=True))
    phrase.extend(map(Word, split_words(rest)))
    return phrase


def require_phrase(typed: str) -> list[Word]:
    """Return the words of a typed phrase, or raise `Refusal` if it has none."""
    phrase = parse_phrase(typed)
    if not phrase:
        raise Refusal(f"“{typed}” has no letters or digits to search for.")
    return phrase


def build_indexed_text(passages: Iterable[tuple[str, str]]) -> str:
    """Return the tokens to store for one document's pairs of field and text."""
    tokens: list[str] = []
    for field, text in passages:
        if text:
            tokens += [_get_mark(field) + word for word in split_words(text)]
            tokens.append(_BREAK)
    return " ".join(tokens[:_MAX_TOKENS])


def find_phrase(field: str, wanted: Sequence[Word]) -> BitMap:
    """Return the documents that have these words in the field, side by side and in this order."""
    tokens = [Word(_get_mark(field) + word.letters, word.is_stem) for word in wanted]
    condition, parameters = build_condition(TABLE, tokens)
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT rowid FROM {TABLE} WHERE {condition}", parameters)
        return BitMap([pk for (pk,) in cursor.fetchall()])


def build_condition(table: str, tokens: list[Word]) -> tuple[str, list[str]]:
    """Return the SQL, with its parameters, that finds a phrase of tokens in a full-text table."""
    if connection.vendor == "postgresql":
        return _build_postgresql_condition(tokens)
    return _build_sqlite_condition(table, tokens)


def _build_sqlite_condition(table: str, tokens: list[Word]) -> tuple[str, list[str]]:
    parts = []
    for token, is_stem in tokens:
        parts.append(f'"{token}" *' if is_stem else f'"{token}"')
    return f"{table} MATCH %s", [" + ".join(parts)]


def _build_postgresql_condition(tokens: list[Word]) -> tuple[str, list[str]]:
    """Find the words with the index, and check their order with a pattern.

    PostgreSQL's own phrase search forgets all but the first 256 places of a word.
    """
    lexemes = []
    patterns = []
    for token, is_stem in tokens:
        if is_stem:
            lexemes.append(f"'{token}':*")
            patterns.append(f"{token}[^ ]*")
        else:
            lexemes.append(f"'{token}'")
            patterns.append(token)
    in_order = ""
    if len(tokens) > 1:
        in_order = f"(^| ){' '.join(patterns)}( |$)"
    return "lexemes @@ %s::tsquery AND tokens ~ %s", [" & ".join(lexemes), in_order]


def add(texts: Mapping[int, str]) -> None:
    with connection.cursor() as cursor:
        cursor.executemany(f"INSERT INTO {TABLE} (rowid, tokens) VALUES (%s, %s)", [*texts.items()])


def remove(document_ids: Iterable[int]) -> None:
    with connection.cursor() as cursor:
        cursor.executemany(f"DELETE FROM {TABLE} WHERE rowid = %s", [[pk] for pk in document_ids])


def clear() -> None:
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {TABLE}")


def get_indexed_ids() -> BitMap:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT rowid FROM {TABLE}")
        return BitMap([pk for (pk,) in cursor.fetchall()])


def _get_mark(field: str) -> str:
    """Return what stands before each of the field's words in the index. It may never change."""
    return _MARKS.get(field) or f"x{field}0"
