"""Documents as CSV that is safe to open in a spreadsheet, and that reads back as it was."""

import csv
import json
from collections.abc import Callable, Iterable, Iterator
from io import StringIO
from typing import Any

from catalog.formats.documents import lists, values
from catalog.formats.documents.fields import named_values
from catalog.formats.documents.record import DocumentRecord
from catalog.formats.documents.sheets.cells import written_cell

_HEADER = (
    *("accession", "title", "authors", "year", "month", "journal", "coden", "volume", "issue"),
    *("pages", "doi", "pmid", "url", "project", "type", "entry_number", "abstract"),
    *("abstract_reference", "terms", "term_vocabulary", "circulation", "restricted"),
    *("accessioned", "compounds", "extra"),
)


def write(records: Iterable[DocumentRecord], warn: Callable[[str], None]) -> Iterator[str]:
    yield _line(_HEADER)
    for record in records:
        given = named_values(record)
        vocabulary = record.terms[0].vocabulary if record.terms else ""
        given |= {
            "authors": _list(record.authors, lists.authors),
            "circulation": _list(record.circulation, values.names),
            "terms": _list(
                [_term(each, vocabulary) for each in given.get("terms", [])], lists.terms
            ),
            "term_vocabulary": vocabulary,
            "restricted": "yes" if record.restricted else "",
            "compounds": _json(given["compounds"]) if record.compounds else "",
            "extra": _json(record.extra) if record.extra else "",
        }
        yield _line(written_cell(str(given.get(field, "")), field) for field in _HEADER)


def _term(parts: dict[str, Any], row_vocabulary: str) -> object:
    """Its words alone, where there is no more to say."""
    kept = {name: part for name, part in parts.items() if name not in ("uri", "typed")}
    if kept.get("vocabulary") == row_vocabulary:
        del kept["vocabulary"]
    could_be_a_heading = "/" in kept["term"] or "*" in kept["term"]
    return kept if len(kept) > 1 or could_be_a_heading else kept["term"]


def _list(items: list[Any], read: Callable[[str], list[Any]]) -> str:
    """Divided by semicolons if that reads back the same, or else as JSON."""
    plain = "; ".join(map(str, items))
    return plain if read(plain) == items else _json(items)


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _line(cells: Iterable[str]) -> str:
    line = StringIO()
    csv.writer(line).writerow(cells)
    return line.getvalue()
