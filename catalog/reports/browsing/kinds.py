"""The indexes that can be browsed, and what a line of each is looked up by."""

from collections.abc import Callable
from typing import Any, NamedTuple

Record = dict[str, Any]
_LOOKUP_CONTEXT_LENGTH = 30  # Characters after a keyword.


class BrowsableKind(NamedTuple):
    template: str
    example: str  # The hint in the look-up box.
    catchword: Callable[[Record], str]  # What a line is looked up by.


def _join_keyword_and_context(record: Record) -> str:
    return record["keyword"] + record["right"][:_LOOKUP_CONTEXT_LENGTH]


def _join_journal_and_year(record: Record) -> str:
    return f"{record['journal']} {record['year'] or ''}"


BROWSABLE_KINDS = {
    "kwic-titles": BrowsableKind("kwic", "A keyword", _join_keyword_and_context),
    "kwic-names": BrowsableKind("kwic", "A keyword", _join_keyword_and_context),
    "formula": BrowsableKind("formula", "A formula", lambda record: record["formula"]),
    "permuted-formula": BrowsableKind("formula", "An element", lambda record: record["element"]),
    "author": BrowsableKind("author", "A surname", lambda record: record["author"]),
    "journal": BrowsableKind("journal", "A journal, and a year", _join_journal_and_year),
}
