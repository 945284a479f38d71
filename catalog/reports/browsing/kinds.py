"""The indexes that can be browsed, each by the keys of its JSON rows."""

from collections.abc import Callable
from typing import Any, NamedTuple

Record = dict[str, Any]
_CONTEXT_LOOKED_UP = 30  # Characters after a keyword.


class BrowsableKind(NamedTuple):
    template: str
    example: str  # Of what to type in the box.
    catchword: Callable[[Record], str]  # What a line is looked up by.


def _keyword_onward(record: Record) -> str:
    return record["keyword"] + record["right"][:_CONTEXT_LOOKED_UP]


def _journal_and_year(record: Record) -> str:
    return f"{record['journal']} {record['year'] or ''}"


BROWSABLE_KINDS = {
    "kwic-titles": BrowsableKind("kwic", "A keyword", _keyword_onward),
    "kwic-names": BrowsableKind("kwic", "A keyword", _keyword_onward),
    "formula": BrowsableKind("formula", "A formula", lambda record: record["formula"]),
    "permuted-formula": BrowsableKind("formula", "An element", lambda record: record["element"]),
    "author": BrowsableKind("author", "A surname", lambda record: record["author"]),
    "journal": BrowsableKind("journal", "A journal, and a year", _journal_and_year),
}
