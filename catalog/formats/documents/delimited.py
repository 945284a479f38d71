"""CSV and its kin: one document a row, under a row of column names."""

from collections import Counter

from catalog.errors import BadFile
from catalog.formats.documents.columns import Column
from catalog.formats.documents.fields import field_named, make_record
from catalog.formats.documents.record import Entry
from catalog.formats.source import Source
from catalog.formats.tables import Table, read_table

# A table with none of these describes something other than documents.
_IDENTIFYING = {"title", "accession", "doi", "pmid", "abstract", "authors"}


def recognises(source: Source) -> bool:
    text = source.text
    try:
        return bool(_IDENTIFYING.intersection(map(field_named, _table(text).header.cells)))
    except BadFile:
        return False


def read(source: Source) -> Table:
    return _table(source.text)


def read_rows(table: Table, chosen: dict[str, str]) -> tuple[list[Column], list[Entry]]:
    headings, rows = _distinct(table.header.cells), list(table.rows)
    columns = [
        Column(
            heading,
            chosen.get(heading, field_named(heading) or ""),
            heading in chosen or bool(field_named(heading)),
            tuple(row.cells[place] for row in rows[:3] if row.cells[place]),
        )
        for place, heading in enumerate(headings)
    ]
    names = [chosen.get(heading) or heading for heading in headings]
    return columns, [
        BadFile(row.fault, row.line)
        if row.fault
        else make_record(zip(names, row.cells, strict=True), row.line)
        for row in rows
    ]


def _table(text: str) -> Table:
    return read_table(text, lambda key: field_named(key) is not None)


def _distinct(names: list[str]) -> list[str]:
    """Unnamed and repeated columns get names of their own, so that none overwrites another."""
    seen: Counter[str] = Counter()
    distinct = []
    for number, name in enumerate(names, 1):
        seen[name] += 1
        is_repeat = seen[name] > 1 and field_named(name) != "terms"
        distinct.append(f"{name} column {number}".strip() if is_repeat or not name else name)
    return distinct
