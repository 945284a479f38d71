"""Reads and writes RIS, the format of reference managers: `TY  - JOUR` ... `ER  -`."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from catalog import names
from catalog.errors import BadFile
from catalog.formats.documents import values
from catalog.formats.documents.bibliographic import document_types, own_notes
from catalog.formats.documents.bibliographic.markup import remove_html
from catalog.formats.documents.bibliographic.tags import (
    Tags,
    find_doi,
    find_pmid,
    format_page_range,
    move_overlong_names_to_notes,
    split_page_range,
)
from catalog.formats.documents.record import DocumentRecord, RecordOrError
from catalog.formats.source import Source

_START = re.compile(r"^[ \t]*TY[ \t\xa0]*-[ \t\xa0]*[A-Za-z]*[ A-Za-z]*\s*$", re.MULTILINE)
_TAG = re.compile(r"(?P<tag>[A-Z][A-Z0-9]|PMID|DOI)(?P<gap> {2,}|\t| ?)-(?P<value>.*)")
_TITLES = ("TI", "T1", "CT")
_LISTS = {"KW", "AU", "A1", "UR"}
_WIDEST_WRAP = 100
_WRITTEN_EXTRAS = {
    "Editors": "A2",
    "Series": "T3",
    "Edition": "ET",
    "Publisher": "PB",
    "Place": "CY",
    "ISSN": "SN",
    "ISBN": "SN",
    "Language": "LA",
    "Author address": "AD",
    "Notes": "N1",
    "Call number": "CN",
}
_WITH_SERIES_IN_T2 = (document_types.BOOK, document_types.REPORT)
_DATE_FOR_EDITION = re.compile(r"[12]\d{3}(/\d\d/\d\d|\d{4})")  # From PubMed, through EndNote.
_LABELS = (
    {tag: label for label, tag in _WRITTEN_EXTRAS.items()}
    | {"ED": "Editors", "PU": "Publisher", "PI": "Place", "PP": "Place", "SN": "ISSN"}
    | {"AN": "Number in source", "ID": "Reference ID", "DB": "Database", "DP": "Database provider"}
    | {"M3": "Type of work", "C7": "Article number", "ST": "Short title", "TT": "Translated title"}
    | {"Y2": "Access date", "N2": "Other abstract", "CN": "Call number", "DO": "DOI as given"}
    | dict.fromkeys(("PY", "Y1", "DA"), "Date")
    | dict.fromkeys(("A3", "A4"), "Other contributors")
    | dict.fromkeys(("UR", "L1", "L2", "L4", "LK"), "Links")
    | dict.fromkeys(("JF", "JO", "JA", "J1", "J2", "J9", "JI", "T2"), "Other journal titles")
)


@dataclass
class _Block:
    """A run of fields, each a tag with the lines of its value."""

    line: int = 0
    fields: list[tuple[str, list[str]]] = field(default_factory=list)

    def has(self, *tags: str) -> bool:
        return any(tag in tags for tag, _ in self.fields)


def recognises(source: Source) -> bool:
    return bool(_START.search(source.text[:20_000]))


def read(source: Source) -> Iterator[RecordOrError]:
    if not _START.search(source.text):
        raise BadFile("There is no RIS record here: each begins with a line such as “TY  - JOUR”.")
    # Tags that are outside any record gather in `before`, in case they belong to the next.
    before = _Block()
    block = _Block()
    is_open = False
    for number, tag, value in _split_lines(source.text):
        if tag == "ER":
            if is_open or block.has(*_TITLES, "AU", "A1"):
                yield from _read_block(before, block)
            before = _Block()
            block = _Block()
            is_open = False
        elif tag == "TY":
            if is_open:
                yield from _read_block(before, block, "The record has no ER line to end it.")
                before = _Block()
            else:
                before = block
            block = _Block(number, [(tag, [value])])
            is_open = True
        elif tag:
            block.line = block.line or number
            block.fields.append((tag, [value]))
        elif block.fields:
            _, last_lines = block.fields[-1]
            last_lines.append(value)
    if is_open:
        yield from _report_stray_record(before)
        yield BadFile("The record has no ER line to end it: the file may be cut short.", block.line)
    else:
        yield from _report_stray_record(block)


def _split_lines(text: str) -> Iterator[tuple[int, str, str]]:
    """Yield each line's number, tag and value. The tag is empty where a line continues another."""
    # "UV-visible" starts no field, unless the file spaces its TY tags like that.
    unused_gaps = {"", " "} - set(re.findall(r"(?m)^[ \t]*TY( ?)-", text))
    for number, line in enumerate(text.split("\n"), 1):
        line = line.replace("\ufeff", "").replace("\xa0", " ").strip()
        match = _TAG.fullmatch(line)
        if re.fullmatch(r"ER\s*-?", line):
            yield number, "ER", ""
        elif match and (match["gap"] not in unused_gaps or len(match["tag"]) > 2):
            yield number, match["tag"], match["value"].strip()
        elif line and not re.fullmatch(r"Record #\d+ of \d+", line):
            yield number, "", line


