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

TABLE = "search_fulltext"

_MARKS = {"text": "t", "author": "a", "journal": "j", "type": "y", "name": "n"}
_BREAK = "0"  # Keeps a phrase from running from one passage into the next.
_MOST_TOKENS = 16_000  # Keeps a document's words within what one row of PostgreSQL's index holds.
_LONGEST_WORD = 200
# Scripts without spaces: each character is a word, and a search for several is a phrase.
_UNSPACED = re.compile("([\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff])")


class Word(NamedTuple):
    letters: str
    is_stem: bool = False  # Matches every word that begins so.


def split(text: str) -> list[str]:
    spaced = text if text.isascii() else _UNSPACED.sub(r" \1 ", text)
    return [word[:_LONGEST_WORD] for word in words.words(spaced)]


def phrase(typed: str) -> list[Word]:
    """A word that ends in * is a stem."""
    found: list[Word] = []
    *starred, rest = typed.split("*")
    for piece in starred:
        if own := split(piece):
            found += [*map(Word, own[:-1]), Word(own[-1], is_stem=True)]
    return found + list(map(Word, split(rest)))


def indexed_text(passages: Iterable[tuple[str, str]]) -> str:
    tokens: list[str] = []
    for field, text in passages:
        if text:
            tokens += [_MARKS[field] + word for word in split(text)] + [_BREAK]
    return " ".join(tokens[:_MOST_TOKENS])


def containing(field: str, wanted: Sequence[Word]) -> BitMap:
    """The documents that have these words, side by side and in this order, in the field."""
    tokens = [(_MARKS[field] + word.letters, word.is_stem) for word in wanted]
    if connection.vendor == "postgresql":
        # The index finds the words and the pattern checks their order: PostgreSQL's own phrase
        # search forgets all but the first 256 places of a word.
        every_word = " & ".join(f"'{token}'{':*' * is_stem}" for token, is_stem in tokens)
        in_order = " ".join(token + "[^ ]*" * is_stem for token, is_stem in tokens)
        test = "lexemes @@ %s::tsquery AND tokens ~ %s"
        values = [every_word, f"(^| ){in_order}( |$)" if len(tokens) > 1 else ""]
    else:
        test = f"{TABLE} MATCH %s"
        values = [" + ".join(f'"{token}"{" *" * is_stem}' for token, is_stem in tokens)]
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT rowid FROM {TABLE} WHERE {test}", values)
        return BitMap([pk for (pk,) in cursor.fetchall()])


def add(texts: Mapping[int, str]) -> None:
    with connection.cursor() as cursor:
        cursor.executemany(f"INSERT INTO {TABLE} (rowid, tokens) VALUES (%s, %s)", [*texts.items()])


def remove(document_ids: Iterable[int]) -> None:
    with connection.cursor() as cursor:
        cursor.executemany(f"DELETE FROM {TABLE} WHERE rowid = %s", [[pk] for pk in document_ids])


def clear() -> None:
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {TABLE}")


def every_document() -> BitMap:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT rowid FROM {TABLE}")
        return BitMap([pk for (pk,) in cursor.fetchall()])
