"""Tables with a row for each posting, where the rows of one accession number are one document."""

from collections.abc import Iterable, Iterator

from catalog.errors import BadFile
from catalog.formats.documents.fields import named_values
from catalog.formats.documents.record import DocumentRecord, Entry


def merge_posting_rows(entries: Iterable[Entry]) -> Iterator[Entry]:
    """A row that only adds terms joins the first of its number. One that differs stays apart."""
    kept: list[Entry] = []
    first_rows: dict[str, DocumentRecord] = {}
    for entry in entries:
        if not isinstance(entry, BadFile) and entry.accession:
            first = first_rows.setdefault(entry.accession, entry)
            if first is not entry and _only_adds_terms(entry, first):
                first.terms += entry.terms
                continue
        kept.append(entry)
    yield from kept


def _only_adds_terms(row: DocumentRecord, first: DocumentRecord) -> bool:
    if set(row.terms) <= set(first.terms):
        return False
    repeated = (name for name in named_values(row) if name != "terms")
    return row.extra.items() <= first.extra.items() and all(
        getattr(row, name) == getattr(first, name) for name in repeated
    )
