"""From a file's named values to a record. JSON keys and column names follow the same rules."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any

from catalog.errors import BadFile
from catalog.formats.documents import compounds, values
from catalog.formats.documents.headings import terms_of
from catalog.formats.documents.record import DocumentRecord, Entry, TermRecord
from catalog.formats.tables import column_key


def _terms(value: Any) -> list[TermRecord]:
    return [
        term
        for item in values.items(value)
        for term in ([_term(item)] if isinstance(item, dict) else terms_of(values.text(item)))
    ]


def _term(given: dict[str, Any]) -> TermRecord:
    parts = {name.strip().lower(): part for name, part in given.items()}
    term, role, link, vocabulary, uri, typed = (
        values.text(parts.get(name))
        for name in ("term", "role", "link", "vocabulary", "uri", "typed")
    )
    if not (term or typed or uri):
        raise BadFile("has an entry with no “term”")
    major = values.yes_or_no(parts.get("major"))
    proposer = values.text(parts.get("proposed_by"))
    return TermRecord(term or typed or uri, role, link, major, vocabulary, uri, typed, proposer)


# Each field of the record: how it is read, then the other names that files have for it.
_FIELDS: dict[str, tuple[Callable[[Any], Any], tuple[str, ...]]] = {
    "accession": (values.text, ("accession number", "accession no", "acc no")),
    "accessioned": (values.day, ("accession date",)),
    "title": (values.text, ("article title", "document title")),
    "abstract": (values.paragraphs, ()),
    "year": (values.year, ("publication year",)),
    "month": (values.month, ()),
    "journal": (values.text, ("journal title", "source title", "publication title")),
    "coden": (values.text, ()),
    "volume": (values.text, ("vol",)),
    "issue": (values.text, ()),
    "pages": (values.text, ()),
    "project": (values.text, ()),
    "type": (values.text, ("document type",)),
    "entry_number": (values.text, ()),
    "abstract_reference": (values.text, ()),
    "doi": (values.doi, ()),
    "pmid": (values.pmid, ("pubmed id",)),
    "url": (values.text, ()),
    "restricted": (values.yes_or_no, ()),
    "authors": (values.names, ("author", "author(s)")),
    "terms": (_terms, ("term", "keywords", "keyword", "subjects", "descriptors", "mesh terms")),
    "circulation": (values.names, ("circulation list",)),
    "compounds": (compounds.read, ()),
}
_FIELD_BY_KEY = {
    column_key(name): field for field, (_, others) in _FIELDS.items() for name in (field, *others)
}


@lru_cache(maxsize=1024)
def field_named(name: str) -> str | None:
    return _FIELD_BY_KEY.get(column_key(name))


def make_record(pairs: Iterable[tuple[str, Any]], line: int) -> Entry:
    """A value with no field, or whose field is already filled, is kept in `extra`."""
    return fill_record(((name, field_named(name), value) for name, value in pairs), line)


def fill_record(matched_values: Iterable[tuple[str, str | None, Any]], line: int) -> Entry:
    """As `make_record`, where the caller has chosen the fields: each is (name, field, value)."""
    record = DocumentRecord(line=line)
    for name, field, value in matched_values:
        if value in (None, [], {}) or (isinstance(value, str) and not value.strip()):
            continue
        try:
            _put(record, name, field, value)
        except values.NoPlace:
            record.extra[name] = value
            record.warnings.append(f"{name} “{value}” is not understood, and is kept as a note.")
        except BadFile as fault:
            return BadFile(f"“{name}” {fault.reason}.", line)
    return record


def _put(record: DocumentRecord, name: str, field: str | None, value: Any) -> None:
    if field == "terms":
        record.terms += _terms(value)
    elif field and not getattr(record, field):
        setattr(record, field, _FIELDS[field][0](value))
    elif name == "extra" and isinstance(value, dict):
        record.extra |= value
    else:
        record.extra[name] = value


def named_values(record: DocumentRecord) -> dict[str, Any]:
    """What `make_record` would make this record from again, less `extra` and the empty fields."""
    given = {field: getattr(record, field) for field in _FIELDS}
    given["accessioned"] = record.accessioned and record.accessioned.isoformat()
    given["terms"] = list(map(_term_parts, record.terms))
    given["compounds"] = list(map(compounds.parts_of, record.compounds))
    return {field: value for field, value in given.items() if value}


def _term_parts(term: TermRecord) -> dict[str, Any]:
    return {name: part for name, part in vars(term).items() if part and name != "section"}
