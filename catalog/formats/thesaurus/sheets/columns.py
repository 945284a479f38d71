"""What the shapes of a sheet share: the names of columns, and the reading of cells."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from catalog import words
from catalog.errors import BadFile
from catalog.formats.csv_escaping import unescape_cell
from catalog.formats.tables import TableRow, fit_row
from catalog.formats.thesaurus import details
from catalog.formats.thesaurus.clusters import Cluster, Statement
from catalog.formats.thesaurus.tags import NOTES, Tag, parse_tag, split_language

_TERM_WORDS = "term|descriptor|label|heading|concept|keyword|subject|name"
_PLAINLY_TERM = re.compile(f"(skos)?(pref|preferred|main)?({_TERM_WORDS})s?|preferred")
_ENDS_IN_TERM = re.compile(f".*({_TERM_WORDS})s?")
_BETWEEN_NOTES = re.compile(r"(?<=[^\s#])##(?=[^\s#])")  # As Opentheso parts its values.


class SheetLayout(NamedTuple):
    """One way to read a sheet."""

    evidence: int  # How many columns support it.
    # Takes all of the sheet's rows, and adds its warnings to the list.
    read: Callable[[Iterable[TableRow], list[str]], list[Cluster]]


def is_term_column(name: str, plainly: bool = False) -> bool:
    """Return whether a column of this name holds terms.

    `Term` and `prefLabel@en` plainly do; so, less plainly, does `Key descriptor`.
    """
    key = "".join(words.split_words(split_language(name)[0]))
    if _PLAINLY_TERM.fullmatch(key):
        return True
    if plainly or len(name.split()) > 3 or parse_tag(name):
        return False
    return bool(_ENDS_IN_TERM.fullmatch(key))


def find_tag_columns(header: TableRow, taken: Iterable[int]) -> dict[int, Tag]:
    """Return the tag of each column that describes the row's term, apart from those `taken`."""
    tags = {}
    for column in sorted(set(range(len(header.cells))) - set(taken)):
        name = header.cells[column]
        if not is_term_column(name, plainly=True):
            if tag := parse_tag(name):
                tags[column] = tag
        elif language := split_language(name)[1]:
            tags[column] = Tag("TRANSLATION", language)
    return tags


def describe_unread_columns(header: TableRow, read: Iterable[int]) -> list[str]:
    """Return a warning that names the columns that are not read, if there are any."""
    read_columns = set(read)
    names = []
    for column, name in enumerate(header.cells):
        if name and column not in read_columns:
            names.append(f"“{name}”")
    if not names:
        return []
    return [f"These columns are not known, and are left out: {', '.join(names)}."]


def read_rows_below(
    header: TableRow, rows: Iterable[TableRow], is_open_ended: bool = False
) -> Iterator[TableRow]:
    """Yield the rows below the header, each at least as wide as it.

    The header is left out where pasted tables repeat it.
    """
    for row in rows:
        if row.line > header.line and row.cells != header.cells:
            if not is_open_ended or len(row.cells) < len(header.cells):
                row = fit_row(row, header)
            if row.fault:
                raise BadFile(row.fault, row.line)
            yield row


def read_label(cell: str) -> str:
    return words.tidy(unescape_cell(cell))


def read_statement(tag: Tag, cell: str, line: int) -> Statement:
    if tag.name == "TRANSLATION" and not tag.language:
        raise BadFile("A translation needs its language, as in Translation@fr.", line)
    value = unescape_cell(cell) if tag.name in NOTES else read_label(cell)
    return Statement(tag.name, value, line, tag.language)


def read_statements(tag: Tag, cell: str, line: int, separators: str = "\n|;") -> list[Statement]:
    """Return a cell's statements. It may list several terms, but holds one note or code."""
    values = [cell]
    if separators and tag.name not in NOTES and tag.name not in details.TAGS:
        values = re.split(f"##|[{separators}]", cell)
    elif tag.name in NOTES:
        values = _BETWEEN_NOTES.split(cell)
    return [read_statement(tag, value.strip(), line) for value in values if words.tidy(value)]
