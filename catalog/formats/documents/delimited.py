"""CSV and its kin: one document a row, under a row of column names."""

from collections import Counter
from collections.abc import Iterator

from catalog.errors import BadFile
from catalog.formats.documents.fields import field_named, make_record
from catalog.formats.documents.record import Entry
from catalog.formats.tables import Table, read_table

# A table with none of these describes something other than documents.
_IDENTIFYING = {"title", "accession", "doi", "pmid", "abstract", "authors"}


def recognises(text: str) -> bool:
    try:
        return bool(_IDENTIFYING.intersection(map(field_named, _table(text).header.cells)))
    except BadFile:
        return False


def read(text: str) -> Iterator[Entry]:
    header, rows = _table(text)
    names = _distinct(header.cells)
    for row in rows:
        if row.fault:
            yield BadFile(row.fault, row.line)
        else:
            yield make_record(zip(names, row.cells, strict=True), row.line)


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
