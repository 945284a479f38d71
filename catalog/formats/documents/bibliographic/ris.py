"""RIS, as reference managers and databases write it: `TY  - JOUR` ... `ER  -`."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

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
)
from catalog.formats.documents.record import DocumentRecord, Entry
from catalog.formats.source import Source

_START = re.compile(r"^[ \t]*TY[ \t\xa0]*-[ \t\xa0]*[A-Za-z]*[ A-Za-z]*\s*$", re.MULTILINE)
_TAG = re.compile(r"([A-Z][A-Z0-9]|PMID|DOI)( {2,}|\t| ?)-(.*)")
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
}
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
    line: int = 0
    fields: list[tuple[str, list[str]]] = field(default_factory=list)

    def has(self, *tags: str) -> bool:
        return any(tag in tags for tag, _ in self.fields)


def recognises(source: Source) -> bool:
    return bool(_START.search(source.text[:20_000]))


def read(source: Source) -> Iterator[Entry]:
    if not _START.search(source.text):
        raise BadFile("There is no RIS record here: each begins with a line such as “TY  - JOUR”.")
    # Tags that are outside any record gather in `before`, in case they belong to the next.
    before, block, is_open = _Block(), _Block(), False
    for number, tag, value in _lines(source.text):
        if tag == "ER":
            if is_open or block.has(*_TITLES, "AU", "A1"):
                yield from _entries(before, block)
            before, block, is_open = _Block(), _Block(), False
        elif tag == "TY":
            if is_open:
                yield from _entries(before, block, "The record has no ER line to end it.")
            before = _Block() if is_open else block
            block, is_open = _Block(number, [(tag, [value])]), True
        elif tag:
            block.line = block.line or number
            block.fields.append((tag, [value]))
        elif block.fields:
            block.fields[-1][1].append(value)
    yield from _unmarked(before if is_open else block)
    if is_open:
        yield BadFile("The record has no ER line to end it: the file may be cut short.", block.line)


def _lines(text: str) -> Iterator[tuple[int, str, str]]:
    """Each line's number, tag and value; the tag is empty where a line continues another."""
    # "UV-visible" starts no field, unless the file spaces its tags like that.
    gaps = {found[1] for found in re.finditer(r"(?m)^[ \t]*TY( ?)-", text)}
    for number, line in enumerate(text.split("\n"), 1):
        line = line.replace("\ufeff", "").replace("\xa0", " ").strip()
        found = _TAG.fullmatch(line)
        if re.fullmatch(r"ER\s*-?", line):
            yield number, "ER", ""
        elif found and (found[2] not in ("", " ") or found[2] in gaps or len(found[1]) > 2):
            yield number, found[1], found[3].strip()
        elif line and not re.fullmatch(r"Record #\d+ of \d+", line):
            yield number, "", line


def _entries(before: _Block, block: _Block, *warnings: str) -> Iterator[Entry]:
    if before.has(*_TITLES) and not block.has(*_TITLES):  # Tags in alphabetical order.
        block = _Block(before.line, before.fields + block.fields)
    else:
        yield from _unmarked(before)
    record = DocumentRecord(line=block.line, warnings=list(warnings))
    try:
        _fill(record, Tags(_values(block)))
        yield record
    except BadFile as fault:
        yield BadFile(fault.reason, block.line)


def _unmarked(stray: _Block) -> Iterator[BadFile]:
    if stray.has(*_TITLES) and len(stray.fields) > 2:
        yield BadFile("The record has no TY line to begin it, and no ER to end it.", stray.line)


def _values(block: _Block) -> Iterator[tuple[str, str]]:
    for tag, lines in block.fields:
        if tag in _LISTS:
            yield from ((tag, line) for line in lines)
        elif tag != "N1" and max(map(len, lines)) <= _WIDEST_WRAP:
            yield tag, re.sub(r"(?<![.:?!])\n", " ", "\n".join(lines))
        else:
            yield tag, "\n".join(lines)


