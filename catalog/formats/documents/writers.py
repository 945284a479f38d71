"""The formats that documents can be exported in."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from catalog.formats.documents import jsonl
from catalog.formats.documents.bibliographic import bibtex, csl, marcxml, ris
from catalog.formats.documents.cards import writer
from catalog.formats.documents.record import DocumentRecord
from catalog.formats.documents.sheets import writing as sheets


class Writer(NamedTuple):
    label: str
    extension: str  # With no dot.
    media_type: str
    # Yields the file piece by piece, and tells the callable of whatever the format cannot hold.
    write: Callable[[Iterable[DocumentRecord], Callable[[str], None]], Iterator[str]]


DEFAULT_FORMAT = "jsonl"
FORMAT_ALIASES = {"csl": "csljson", "csl-json": "csljson"}
WRITERS: dict[str, Writer] = {
    "jsonl": Writer("JSON Lines", "jsonl", "application/jsonl", jsonl.write),
    "csv": Writer("CSV", "csv", "text/csv", sheets.write),
    "ris": Writer("RIS", "ris", "application/x-research-info-systems", ris.write),
    "bibtex": Writer("BibTeX", "bib", "application/x-bibtex", bibtex.write),
    "marcxml": Writer("MARCXML", "xml", "application/marcxml+xml", marcxml.write),
    "csljson": Writer("CSL-JSON", "csl.json", "application/vnd.citationstyles.csl+json", csl.write),
    "cards": Writer("80-column cards", "cards", "text/plain", writer.write),
}
