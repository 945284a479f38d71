"""Combines the values and the terms of two documents, so that none is lost."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, count
from string import ascii_uppercase
from typing import Any

from catalog import words
from catalog.documents.editing.indexing import IndexingLine
from catalog.documents.importing.citation_keys import make_author_key
from catalog.documents.models import UNTITLED, Document
from catalog.formats.documents.field_table import COLUMN_FIELDS

_EMPTY: tuple[Any, ...] = (None, "", [], {}, UNTITLED)
_NOT_COMBINED = ("accession", "accessioned", "notes", "fields")
_SEVERAL_VALUES = ("isbn", "issn", "report_number", "language", "shelfmark")  # Divided by "; ".


def combine_columns(survivor: Document, other: Document) -> None:
    """Fill the survivor's empty fields and join its lists. A value that differs goes in its notes.

    An own field's differing value does not, because it may be for staff only.
    """
    notes = [f"Merged with document {other.accession}."]
    for field in COLUMN_FIELDS:
        mine, theirs = getattr(survivor, field.name), getattr(other, field.name)
        if field.name in _NOT_COMBINED or theirs in _EMPTY or mine == theirs:
            continue
        if mine in _EMPTY:
            setattr(survivor, field.name, theirs)
        elif isinstance(mine, bool):
            setattr(survivor, field.name, True)  # Restricted or retracted, if either is.
        elif isinstance(mine, list):
            setattr(survivor, field.name, join_lists(mine, theirs))
        elif field.name in _SEVERAL_VALUES:
            values = join_lists(mine.split("; "), theirs.split("; "))
            setattr(survivor, field.name, "; ".join(values))
        else:
            notes.append(f"{field.label} there: {theirs}")
    paragraphs = join_lists([survivor.notes], [other.notes, "\n".join(notes)])
    survivor.notes = "\n".join(filter(None, paragraphs))
    survivor.fields = other.fields | survivor.fields
    for label, note in other.extra.items():
        if survivor.extra.setdefault(label, note) != note:
            survivor.extra[f"{label} (document {other.accession})"] = note


def join_lists(mine: list[Any], theirs: list[Any]) -> list[Any]:
    return mine + [item for item in theirs if item not in mine]


def combine_authors(mine: list[str], theirs: list[str]) -> list[str]:
    """Return the survivor's authors, then those whom only the other names."""
    keys = [make_author_key(name) for name in mine]
    authors = list(mine)
    for name in theirs:
        if not any(map(make_author_key(name).may_be, keys)):
            authors.append(name)
    return authors


def combine_lines(mine: list[IndexingLine], theirs: list[IndexingLine]) -> list[IndexingLine]:
    """Return the terms of both. Links that share only a letter stay apart, under a new letter."""
    my_links = _group_by_link(mine)
    their_links = _group_by_link(theirs)
    free_links = _generate_links({*my_links, *their_links})
    new_links = {}
    for link, subjects in their_links.items():
        if link and link in my_links:
            is_nested = subjects <= my_links[link] or my_links[link] <= subjects
            new_links[link] = link if is_nested else next(free_links)
    return mine + [replace(line, link=new_links.get(line.link, line.link)) for line in theirs]


def _group_by_link(lines: Iterable[IndexingLine]) -> dict[str, set[object]]:
    subjects: dict[str, set[object]] = defaultdict(set)
    for line in lines:
        subjects[line.link].add((line.term_id or words.match_key(line.typed), line.role))
    return subjects


def _generate_links(taken: set[str]) -> Iterator[str]:
    links = chain(ascii_uppercase, map(str, count(1)))
    return (link for link in links if link not in taken)