def _read_block(before: _Block, block: _Block, *warnings: str) -> Iterator[RecordOrError]:
    if before.has(*_TITLES) and not block.has(*_TITLES):  # Tags in alphabetical order.
        block = _Block(before.line, before.fields + block.fields)
    else:
        yield from _report_stray_record(before)
    yield read_record(_join_lines(block), block.line, warnings)


def read_record(
    fields: Iterable[tuple[str, str]], line: int, warnings: Iterable[str] = ()
) -> RecordOrError:
    """Return the record that these RIS fields describe, or what is wrong with them."""
    record = DocumentRecord(line=line, warnings=list(warnings))
    try:
        _fill_record(record, Tags(fields))
    except BadFile as fault:
        return BadFile(fault.reason, line)
    return record


def _report_stray_record(stray: _Block) -> Iterator[BadFile]:
    if stray.has(*_TITLES) and len(stray.fields) > 2:
        yield BadFile("The record has no TY line to begin it, and no ER to end it.", stray.line)


def _join_lines(block: _Block) -> Iterator[tuple[str, str]]:
    """Yield each tag and value, with wrapped lines joined. In a list, each line is a value."""
    for tag, lines in block.fields:
        if tag in _LISTS:
            for line in lines:
                yield tag, line
        elif tag != "N1" and max(map(len, lines)) <= _WIDEST_WRAP:
            yield tag, re.sub(r"(?<![.:?!])\n", " ", "\n".join(lines))
        else:
            yield tag, "\n".join(lines)


def _fill_record(record: DocumentRecord, tags: Tags) -> None:
    code = tags.text("TY")
    if not tags.rest({}):
        raise BadFile("The record is empty.")
    record.type = document_types.read_ris_type(code)
    record.title = tags.text(*_TITLES) or tags.text("BT")
    record.authors = [name.rstrip(" ,") for name in _split_items(tags.take_all("AU", "A1"))]
    record.abstract = _take_abstract(tags)
    notes = [note for note in tags.see("N1") if own_notes.is_own_note(note)]
    is_in_series = document_types.find_type(record.type) in _WITH_SERIES_IN_T2
    series = tags.text("T2") if is_in_series and not notes else ""
    record.journal = tags.text("JF", "T2", "JO", "BT")
    if not notes:
        record.journal = record.journal or tags.text("JA", "J2", "J1")
    record.volume = tags.text("VL")
    record.issue = tags.text("IS")
    record.pages = format_page_range(tags.text("SP"), tags.text("EP"))
    tags.date_into(record, "PY", "Y1", "DA", "YR")
    _read_identifiers(record, tags)

    own_notes.restore(record, notes, _split_items(tags.take_all("KW")))
    if notes:
        for value in (*notes, own_notes.SOURCE, record.accession):
            tags.drop(value, "N1", "DB", "AN", "ID")
        for tag, value in _write_noted_fields(record):
            tags.drop(value, tag)
        for number in f"{record.isbn}; {record.issn}".split("; "):
            tags.drop(number, "SN")
    else:
        remove_html(record)
        _read_publication(record, tags, series)
    labels = _LABELS
    if record.type in (document_types.BOOK.label, document_types.CHAPTER.label):
        labels = _LABELS | {"SN": "ISBN"}
    record.extra = tags.rest(labels)
    own_notes.fill_fields(record, notes)
    if not notes:
        _correct_publication(record)
    move_overlong_names_to_notes(record)


