"""Lists the formats that can be imported, detects a file's format and reads its records."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from catalog.errors import BadFile
from catalog.formats.documents import jsonl, sdf, single_file
from catalog.formats.documents.bibliographic import (
    bibtex,
    csl,
    dublin_core,
    endnote,
    feeds,
    marc,
    marc_text,
    marcxml,
    medline,
    mods,
    ovid,
    pubmed_xml,
    ris,
    web_of_science,
)
from catalog.formats.documents.cards import horvath, kirschner
from catalog.formats.documents.cleaning import clean_record
from catalog.formats.documents.columns import Column
from catalog.formats.documents.crystal import cif
from catalog.formats.documents.other_files import (
    describe_binary_file,
    describe_other_xml,
    describe_text_file,
)
from catalog.formats.documents.record import DocumentRecord, RecordNumber, RecordOrError
from catalog.formats.documents.sheets import (
    column_matcher,
    dspace,
    headings,
    isis,
    rows,
    table_finder,
    tagged_dumps,
)
from catalog.formats.source import Source
from catalog.formats.tables import Table


class Reader(NamedTuple):
    label: str
    recognises: Callable[[Source], bool]
    read: Callable[[Source], Iterable[RecordOrError] | Table]  # A table's columns are matched here.
    has_sorted_names: bool = False  # Whether the format says which part of a name is the surname.


# Tried in this order: binary formats, which must not be decoded, then the plainest marks.
READERS = {
    "xlsx": Reader("Workbook", table_finder.recognises_workbook, table_finder.read_sheets),
    "unimarc": Reader("UNIMARC", marc.recognises_unimarc, marc.read, True),
    "isis": Reader("CDS/ISIS", isis.recognises, isis.read),
    "marc": Reader("MARC 21", marc.recognises, marc.read, True),
    "feed": Reader("Atom or RSS", feeds.recognises, feeds.read),
    "marcxml": Reader("MARCXML", marcxml.recognises, marcxml.read, True),
    "mods": Reader("MODS", mods.recognises, mods.read, True),
    "endnotexml": Reader("EndNote XML", endnote.recognises_xml, endnote.read_xml),
    "pubmedxml": Reader("PubMed XML", pubmed_xml.recognises, pubmed_xml.read, True),
    "dc": Reader("Dublin Core", dublin_core.recognises, dublin_core.read),
    "mrk": Reader("MARC text (.mrk)", marc_text.recognises, marc_text.read, True),
    "sdf": Reader("SDF or MOL", sdf.recognises, sdf.read),
    "cif": Reader("CIF", cif.recognises, cif.read),
    "csljson": Reader("CSL-JSON", csl.recognises, csl.read, True),
    "jsonl": Reader("JSON Lines", jsonl.recognises, jsonl.read),
    "ris": Reader("RIS", ris.recognises, ris.read),
    "medline": Reader("PubMed/MEDLINE", medline.recognises, medline.read, True),
    "wos": Reader("Web of Science", web_of_science.recognises, web_of_science.read),
    "ovid": Reader("Ovid", ovid.recognises, ovid.read),
    "enw": Reader("EndNote tagged", endnote.recognises_tagged, endnote.read_tagged),
    "bibtex": Reader("BibTeX", bibtex.recognises, bibtex.read, True),
    "cards": Reader("Horvath's cards", horvath.recognises, horvath.read, True),
    "kirschner": Reader("Kirschner's cards", kirschner.recognises, kirschner.read, True),
    "tagged": Reader("Tagged dump", tagged_dumps.recognises, tagged_dumps.read),
    "csv": Reader("CSV", table_finder.recognises_text, table_finder.read_text),
}
_FORMAT_ALIASES = {
    "atom": "feed",
    "bib": "bibtex",
    "biblatex": "bibtex",
    "csl": "csljson",
    "csl-json": "csljson",
    "dspace": "csv",
    "dublincore": "dc",
    "horvath": "cards",
    "inmagic": "tagged",
    "json": "jsonl",
    "marc21": "marc",
    "mol": "sdf",
    "mrc": "marc",
    "nbib": "medline",
    "ods": "xlsx",
    "pubmed": "medline",
    "rss": "feed",
    "tsv": "csv",
    "xls": "xlsx",
}
# Other kinds of file can pass for these, so they are looked for first.
_LOOSE_FORMATS = ("dc", "csljson", "jsonl", "cards", "kirschner", "tagged", "csv")
# Their tags mean whatever the database's designer chose, so a likely name is not enough.
_DUMPS = (READERS["isis"], READERS["tagged"])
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
            matched, entries = _read_table(content, reader, source, columns or {})
        else:
            entries = list(content)
        for entry in entries:
            if isinstance(entry, DocumentRecord) and not _is_own_record(entry, reader, matched):
                clean_record(entry, reader.has_sorted_names)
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


def _read_table(
    table: Table, reader: Reader, source: Source, chosen: dict[str, str]
) -> tuple[list[Column], list[RecordOrError]]:
    table = dspace.merge_columns(table)
    header = table.header
    if reader is READERS["isis"]:
        header = header._replace(cells=isis.spell_tags_as(header.cells, chosen))
    body = list(table.rows)
    matched = column_matcher.match_columns(header, body, chosen, source.warnings.append)
    sure_fields = {column.field for column in matched if column.sure}
    if reader in _DUMPS and not sure_fields & (headings.IDENTIFYING - {"authors", "abstract"}):
        tags = ", ".join(f"“{column.heading[:40]}”" for column in matched[:12])
        reason = (
            f"The file seems to be a database's dump ({reader.label}), and none of its tags "
            f"({tags}) is known as the title. Match them on the Import page, or with "
            "--column TAG=title."
        )
        return matched, [BadFile(reason)]
    return matched, list(rows.read_rows(header, body, matched))


def _is_own_record(record: DocumentRecord, reader: Reader, columns: Sequence[Column]) -> bool:
    """Return whether the record is in Dualdex's own words, which must come back as they are."""
    if columns:
        return {"accessioned", "term_vocabulary"} <= {column.heading for column in columns}
    if reader is READERS["jsonl"]:
        return bool(record.accession)
    return bool(record.accession and record.accessioned)


def _get_reader(format_name: str, source: Source) -> Reader:
    name = format_name.lower()
    if name == "cards" and kirschner.recognises(source):
        name = "kirschner"
    name = _FORMAT_ALIASES.get(name, name)
    if name not in READERS:
        raise BadFile(f"There is no format “{format_name}”. Choose from: {', '.join(READERS)}.")
    if name in ("csv", "tagged") and describe_other_xml(source):
        raise BadFile(f"The file is XML, and cannot be read as {READERS[name].label}.")
    return READERS[name]


def _detect_reader(source: Source) -> Reader:
    if not table_finder.recognises_workbook(source) and (
        reason := describe_binary_file(source.data)
    ):
        raise BadFile(reason)
    detected = next((name for name in READERS if READERS[name].recognises(source)), "")
    if detected and detected not in _LOOSE_FORMATS:
        return READERS[detected]
    reason = describe_text_file(source)
    if not reason and detected != "dc":
        reason = describe_other_xml(source)
    if reason:
        raise BadFile(reason)
    if detected:
        return READERS[detected]
    labels = ", ".join(reader.label for reader in READERS.values())
    raise BadFile(
        f"The file is in none of the formats that can be imported ({labels}). "
        "A table needs a row of column names, such as title, authors and terms."
    )
