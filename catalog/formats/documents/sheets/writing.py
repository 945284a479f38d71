"""Writes documents as CSV that is safe to open in a spreadsheet, and reads back as it was."""

import csv
import json
from collections.abc import Callable, Iterable, Iterator
from io import StringIO
from tempfile import TemporaryFile
from typing import Any

from catalog.formats.documents import lists
from catalog.formats.documents.columns import OWN_PREFIX
from catalog.formats.documents.field_table import FIELDS_BY_NAME, order_names
from catalog.formats.documents.fields import dump_record, write_as_text, write_list
from catalog.formats.documents.record import DocumentRecord
from catalog.formats.documents.sheets.cells import write_cell

# These columns keep their places, for programs that read by position. A new field follows them.
_RELEASED_ORDER = (
    *("accession", "title", "authors", "year", "month", "journal", "coden", "volume", "issue"),
    *("pages", "doi", "pmid", "url", "project", "type", "entry_number", "abstract"),
    *("abstract_reference", "terms", "term_vocabulary", "circulation", "restricted"),
    *("accessioned", "compounds", "extra"),
)
_HEADER = order_names([*FIELDS_BY_NAME, "term_vocabulary", "extra"], first=_RELEASED_ORDER)
_HEADER.remove("fields")  # Each of the library's own fields has a column.


def write(records: Iterable[DocumentRecord], warn: Callable[[str], None]) -> Iterator[str]:
    """Yield the lines. The rows wait in a file until it is known which own fields they have."""
    header = dict.fromkeys(_HEADER)
    with TemporaryFile("w+", encoding="ascii") as rows:
        for record in records:
            cells = _make_cells(record)
            header |= dict.fromkeys(cells)
            rows.write(json.dumps(cells) + "\n")
        rows.seek(0)
        yield _write_line(header)
        for cells in map(json.loads, rows):
            yield _write_line(write_cell(cells.get(name, ""), name) for name in header)


def _make_cells(record: DocumentRecord) -> dict[str, str]:
    """Return the text of each filled cell, by column."""
    cells = {}
    for name, value in dump_record(record).items():
        if name in ("authors", "editors"):
            cells[name] = write_list(value, lists.split_authors)
        elif name == "keywords":
            cells[name] = write_list(value, lists.split_terms)
        elif name == "fields":
            for slug, own_value in value.items():
                cells[OWN_PREFIX + slug] = write_as_text(own_value)
        elif name == "terms":
            vocabulary = record.terms[0].vocabulary
            terms = [_shorten_term(term, vocabulary) for term in value]
            cells[name] = write_list(terms, lists.split_terms)
            cells["term_vocabulary"] = vocabulary
        elif name == "compounds":
            cells[name] = json.dumps(value, ensure_ascii=False)
        else:
            cells[name] = write_as_text(value)
    if record.extra:
        cells["extra"] = json.dumps(record.extra, ensure_ascii=False)
    return cells


def _shorten_term(term: dict[str, Any], row_vocabulary: str) -> object:
    """Return the parts of the term that a cell needs: its label alone, if that says it all."""
    parts = {name: part for name, part in term.items() if name not in ("uri", "typed")}
    if parts.get("vocabulary") == row_vocabulary:
        del parts["vocabulary"]
    label = parts["term"]
    could_be_a_heading = "/" in label or "*" in label
    if len(parts) > 1 or could_be_a_heading:
        return parts
    return label


def _write_line(cells: Iterable[str]) -> str:
    line = StringIO()
    csv.writer(line).writerow(cells)
    return line.getvalue()