def _fill(record: DocumentRecord, tags: Tags) -> None:
    code = tags.text("TY")
    if not tags.rest({}):
        raise BadFile("The record is empty.")
    record.type = document_types.read_ris_type(code)
    record.title = tags.text(*_TITLES) or tags.text("BT")
    record.authors = [name.rstrip(" ,") for name in _divided(tags.take_all("AU", "A1"))]
    record.abstract = values.read_paragraphs("\n".join(tags.take_all("AB") or tags.take_all("N2")))
    tags.drop(
        next((n for n in tags.see("N2") if values.read_paragraphs(n) == record.abstract), ""), "N2"
    )
    record.journal = tags.text("JF", "T2", "JO", "BT", "JA", "J2", "J1")
    record.volume, record.issue = tags.text("VL"), tags.text("IS")
    record.pages = format_page_range(tags.text("SP"), tags.text("EP"))
    tags.date_into(record, "PY", "Y1", "DA", "YR")
    _identify(record, tags)

    notes = [note for note in tags.see("N1") if own_notes.is_own(note)]
    own_notes.restore(record, notes, _divided(tags.take_all("KW")))
    for value in (*notes, own_notes.SOURCE, record.accession) if notes else ():
        tags.drop(value, "N1", "DB", "AN", "ID")
    if not notes:
        remove_html(record)
    is_book = record.type in (document_types.BOOK.label, document_types.CHAPTER.label)
    record.extra = tags.rest(_LABELS | {"SN": "ISBN"} if is_book else _LABELS)
    move_overlong_names_to_notes(record)


def _divided(lines: list[str]) -> list[str]:
    return [item for line in lines for item in values.read_text_list(re.split(r"(?<!&amp);", line))]


def _identify(record: DocumentRecord, tags: Tags) -> None:
    links = tags.see("UR", "L2", "L3", "LK")
    record.doi = tags.take("DO", "DOI", "DI", read=values.read_doi) or find_doi(
        tags.see("M3", "N1") + links
    )
    # Each database has its own tag for the PMID, and the others use that tag for something else.
    source = " ".join(tags.see("DB", "DP")).lower()
    places = ["PMID", "PM"]
    if "scopus" in source:
        places.append("C2")
    elif "embase" in source:
        places.append("C5")
    elif re.search(r"pubmed(?! central)|\bnlm\b|medline", source) and "proquest" not in source:
        places += ["AN", "ID"] if "ovid" in source else ["AN"]
    record.pmid = tags.take(*places, read=values.read_pmid) or find_pmid(
        tags.see("N1", "AN") + links
    )
    tags.drop(f"PMID: {record.pmid}", "N1")
    record.url = tags.text("UR")


def write(records: Iterable[DocumentRecord], warn: Callable[[str], None]) -> Iterator[str]:
    for record in own_notes.warning_of_losses(records, _WRITTEN_EXTRAS, warn):
        lines = (f"{tag}  - {value}\n" for tag, value in _fields(record) if value)
        yield "".join(lines) + "ER  - \n\n"


def _fields(record: DocumentRecord) -> Iterator[tuple[str, object]]:
    yield "TY", document_types.get_document_type(record).ris[0]
    yield "TI", record.title
    yield from (("AU", name) for name in record.authors)
    yield "PY", record.year
    if record.year and record.month:
        yield "DA", f"{record.year}/{record.month:02}//"
    span = re.fullmatch(r"(\w+)-(?!\1$)(\w+)", record.pages)
    yield from (("T2", record.journal), ("VL", record.volume), ("IS", record.issue))
    yield from (("SP", span[1]), ("EP", span[2])) if span else [("SP", record.pages)]
    yield "AB", re.sub(r"\n+", "\n", values.read_paragraphs(record.abstract))
    yield from (("KW", keyword) for keyword in own_notes.keywords_of(record))
    yield from (("DO", record.doi), ("UR", record.url))
    for label, value in own_notes.extras_of(record, _WRITTEN_EXTRAS):
        yield _WRITTEN_EXTRAS[label], value
    if record.pmid:
        yield "N1", f"PMID: {record.pmid}"
    yield from (("N1", note) for note in own_notes.notes_of(record))
    yield from (("AN", record.accession), ("DB", own_notes.SOURCE))
