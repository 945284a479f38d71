"""Makes a document from the fields of a MARC 21 record, whether it was binary or XML."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.errors import BadFile
from catalog.formats.documents import values
from catalog.formats.documents.bibliographic import document_types, own_notes, roles, unimarc
from catalog.formats.documents.bibliographic.tags import (
    Tags,
    find_doi,
    find_pmid,
    format_page_range,
)
from catalog.formats.documents.record import DocumentRecord, RecordOrError, TermRecord

_SUBJECTS = ("600", "610", "611", "630", "650", "651", "690")
_DESCRIBING_TAGS = ("245", "100", "110", "111", "130", "240", "700", "710", "590")
_TITLE_CODES = ("a", "b", "n", "p")
_NOT_BIBLIOGRAPHIC = {
    "z": "an authority",
    "w": "a classification",
    **dict.fromkeys("uvxy", "a holdings"),
}
# By the type of record, which is position 6 of the leader; for text, by position 7 as well.
_TYPES = {
    "aa": document_types.CHAPTER.label,
    "ab": document_types.ARTICLE.label,
    "am": document_types.BOOK.label,
    "as": "Serial",
    "c": "Score",
    "e": "Map",
    "g": "Video Recording",
    "i": "Sound Recording",
    "j": "Sound Recording",
    "m": "Software",
    "t": "Unpublished",
}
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
# These repeat, for other programs, what an export of ours also has in its notes.
_NOTED_TAGS = ("013", "041", "088", "546", "655")
# By the nature of the contents, which is positions 24 to 27 of a book's field 008.
_TYPES_OF_CONTENTS = {
    "t": document_types.REPORT,
    "j": document_types.PATENT,
    "m": document_types.THESIS,
}
_TYPES_OF_TAGS = {
    "013": document_types.PATENT,
    "502": document_types.THESIS,
    "027": document_types.REPORT,
    "088": document_types.REPORT,
}
_ABBREVIATION = re.compile(r"(\b[^\W\d_]|\b(Jr|Sr|Inc|Co|Ltd|etc|ed|Dept|Bros)|\.)\.$")


class MarcField(NamedTuple):
    tag: str
    indicators: str
    subfields: list[tuple[str, str]]  # A control field has one, with no code.


def read_record(leader: str, fields: list[MarcField], line: int) -> RecordOrError:
    """Return the document that the fields describe, or what is wrong with them."""
    if other_kind := _NOT_BIBLIOGRAPHIC.get(leader[6:7]):
        return BadFile(f"This is {other_kind} record, which describes no document.", line)
    if not fields:
        return BadFile("The record is empty.", line)
    if unimarc.is_unimarc([field.tag for field in fields]):
        return unimarc.read_record(leader, fields, line)
    if not any(
        field.tag in _DESCRIBING_TAGS and field.subfields[0][0]
        for field in fields
        if field.subfields
    ):
        return BadFile("The record has no title or author where MARC 21 or UNIMARC has them.", line)
    try:
        return _Reader(leader, fields).read(line)
    except BadFile as fault:
        return BadFile(fault.reason, line)


class _Reader:
    """Reads one record, and notes the subfields used: a field with any others is kept whole."""

    def __init__(self, leader: str, fields: list[MarcField]) -> None:
        self._leader = leader
        self._fields = fields
        self._used: set[tuple[int, str]] = set()
        notes = [self._peek(field, "a") for field in self._find("590")]
        # A record with these was exported by Dualdex, and has no cataloguer's punctuation.
        self._own_notes = list(filter(own_notes.is_own_note, notes))

    def read(self, line: int) -> DocumentRecord:
        record = DocumentRecord(line=line, title=self._read_title(), authors=self._read_authors())
        record.type = _TYPES.get(self._leader[6:8]) or _TYPES.get(self._leader[6:7], "")
        record.abstract = "\n".join(self._take(field, "ab") for field in self._find("520"))
        if coden_field := self._find_first("030"):
            record.coden = self._take(coden_field, "a")
        self._read_date(record)
        self._read_host_item(record)
        self._read_identifiers(record)
        self._read_terms(record)
        self._read_publication(record)
        record.extra = Tags([*self._read_extras(), *self._read_unused_fields()]).rest({})
        own_notes.fill_fields(record, self._own_notes)
        return record

    def _read_title(self) -> str:
        field = self._find_first("245")
        if not field:
            return ""
        self._take_all(field, "".join(_TITLE_CODES))
        title = ""
        for code, text in field.subfields:
            if code not in _TITLE_CODES:
                continue
            if not title:
                title = values.read_text(text)
            elif title[-1] in ":;=.,":
                title += f" {text}"
            elif code == "b":
                title += f" : {text}"
            else:
                title += f". {text}"
        return self._strip_punctuation(values.read_text(title))

    def _read_authors(self) -> list[str]:
        # An added entry with a title names a related work, and not an author of this one.
        fields = self._find("100", "110", "700", "720")
        fields = [field for field in fields if not self._peek(field, "t")]
        fields = self._keep_role(fields, "authors")
        authors = []
        for field in fields or self._keep_role(self._find("111", "710", "711"), "authors"):
            author = self._strip_punctuation(self._take(field, "ab"))
            if author:
                authors.append(author)
        if self._own_notes:
            return authors
        return list(dict.fromkeys(authors))

    def _keep_role(self, fields: list[MarcField], wanted: str) -> list[MarcField]:
        """Return the fields of "authors" or "editors". A meeting's $e is no role."""
        kept = []
        for field in fields:
            codes = ("j", "4") if field.tag.endswith("11") else ("e", "4")
            given_roles = [text for code, text in field.subfields if code in codes]
            if roles.choose_field(given_roles) == wanted:
                kept.append(field)
        return kept

    def _read_publication(self, record: DocumentRecord) -> None:
        """Fill the fields that `extra` has no label for. It still gets other systems' values."""
        for field in self._keep_role(self._find("100", "110", "700", "710", "720"), "editors"):
            if self._own_notes:
                self._take(field, "e")
                record.editors.append(self._take(field, "a"))
            elif name := self._strip_punctuation(self._peek(field, "a")):
                record.editors.append(name)
        if self._own_notes:
            return
        # Older records run the codes of languages together.
        codes = " ".join(self._peek(field, "a") for field in self._find("041"))
        languages = [code for code in re.findall("[a-z]{3}", codes) if code != "und"]
        record.language = "; ".join(dict.fromkeys(languages))
        for field in self._find("655"):
            record.other_types.append(self._strip_punctuation(self._peek(field, "a")))
        if record.type in (document_types.BOOK.label, "Unpublished"):
            record.type = self._find_type_of_book() or record.type
        if host := self._find_first("773"):
            record.issn = self._strip_punctuation(self._peek(host, "x"))
            if self._peek(host, "t"):
                record.journal_abbreviation = self._peek(host, "p")

    def _find_type_of_book(self) -> str:
        for tag, document_type in _TYPES_OF_TAGS.items():
            if self._find(tag):
                return document_type.label
        for field in self._find("008"):
            for code in field.subfields[0][1][24:28]:
                if code in _TYPES_OF_CONTENTS:
                    return _TYPES_OF_CONTENTS[code].label
        return ""

    def _read_date(self, record: DocumentRecord) -> None:
        coded = ""
        if field := self._find_first("008"):
            _, coded = field.subfields[0]
        imprint = " ".join(self._peek(field, "c") for field in self._find("260", "264"))
        if year := values.YEAR_PATTERN.search(f"{coded[7:11]} {imprint}"):
            record.year = int(year[0])
        is_detailed_date = coded[6:7] == "e"
        if is_detailed_date and re.fullmatch("0[1-9]|1[0-2]", coded[11:13]):
            record.month = int(coded[11:13])

    def _read_host_item(self, record: DocumentRecord) -> None:
        """Read the journal or book that the document is part of."""
        field = self._find_first("773")
        if not field:
            return
        record.journal = self._take(field, "t")
        if self._own_notes:
            self._take(field, "p")  # A note has the abbreviation.
        elif not record.journal:
            record.journal = self._take(field, "p")
        record.coden = record.coden or self._take(field, "y")
        if self._own_notes:
            location = ", ".join(self._take_all(field, "g"))
            number_pattern = r"(.+?)(?=, (?:no|p)\. |$)"
        else:
            record.journal = record.journal.rstrip(" ,;:-")
            location = self._peek(field, "g")
            number_pattern = r"(\w*\d[\w/–-]*)"

        def find_number(captions: str) -> str:
            match = re.search(rf"(?i)\b(?:{captions})\b\.?:? ?{number_pattern}", location)
            return match[1] if match else ""

        record.volume = find_number("v|vol|volume|bd")
        record.issue = find_number("no|nr|issue|heft")
        record.pages = format_page_range(find_number("p|pp|pages|s"))

    def _read_identifiers(self, record: DocumentRecord) -> None:
        # A second indicator of 2 marks a link to something else, such as a review.
        link_fields = [field for field in self._find("856") if field.indicators[1:] != "2"]
        links = []
        for field in link_fields:
            links += [text for code, text in field.subfields if code == "u"]
        record.doi = find_doi([self._take_identifier("doi"), *links])
        record.pmid = find_pmid([f"PMID {self._take_identifier('pmid')}", *links])
        if links:
            record.url = values.read_text(links[0])
        if len(links) == 1:
            self._take_all(link_fields[0], "u")

    def _take_identifier(self, source: str) -> str:
        for field in reversed(self._find("024")):
            if self._peek(field, "2").lower() == source:
                return self._take(field, "a")
        return ""

    def _read_terms(self, record: DocumentRecord) -> None:
        keywords: list[str] = []
        for field in self._find("653"):
            keywords += map(self._strip_punctuation, self._take_all(field, "a"))
        own_notes.restore(record, self._own_notes, keywords)
        restored_labels = set()
        if self._own_notes:
            restored_labels = {term.term for term in record.terms}
        for field in self._find(*_SUBJECTS):
            for term in self._read_subject(field):
                if term.term not in restored_labels:
                    record.terms.append(term)

    def _read_subject(self, field: MarcField) -> list[TermRecord]:
        """Return a term for each MeSH subdivision. Other schemes' stay in the kept field."""
        label = self._strip_punctuation(self._take(field, "ab"))
        roles = []
        is_mesh = field.indicators[1:] == "2"
        if is_mesh or self._own_notes:
            roles = [self._strip_punctuation(role) for role in self._take_all(field, "x")]
        if not label:
            return []
        is_major = field.tag == "650" and field.indicators[:1] == "1"
        return [TermRecord(label, role, major=is_major) for role in roles or [""]]

    def _read_extras(self) -> Iterator[tuple[str, str]]:
        for label, (tag, code) in EXTRAS.items():
            tags = [tag]
            if tag == "264":
                tags.append("260")  # The older field for the imprint.
            for field in self._find(*tags):
                for text in self._take_all(field, code):
                    if label != "Notes":
                        text = self._strip_punctuation(text)
                    yield label, text
        if self._own_notes:
            for field in self._find("852"):
                yield "Call number", self._take(field, "h")

    def _read_unused_fields(self) -> Iterator[tuple[str, str]]:
        for field in self._fields:
            is_used = all((id(field), code) in self._used for code, _ in field.subfields)
            if is_used or self._is_added_by_export(field):
                continue
            parts = [f"${code} {text}" if code else text for code, text in field.subfields]
            yield f"MARC {field.tag}", " ".join(parts)

    def _is_added_by_export(self, field: MarcField) -> bool:
        if not self._own_notes:
            return False
        if field.tag < "010" or field.tag in ("024", "264", *_NOTED_TAGS):
            return True
        return own_notes.is_own_note(self._peek(field, "a"))

    def _strip_punctuation(self, text: str) -> str:
        """Strip what a cataloguer puts between one element and the next."""
        if self._own_notes:
            return text
        text = text.rstrip(" /:;,=")
        if _ABBREVIATION.search(text):
            return text
        return text.removesuffix(".")

    def _find(self, *tags: str) -> list[MarcField]:
        return [field for field in self._fields if field.tag in tags]

    def _find_first(self, tag: str) -> MarcField | None:
        return next(iter(self._find(tag)), None)

    def _peek(self, field: MarcField, wanted_code: str) -> str:
        """Return the text of a subfield without marking it as used."""
        texts = [text for code, text in field.subfields if code == wanted_code]
        return values.read_text(" ".join(texts))

    def _take(self, field: MarcField, codes: str) -> str:
        return " ".join(self._take_all(field, codes))

    def _take_all(self, field: MarcField, codes: str) -> list[str]:
        """Return the texts of the subfields with these codes, and mark them as used."""
        for code in codes:
            self._used.add((id(field), code))
        return [values.read_text(text) for code, text in field.subfields if code and code in codes]
