"""Reads PubMed's tagged format (.nbib), in its present and its older MEDLINE layouts."""

import re
from collections.abc import Iterator

from catalog import names
from catalog.errors import BadFile
from catalog.formats.documents import values
from catalog.formats.documents.bibliographic import ovid
from catalog.formats.documents.bibliographic.tags import (
    Tags,
    find_doi,
    format_page_range,
    move_overlong_names_to_notes,
)
from catalog.formats.documents.kept_values import fill_from_extra
from catalog.formats.documents.record import DocumentRecord, RecordOrError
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

# What follows the surname in an AU field. Any other spelling is stored as it is.
_SHORT_FORENAMES = re.compile(r"[A-Z]+( Jr| Sr)?")

Fields = list[tuple[str, str]]


def recognises(source: Source) -> bool:
    return bool(_START.search(source.text[:20_000]))


def read(source: Source) -> Iterator[RecordOrError]:
    """Yield the records. A block begins a new one if it repeats a tag that a record has once."""
    first_line = 0
    fields: Fields = []
    seen_tags: set[str] = set()
    for line, block in _split_blocks(source.text):
        unique_tags = _ONCE_IN_A_RECORD.intersection(tag for tag, _ in block)
        if unique_tags & seen_tags:
            yield read_record(fields, first_line)
            fields = []
            seen_tags = set()
        if not fields:
            first_line = line
        seen_tags |= unique_tags
        fields += block
    if not fields:
        raise BadFile("There is no PubMed record here: each has a line such as “PMID- 123456”.")
    yield read_record(fields, first_line)


def _split_blocks(text: str) -> Iterator[tuple[int, Fields]]:
    """Yield, with its line, each run of fields that begins after an empty line or with a PMID."""
    first_line = 0
    is_after_gap = False
    block: Fields = []
    for number, line in enumerate(text.replace("\ufeff", "").split("\n"), 1):
        line = line.rstrip()
        if match := _TAG.fullmatch(line):
            tag, value = match.groups()
            is_second_pmid = tag == "PMID" and "PMID" in dict(block)
            if block and (is_after_gap or is_second_pmid):
                yield first_line, block
                block = []
            if not block:
                first_line = number
            is_after_gap = False
            block.append((tag, value))
        elif not line or (is_after_gap and _NUMBERING.fullmatch(line)):
            is_after_gap = True
        elif block:
            tag, value = block[-1]
            block[-1] = (tag, f"{value} {line.strip()}")
    if block:
        yield first_line, block


def read_record(fields: Fields, line: int) -> RecordOrError:
    """Return the record that these MEDLINE fields describe, or what is wrong with them."""
    tags = Tags(fields)
    record = DocumentRecord(line=line, authors=_read_authors(fields))
    tags.take_all("FAU", "AU", "CN")

    pmid_tags = ["PMID"]
    if any("medline" in database.lower() for database in tags.see("DB")):
        pmid_tags.append("UI")
    record.pmid = tags.take(*pmid_tags, read=values.read_pmid) or ""
    if bad_pmids := tags.see("PMID"):
        record.warnings.append(values.describe_kept_value("The PMID", bad_pmids[0]))

    record.title = tags.text("TI") or tags.text("BTI", "TT")
    paragraphs = tags.take_all("AB") or tags.take_all("OAB")
    record.abstract = values.read_paragraphs("\n".join(paragraphs))
    if tags.see("JT"):
        record.journal_abbreviation = values.read_text("".join(tags.see("TA")[:1]))
    record.journal = tags.text("JT", "TA", "BTI")
    record.volume = tags.text("VI")
    record.issue = tags.text("IP")
    record.pages = format_page_range(tags.text("PG"))
    record.type = tags.text("PT")
    tags.date_into(record, "DP", "YR")
    record.doi = _take_doi(tags)
    _read_publication(record, tags)
    for headings in tags.take_all("MH", "OT", "KW"):
        for heading in headings.split(";"):
            record.terms += parse_heading(heading)
    record.extra = tags.rest(_LABELS)
    fill_from_extra(record)
    move_overlong_names_to_notes(record)
    return record


def _read_publication(record: DocumentRecord, tags: Tags) -> None:
    keywords = values.read_text_list(";".join(tags.see("OT", "KW")))
    record.keywords = list(dict.fromkeys(keyword.lstrip("*") for keyword in keywords))
    record.series = values.read_text("; ".join(tags.see("CTI")))
    record.edition = values.read_text("; ".join(tags.see("EN")))
    if not record.journal and tags.see("UI") and tags.see("SO"):  # As Ovid writes it.
        parts = ovid.split_source(tags.see("SO")[0])
        for name in ("journal", "volume", "issue", "pages"):
            setattr(record, name, getattr(record, name) or parts.get(name, ""))
        if not record.year:
            Tags([("SO", parts.get("date", ""))]).date_into(record, "SO")


def _take_doi(tags: Tags) -> str:
    candidates = []
    for identifier in tags.see("LID", "AID", "DO"):
        if not identifier.endswith("[pii]"):
            candidates.append(identifier.removesuffix("[doi]").strip())
    doi = find_doi(candidates)
    tags.drop(f"{doi} [doi]", "LID", "AID")
    return doi


def _read_authors(fields: Fields) -> list[str]:
    """Return full names where there are any. Before 2002 there are only "Horvath PJ" and such."""
    has_full_names = any(tag == "FAU" for tag, _ in fields)
    authors = []
    for tag, value in fields:
        if tag in ("FAU", "CN"):
            authors.append(values.read_text(value))
        elif tag == "AU" and not has_full_names:
            authors.append(_invert_short_name(values.read_text(value)))
    return [author for author in authors if author]


def _invert_short_name(name: str) -> str:
    """Return "Horvath, PJ" for "Horvath PJ"."""
    if names.is_inverted(name):
        return name
    parts = names.split_words(name.split(), is_short_form=True)
    forenames = " ".join(parts.given + parts.suffixes)
    if parts.ends_with_initials and _SHORT_FORENAMES.fullmatch(forenames):
        return names.join_inverted(" ".join(parts.family), forenames)
    return name
