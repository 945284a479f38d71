"""From the fields of a MARC 21 bibliographic record, however it was packed, to a document."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.errors import BadFile
from catalog.formats.documents import values
from catalog.formats.documents.bibliographic import document_types, own_notes
from catalog.formats.documents.bibliographic.tags import (
    Tags,
    find_doi,
    find_pmid,
    format_page_range,
)
from catalog.formats.documents.record import DocumentRecord, Entry, TermRecord

_SUBJECTS = ("600", "610", "611", "630", "650", "651", "690")
_NOT_BIBLIOGRAPHIC = {"z": "an authority", "w": "a classification"} | dict.fromkeys(
    "uvxy", "a holdings"
)
# By the type of record, which is position 6 of the leader; for text, by position 7 as well.
_TYPES = (
    {
        "am": document_types.BOOK.label,
        "aa": document_types.CHAPTER.label,
        "ab": document_types.ARTICLE.label,
        "as": "Serial",
    }
    | {"c": "Score", "e": "Map", "g": "Video Recording", "m": "Software", "t": "Unpublished"}
    | dict.fromkeys("ij", "Sound Recording")
)
# The kept fields that other formats have a place for too.
EXTRAS = {
    "ISBN": ("020", "a"),
    "ISSN": ("022", "a"),
    "Edition": ("250", "a"),
    "Place": ("264", "a"),
    "Publisher": ("264", "b"),
    "Series": ("490", "a"),
    "Notes": ("500", "a"),
}
_ABBREVIATION = re.compile(r"(\b[^\W\d_]|\b(Jr|Sr|Inc|Co|Ltd|etc|ed|Dept|Bros)|\.)\.$")


class MarcField(NamedTuple):
    tag: str
    indicators: str
    subfields: list[tuple[str, str]]  # A control field has one, with no code.


def read_record(leader: str, fields: list[MarcField], line: int) -> Entry:
    if other := _NOT_BIBLIOGRAPHIC.get(leader[6:7]):
        return BadFile(f"This is {other} record, which describes no document.", line)
    if not fields:
        return BadFile("The record is empty.", line)
    try:
        return _Reader(leader, fields).record(line)
    except BadFile as fault:
        return BadFile(fault.reason, line)


class _Reader:
    """Notes which subfields it has used, so that a field with any others is kept whole."""

    def __init__(self, leader: str, fields: list[MarcField]) -> None:
        self._leader, self._fields = leader, fields
        self._used: set[tuple[int, str]] = set()
        notes = (self._peek(field, "a") for field in self._tagged("590"))
        self._own_notes = list(filter(own_notes.is_own, notes))

    def record(self, line: int) -> DocumentRecord:
        record = DocumentRecord(line=line, title=self._title(), authors=self._authors())
        record.type = _TYPES.get(self._leader[6:8]) or _TYPES.get(self._leader[6:7], "")
        record.abstract = "\n".join(self._take(field, "ab") for field in self._tagged("520"))
        record.coden = self._first("030", "a")
        self._date(record)
        self._host(record)
        self._identify(record)
        keywords = [text for field in self._tagged("653") for text in self._each(field, "a")]
        subjects = [term for field in self._tagged(*_SUBJECTS) for term in self._subject(field)]
        own_notes.restore(record, self._own_notes, map(self._bare, keywords))
        known = {term.term for term in record.terms} if self._own_notes else set()
        record.terms += [term for term in subjects if term.term not in known]
        record.extra = Tags(self._rest()).rest({})
        return record

    def _title(self) -> str:
        title = ""
        for field in self._tagged("245")[:1]:
            self._each(field, "abnp")
            for code, text in field.subfields:
                if code in tuple("abnp") and title:
                    joint = "" if title[-1] in ":;=.," else " :" if code == "b" else "."
                    title += f"{joint} {text}"
                elif code in tuple("abnp"):
                    title = values.read_text(text)
        return self._bare(values.read_text(title))

    def _authors(self) -> list[str]:
        # An added entry with a title names a related work, and not an author of this one.
        named = [f for f in self._tagged("100", "110", "700", "720") if not self._peek(f, "t")]
        names = [
            self._bare(self._take(field, "ab"))
            for field in named or self._tagged("111", "710", "711")
        ]
        return list(filter(None, names if self._own_notes else dict.fromkeys(names)))

    def _date(self, record: DocumentRecord) -> None:
        fixed = "".join(field.subfields[0][1] for field in self._tagged("008")[:1]).ljust(15)
        imprint = " ".join(self._peek(field, "c") for field in self._tagged("260", "264"))
        if year := re.search(r"(?<![0-9])[12][0-9]{3}(?![0-9])", f"{fixed[7:11]} {imprint}"):
            record.year = int(year[0])
        if fixed[6] == "e" and re.fullmatch("0[1-9]|1[0-2]", fixed[11:13]):
            record.month = int(fixed[11:13])

    def _host(self, record: DocumentRecord) -> None:
        for field in self._tagged("773")[:1]:
            title = self._take(field, "t") or self._take(field, "p")
            record.journal = title if self._own_notes else title.rstrip(" ,;:-")
            record.coden = record.coden or self._take(field, "y")
            place = ", ".join(
                self._each(field, "g") if self._own_notes else [self._peek(field, "g")]
            )
            rest = r"(.+?)(?=, (?:no|p)\. |$)" if self._own_notes else r"(\w*\d[\w/–-]*)"
            volume, issue, pages = (
                found[1] if (found := re.search(rf"(?i)\b(?:{lead})\b\.?:? ?{rest}", place)) else ""
                for lead in ("v|vol|volume|bd", "no|nr|issue|heft", "p|pp|pages|s")
            )
            record.volume, record.issue, record.pages = volume, issue, format_page_range(pages)

    def _identify(self, record: DocumentRecord) -> None:
        numbers = {self._peek(field, "2").lower(): field for field in self._tagged("024")}
        doi, pmid = (
            self._take(numbers[name], "a") if name in numbers else "" for name in ("doi", "pmid")
        )
        # A second indicator of 2 marks a link to something else, such as a review.
        linked = [field for field in self._tagged("856") if field.indicators[1:] != "2"]
        links = [text for field in linked for code, text in field.subfields if code == "u"]
        record.doi = find_doi([doi, *links])
        record.pmid = find_pmid([f"PMID {pmid}", *links])
        record.url = values.read_text(links[0]) if links else ""
        if len(links) == 1:
            self._each(linked[0], "u")

    def _subject(self, field: MarcField) -> list[TermRecord]:
        """MeSH's subdivisions are roles. Those of other schemes stay in the kept field."""
        label = self._bare(self._take(field, "ab"))
        is_mesh = field.indicators[1:] == "2" or self._own_notes
        roles = list(map(self._bare, self._each(field, "x"))) if is_mesh else []
        major = field.tag == "650" and field.indicators[:1] == "1"
        return [TermRecord(label, role, major=major) for role in roles or [""] if label]

    def _rest(self) -> Iterator[tuple[str, str]]:
        for label, (tag, code) in EXTRAS.items():
            for field in self._tagged(tag, *(["260"] if tag == "264" else [])):
                for text in self._each(field, code):
                    yield label, text if label == "Notes" else self._bare(text)
        for field in self._fields:
            unused = [code for code, _ in field.subfields if (id(field), code) not in self._used]
            is_ours = own_notes.is_own(self._peek(field, "a")) or field.tag in ("024", "264")
            if unused and not (self._own_notes and (is_ours or field.tag < "010")):
                parts = (f"${code} {text}" if code else text for code, text in field.subfields)
                yield f"MARC {field.tag}", " ".join(parts)

    def _bare(self, text: str) -> str:
        """Without the punctuation that a cataloguer puts between one element and the next."""
        if self._own_notes:
            return text
        text = text.rstrip(" /:;,=")
        return text if _ABBREVIATION.search(text) else text.removesuffix(".")

    def _tagged(self, *tags: str) -> list[MarcField]:
        return [field for field in self._fields if field.tag in tags]

    def _first(self, tag: str, codes: str) -> str:
        return next((self._take(field, codes) for field in self._tagged(tag)), "")

    def _peek(self, field: MarcField, code: str) -> str:
        return values.read_text(" ".join(text for each, text in field.subfields if each == code))

    def _take(self, field: MarcField, codes: str) -> str:
        return " ".join(self._each(field, codes))

    def _each(self, field: MarcField, codes: str) -> list[str]:
        self._used.update((id(field), code) for code in codes)
        return [values.read_text(text) for code, text in field.subfields if code and code in codes]
