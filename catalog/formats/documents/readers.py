"""Lists the formats that can be imported, detects a file's format and reads its records."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from catalog.errors import BadFile
from catalog.formats.documents import jsonl, sdf, single_file
from catalog.formats.documents.bibliographic import bibtex, marc, marcxml, medline, pubmed_xml, ris
from catalog.formats.documents.cards import horvath, kirschner
from catalog.formats.documents.columns import Column
from catalog.formats.documents.crystal import cif
from catalog.formats.documents.record import RecordNumber, RecordOrError
from catalog.formats.documents.sheets import column_matcher, rows, table_finder
from catalog.formats.source import Source
from catalog.formats.tables import Table


class Reader(NamedTuple):
    label: str
    recognises: Callable[[Source], bool]
    read: Callable[[Source], Iterable[RecordOrError] | Table]  # A table's columns are matched here.


# Tried in this order: binary formats, which must not be decoded, then the plainest marks.
READERS = {
    "xlsx": Reader("Workbook", table_finder.recognises_workbook, table_finder.read_sheets),
    "marc": Reader("MARC 21", marc.recognises, marc.read),
    "marcxml": Reader("MARCXML", marcxml.recognises, marcxml.read),
    "pubmedxml": Reader("PubMed XML", pubmed_xml.recognises, pubmed_xml.read),
    "sdf": Reader("SDF or MOL", sdf.recognises, sdf.read),
    "cif": Reader("CIF", cif.recognises, cif.read),
    "jsonl": Reader("JSON Lines", jsonl.recognises, jsonl.read),
    "ris": Reader("RIS", ris.recognises, ris.read),
    "medline": Reader("PubMed/MEDLINE", medline.recognises, medline.read),
    "bibtex": Reader("BibTeX", bibtex.recognises, bibtex.read),
    "cards": Reader("Horvath's cards", horvath.recognises, horvath.read),
    "kirschner": Reader("Kirschner's cards", kirschner.recognises, kirschner.read),
    "csv": Reader("CSV", table_finder.recognises_text, table_finder.read_text),
}
_FORMAT_ALIASES = {
    "bib": "bibtex",
    "biblatex": "bibtex",
    "horvath": "cards",
    "json": "jsonl",
    "marc21": "marc",
    "mol": "sdf",
    "mrc": "marc",
    "nbib": "medline",
    "ods": "xlsx",
    "pubmed": "medline",
    "tsv": "csv",
}
# Byte-order marks, white space and padding, in any encoding.
_BLANK_BYTES = b"\xef\xbb\xbf\xff\xfe\x00\x1a \t\r\n"


class DocumentFile(NamedTuple):
    name: str
    entries: list[RecordOrError]
    read_as: str = ""  # The format and the encoding, for the summary.
    columns: Sequence[Column] = ()  # Of a table; other formats have none.
    warnings: Sequence[str] = ()  # About the file as a whole.


def read_documents(
    name: str,
    data: bytes,
    format_name: str | None = None,
    encoding: str | None = None,
    columns: dict[str, str] | None = None,
) -> DocumentFile:
    """Read a file's records. The content decides the format; the name serves only in messages.

    `columns` overrides the guess for a table: from a `Column.heading` to one of
    `columns.MATCHABLE_FIELDS`, or to "" for a column that is only kept as a note.
    """
    if single_file.is_pdf(data) and (format_name or "pdf").lower() == "pdf":
        return DocumentFile(name, [single_file.read(name, data)], "PDF")
    if (format_name or "").lower() == "pdf":
        raise BadFile(f"{name}: The file is not a PDF.")
    source = Source(data, encoding)
    matched: Sequence[Column] = ()
    try:
        if not data.strip(_BLANK_BYTES):
            raise BadFile("The file is empty.")
        reader = _get_reader(format_name, source) if format_name else _detect_reader(source)
        content = reader.read(source)
        if isinstance(content, Table):
            body = list(content.rows)
            warn = source.warnings.append
            matched = column_matcher.match_columns(content.header, body, columns or {}, warn)
            entries = list(rows.read_rows(content.header, body, matched))
        else:
            entries = list(content)
    except BadFile as fault:
        raise BadFile(f"{describe_location(name, fault.line)}: {fault.reason}") from fault
    read_as = ", ".join(filter(None, (reader.label, source.encoding_used)))
    return DocumentFile(name, entries, read_as, matched, source.warnings)


def describe_location(file_name: str, line: int | None) -> str:
    """Return how a message names a place in a file, such as "refs.ris, line 12"."""
    if not line:
        return file_name
    if isinstance(line, RecordNumber):
        return f"{file_name}, record {line}"
    return f"{file_name}, line {line}"


def _get_reader(format_name: str, source: Source) -> Reader:
    name = format_name.lower()
    if name == "cards" and kirschner.recognises(source):
        name = "kirschner"
    name = _FORMAT_ALIASES.get(name, name)
    if name not in READERS:
        raise BadFile(f"There is no format “{format_name}”. Choose from: {', '.join(READERS)}.")
    return READERS[name]


def _detect_reader(source: Source) -> Reader:
    for reader in READERS.values():
        if reader.recognises(source):
            return reader
    labels = ", ".join(reader.label for reader in READERS.values())
    raise BadFile(
        f"The file is in none of the formats that can be imported ({labels}). "
        "A table needs a row of column names, such as title, authors and terms."
    )
