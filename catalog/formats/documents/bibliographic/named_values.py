"""Makes a record from values that a reader has already put under the names of their fields."""

from collections.abc import Iterable

from catalog.errors import BadFile
from catalog.formats.documents import values
from catalog.formats.documents.bibliographic import document_types, own_notes
from catalog.formats.documents.bibliographic.tags import (
    Tags,
    find_doi,
    find_pmid,
    format_page_range,
    move_overlong_names_to_notes,
)
from catalog.formats.documents.record import DocumentRecord, RecordOrError
from catalog.formats.documents.subject_headings import parse_heading

Pairs = list[tuple[str, str]]

_SINGLE_FIELDS = ("title", "journal", "journal_abbreviation", "volume", "issue", "coden", "edition")
_JOINED_FIELDS = (
    *("publisher", "place", "series", "isbn", "issn", "report_number", "language", "shelfmark"),
)
# For a value that is left over because its field is full, or cannot hold it.
_LABELS = {
    "title": "Other titles",
    "journal": "Other journal titles",
    "journal_abbreviation": "Other journal titles",
    "date": "Date",
    "doi": "DOI as given",
    "pmid": "PMID as given",
    "url": "Links",
}


def build_record(pairs: Iterable[tuple[str, str]], line: int) -> RecordOrError:
    """Return the record. A value under any name but a field's is kept in `extra`.

    Besides the fields there are "date", "first_page" and "last_page". "keywords" post as terms
    and are free keywords too; "terms" only post, and "free_keywords" never do.
    """
    tags = Tags(pairs)
    if not tags.rest({}):
        return BadFile("The record is empty.", line)
    record = DocumentRecord(line=line)
    for name in _SINGLE_FIELDS:
        setattr(record, name, tags.text(name))
    for name in _JOINED_FIELDS:
        setattr(record, name, "; ".join(dict.fromkeys(_take_texts(tags, name))))
    record.authors = _take_texts(tags, "authors")
    record.editors = _take_texts(tags, "editors")
    record.abstract = values.read_paragraphs("\n".join(dict.fromkeys(tags.take_all("abstract"))))
    record.pages = format_page_range(tags.text("pages"))
    if not record.pages:
        record.pages = format_page_range(tags.text("first_page"), tags.text("last_page"))
    if types := _take_texts(tags, "type"):
        record.type, *record.other_types = dict.fromkeys(map(document_types.spell_out_type, types))
    tags.date_into(record, "date")
    _read_identifiers(record, tags)
    try:
        _read_notes_and_terms(record, tags)
    except BadFile as fault:
        return BadFile(fault.reason, line)
    record.extra = tags.rest(_LABELS)
    move_overlong_names_to_notes(record)
    return record


def _take_texts(tags: Tags, name: str) -> list[str]:
    return values.read_text_list(tags.take_all(name))


def _read_identifiers(record: DocumentRecord, tags: Tags) -> None:
    links = tags.see("url")
    record.doi = tags.take_doi(record, "doi") or find_doi(links)
    pmid = tags.take("pmid", read=values.read_pmid)
    record.pmid = pmid or find_pmid(tags.see("notes") + links)
    record.url = tags.text("url")


def _read_notes_and_terms(record: DocumentRecord, tags: Tags) -> None:
    lines = values.read_paragraphs("\n".join(tags.take_all("notes"))).split("\n")
    record.notes = "\n".join(line for line in lines if not own_notes.is_own_note(line)).strip()
    notes = list(filter(own_notes.is_own_note, lines))
    own_notes.restore(record, notes, tags.take_all("keywords"))
    for heading in tags.take_all("terms"):
        record.terms += parse_heading(heading)
    record.keywords = list(dict.fromkeys(record.keywords + _take_texts(tags, "free_keywords")))
