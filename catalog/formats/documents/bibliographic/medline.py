"""PubMed's tagged format (.nbib), in its present and its older MEDLINE layouts."""

import re
from collections.abc import Iterable, Iterator

from catalog.errors import BadFile
from catalog.formats.documents import values
from catalog.formats.documents.bibliographic.tags import (
    Tags,
    find_doi,
    format_page_range,
    move_overlong_names_to_notes,
)
from catalog.formats.documents.record import DocumentRecord, Entry
from catalog.formats.documents.subject_headings import parse_heading
from catalog.formats.source import Source

_START = re.compile(r"^[ \t]*(PMID ?- ?[0-9]|(OWN|STAT|UI) *- )", re.MULTILINE)
# A tag is padded to four columns, and the lines that continue it are indented by six.
_TAG = re.compile(r" {0,4}(?=[A-Z0-9 ]{4}-|[A-Z]{2,4} - )([A-Z][A-Z0-9]{1,3}) *-(?: |$|(?=\d))(.*)")
_NUMBERING = re.compile(r"<\d+\.? ?>|\d+[.:]?|</?pre>")
_ONCE_IN_A_RECORD = {"PMID", "UI", "TI"}
_LABELS = {
    "AD": "Author address",
    "AID": "Article identifiers",
    "LID": "Article identifiers",
    "AUID": "Author identifiers",
    "BTI": "Book title",
    "CI": "Copyright",
    "COIS": "Conflict of interest",
    "DEP": "Published online",
    "DP": "Date",
    "ED": "Editors (short form)",
    "FED": "Editors",
    "GR": "Grants",
    "IS": "ISSN",
    "JID": "NLM journal ID",
    "LA": "Language",
    "OAB": "Other abstract",
    "PB": "Publisher",
    "PHST": "Publication history",
    "PL": "Place",
    "PMC": "PMCID",
    "PT": "Other publication types",
    "RN": "Substances",
    "SO": "Source",
    "TA": "Other journal titles",
    "TT": "Original title",
}

Fields = list[tuple[str, str]]


def recognises(source: Source) -> bool:
    return bool(_START.search(source.text[:20_000]))


def read(source: Source) -> Iterator[Entry]:
    start = 0
    fields: Fields = []
    seen: set[str] = set()
    for line, block in _blocks(source.text):
        marks = _ONCE_IN_A_RECORD.intersection(tag for tag, _ in block)
        if marks & seen:
            yield read_record(fields, start)
            start, fields, seen = 0, [], set()
        start, seen = start or line, seen | marks
        fields += block
    if not fields:
        raise BadFile("There is no PubMed record here: each has a line such as “PMID- 123456”.")
    yield read_record(fields, start)


def _blocks(text: str) -> Iterator[tuple[int, Fields]]:
    """The runs of fields that begin after an empty line, or with a PMID."""
    start, after_gap = 0, False
    block: Fields = []
    for number, line in enumerate(text.replace("\ufeff", "").split("\n"), 1):
        if found := _TAG.fullmatch(line.rstrip()):
            if block and (after_gap or (found[1] == "PMID" and "PMID" in dict(block))):
                yield start, block
                block = []
            start, after_gap = start if block else number, False
            block.append((found[1], found[2]))
        elif not line.strip() or (after_gap and _NUMBERING.fullmatch(line.rstrip())):
            after_gap = True
        elif block:
            block[-1] = (block[-1][0], f"{block[-1][1]} {line.strip()}")
    if block:
        yield start, block


def read_record(fields: Fields, line: int) -> Entry:
    tags = Tags(fields)
    record = DocumentRecord(line=line, authors=list(_authors(fields)))
    tags.take_all("FAU", "AU", "CN")
    is_medline = any("medline" in name.lower() for name in tags.see("DB"))
    record.pmid = tags.take("PMID", *(["UI"] if is_medline else []), read=values.read_pmid) or ""
    if damaged := tags.see("PMID"):
        return BadFile(f"The PMID should be a number, not “{damaged[0][:40]}”.", line)
    record.title = tags.text("TI") or tags.text("BTI", "TT")
    record.abstract = values.read_paragraphs("\n".join(tags.take_all("AB") or tags.take_all("OAB")))
    record.journal = tags.text("JT", "TA", "BTI")
    record.volume, record.issue = tags.text("VI"), tags.text("IP")
    record.pages = format_page_range(tags.text("PG"))
    record.type = tags.text("PT")
    tags.date_into(record, "DP", "YR")
    identifiers = tags.see("LID", "AID", "DO")
    record.doi = find_doi(
        each.removesuffix("[doi]").strip() for each in identifiers if not each.endswith("[pii]")
    )
    tags.drop(f"{record.doi} [doi]", "LID", "AID")
    for heading in tags.take_all("MH", "OT", "KW"):
        record.terms += [term for part in heading.split(";") for term in parse_heading(part)]
    record.extra = tags.rest(_LABELS)
    move_overlong_names_to_notes(record)
    return record


def _authors(fields: Iterable[tuple[str, str]]) -> Iterator[str]:
    """Full names where there are any. Before 2002 there are only "Horvath PJ" and the like."""
    named = [(tag, values.read_text(name)) for tag, name in fields if tag in ("FAU", "AU", "CN")]
    has_full_names = any(tag == "FAU" for tag, _ in named)
    for tag, name in named:
        if name and tag != "AU":
            yield name
        elif name and not has_full_names:
            yield name if "," in name else re.sub(r" ([A-Z]{1,4}( Jr| Sr)?)$", r", \1", name)