def _read_publication(record: DocumentRecord, tags: Tags, series: str) -> None:
    """Fill the fields whose tags depend on the type. `extra` still gets the values."""
    record.series = series
    document_type = document_types.find_type(record.type)
    if document_type == document_types.REPORT and not tags.see("SN"):
        record.report_number = values.read_text("; ".join(tags.see("M1"))) or record.issue
    if tags.see("M3") and not find_doi(tags.see("M3")):
        record.other_types = _split_items(tags.see("M3"))
    if "Retracted Publication" in "\n".join(tags.see("N1")).split("\n"):
        record.retracted = True  # EndNote lists PubMed's types among the notes.


def _correct_publication(record: DocumentRecord) -> None:
    """Empty the fields whose tags held something else. The values stay in `extra`."""
    if _DATE_FOR_EDITION.fullmatch(record.edition):
        record.edition = ""
    if record.type in (document_types.PATENT.label, document_types.THESIS.label):
        record.editors = []  # A2 is the assignee or the supervisor.


def _take_abstract(tags: Tags) -> str:
    paragraphs = tags.take_all("AB") or tags.take_all("N2")
    abstract = values.read_paragraphs("\n".join(paragraphs))
    for other_abstract in tags.see("N2"):
        if values.read_paragraphs(other_abstract) == abstract:
            tags.drop(other_abstract, "N2")
            break
    return abstract


def _split_items(lines: list[str]) -> list[str]:
    items = []
    for line in lines:
        items += values.read_text_list(re.split(r"(?<!&amp);", line))
    return items


def _read_identifiers(record: DocumentRecord, tags: Tags) -> None:
    links = tags.see("UR", "L2", "L3", "LK")
    doi = tags.take_doi(record, "DO", "DOI", "DI")
    record.doi = doi or find_doi(tags.see("M3", "N1") + links)
    pmid = tags.take(*_list_pmid_tags(tags), read=values.read_pmid)
    record.pmid = pmid or find_pmid(tags.see("N1", "AN") + links)
    tags.drop(f"PMID: {record.pmid}", "N1")
    record.url = tags.text("UR")


def _list_pmid_tags(tags: Tags) -> list[str]:
    """Return where the PMID may be. Each database has a tag for it that others use differently."""
    database = " ".join(tags.see("DB", "DP")).lower()
    pmid_tags = ["PMID", "PM"]
    if "scopus" in database:
        pmid_tags.append("C2")
    elif "embase" in database:
        pmid_tags.append("C5")
    elif re.search(r"pubmed(?! central)|\bnlm\b|medline", database) and "proquest" not in database:
        pmid_tags.append("AN")
        if "ovid" in database:
            pmid_tags.append("ID")
    return pmid_tags


def write(records: Iterable[DocumentRecord], warn: Callable[[str], None]) -> Iterator[str]:
    for record in own_notes.warn_of_lost_extras(records, _WRITTEN_EXTRAS, warn):
        lines = [f"{tag}  - {value}\n" for tag, value in _write_fields(record) if value]
        yield "".join(lines) + "ER  - \n\n"


def _write_fields(record: DocumentRecord) -> Iterator[tuple[str, object]]:
    yield "TY", document_types.get_document_type(record).ris[0]
    yield "TI", record.title
    for author in record.authors:
        yield "AU", names.invert_name(author)
    yield "PY", record.year
    if record.year and record.month:
        yield "DA", f"{record.year}/{record.month:02}//"
    yield "T2", record.journal
    yield "VL", record.volume
    yield "IS", record.issue
    yield from zip(("SP", "EP"), split_page_range(record.pages), strict=True)
    yield "AB", re.sub(r"\n+", "\n", values.read_paragraphs(record.abstract))
    for keyword in own_notes.list_keywords(record):
        yield "KW", keyword
    yield "DO", record.doi
    yield "UR", record.url
    for label, value in own_notes.list_values(record, _WRITTEN_EXTRAS):
        yield _WRITTEN_EXTRAS[label], value
    yield from _write_noted_fields(record)
    if record.pmid:
        yield "N1", f"PMID: {record.pmid}"
    for note in own_notes.write_notes(record):
        yield "N1", note
    yield "AN", record.accession
    yield "DB", own_notes.SOURCE


def _write_noted_fields(record: DocumentRecord) -> Iterator[tuple[str, str]]:
    """Yield, for other programs, what comes back to Dualdex in its own notes."""
    is_numbered = document_types.get_document_type(record) in document_types.NUMBERED
    yield "SN" if is_numbered else "M1", record.report_number
    yield "J2", record.journal_abbreviation
    yield "M3", "; ".join(record.other_types)
