"""Notes such as "Dualdex project: P-12", which carry what another format has no field for.

They bring the accession number back, and keep a restricted record restricted.
"""

import json
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress

from catalog import words
from catalog.errors import BadFile
from catalog.formats.documents import compounds, values
from catalog.formats.documents.field_table import FIELDS_BY_NAME, PARAGRAPHS, order_names
from catalog.formats.documents.fields import fill_record, write_as_text
from catalog.formats.documents.kept_values import KEPT_FIELDS, fill_from_extra
from catalog.formats.documents.record import DocumentRecord, TermRecord
from catalog.formats.documents.subject_headings import (
    MESH_QUALIFIERS,
    format_heading,
    parse_heading,
)

SOURCE = "Dualdex"
# The labels under which readers keep in `extra` what also has a field.
_FIELD_NAMES_BY_LABEL = {
    **{"Editors": "editors", "Series": "series", "Edition": "edition", "Publisher": "publisher"},
    **{"Place": "place", "ISSN": "issn", "ISBN": "isbn", "Language": "language", "Notes": "notes"},
    **{"Call number": "shelfmark", "Report number": "report_number"},
    "Journal abbreviation": "journal_abbreviation",
}
# Names the empty fields for which a kept value was written, so that they come back empty.
_EMPTY_FIELDS = f"{SOURCE} empty fields"
_LONGEST_KEYWORD = 500
_MOST_LOSSES_NAMED = 8
_RELEASED_ORDER = (
    *("accession", "accessioned", "type", "month", "coden", "project", "entry_number"),
    *("abstract_reference", "restricted", "circulation"),
)


def _map_prefixes() -> dict[str, str]:
    """Return the name of the field for each beginning that a note can have."""
    field_names = {}
    for name in order_names(FIELDS_BY_NAME, first=_RELEASED_ORDER):
        field = FIELDS_BY_NAME[name]
        if field.in_notes:
            label = field.note_label or name.replace("_", " ")
            field_names[f"{SOURCE} {label}"] = name
    return field_names


_FIELD_NAMES_BY_PREFIX = _map_prefixes()


def write_notes(record: DocumentRecord, with_kept: bool = True) -> Iterator[str]:
    """Yield the notes. `with_kept` says that the format is also given what `list_values` has."""
    for prefix, field_name in _FIELD_NAMES_BY_PREFIX.items():
        if text := _write_value(record, field_name):
            yield f"{prefix}: {text}"
    empty_names = []
    for label, field_name in _FIELD_NAMES_BY_LABEL.items():
        if record.extra.get(label) and not getattr(record, field_name):
            empty_names.append(field_name)
    if empty_names and with_kept:
        yield f"{_EMPTY_FIELDS}: {' '.join(empty_names)}"


def _write_value(record: DocumentRecord, field_name: str) -> str:
    """Return the text of a field's note, or nothing if it needs none."""
    value = getattr(record, field_name)
    if not value:
        return ""
    if field_name == "month" and record.year:
        return ""  # The format's own date holds it.
    if field_name == "terms":
        return _write_terms(value, record.keywords)
    if field_name == "compounds":
        return json.dumps(
            [compounds.serialize_compound(compound) for compound in value], ensure_ascii=False
        )
    if FIELDS_BY_NAME[field_name].kind is PARAGRAPHS:
        return json.dumps(value, ensure_ascii=False)  # A note is one line.
    return write_as_text(value)


def _write_terms(terms: list[TermRecord], free_keywords: list[str]) -> str:
    """Return the terms as JSON, or nothing if plain keywords say it all."""
    part_names = ["term", "role", "link", "major"]
    if len({term.vocabulary for term in terms}) > 1:
        part_names.append("vocabulary")
    elif all(map(_fits_in_keyword, terms)) and set(free_keywords).isdisjoint(
        map(format_heading, terms)
    ):
        return ""
    dumped = []
    for term in terms:
        dumped.append({name: getattr(term, name) for name in part_names if getattr(term, name)})
    return json.dumps(dumped, ensure_ascii=False)


def _fits_in_keyword(term: TermRecord) -> bool:
    if term.link or set(term.term) & set("/*;"):
        return False
    return not term.role or words.match_key(term.role) in MESH_QUALIFIERS


def list_keywords(record: DocumentRecord) -> list[str]:
    """Return the record's terms as subject headings, and then its free keywords, each once."""
    return list(dict.fromkeys([*map(format_heading, record.terms), *record.keywords]))


def is_own_note(note: str) -> bool:
    prefix, colon, _ = note.partition(": ")
    return bool(colon) and (prefix in _FIELD_NAMES_BY_PREFIX or prefix == _EMPTY_FIELDS)


def restore(record: DocumentRecord, notes: Collection[str], keywords: Iterable[str]) -> None:
    """Read the notes and the keywords into the record. Raises `BadFile` for a damaged note."""
    if notes:
        _restore_fields(record, notes)
    # Someone may have added a keyword in another program.
    known_keywords = set()
    for keyword in list_keywords(record):
        known_keywords.add(values.read_text(keyword))
        known_keywords.update(map(values.read_text, keyword.split(";")))
    for keyword in map(values.read_text, keywords):
        if keyword not in known_keywords:
            record.terms += parse_heading(keyword)
            if not notes and keyword not in record.keywords and _is_free_keyword(keyword):
                record.keywords.append(keyword)


def fill_fields(record: DocumentRecord, notes: Collection[str]) -> None:
    """Fill the publisher and the like from `extra`. An export of ours holds each exactly."""
    if not notes:
        fill_from_extra(record)
        return
    empty_names = []
    for note in notes:
        if note.startswith(_EMPTY_FIELDS):
            empty_names += note.partition(": ")[2].split()
    for label, field_name in _FIELD_NAMES_BY_LABEL.items():
        field = FIELDS_BY_NAME[field_name]
        if label not in record.extra or field_name in empty_names:
            continue
        if not field.in_notes:
            text = record.extra.pop(label)
            setattr(
                record, field_name, text.split("\n") if field.is_list else field.kind.read(text)
            )
        elif record.extra[label].replace("\n", "; ") == getattr(record, field_name):
            del record.extra[label]
    # The first release wrote these with no note.
    unnoted_names = {"isbn", "issn", "language"} - set(empty_names)
    fill_from_extra(record, leaving=set(KEPT_FIELDS) - unnoted_names)


def _is_free_keyword(keyword: str) -> bool:
    """Return whether the words are not marked as a subject heading, as "*Asthma/therapy" is."""
    terms = parse_heading(keyword)
    if not terms or len(keyword) > _LONGEST_KEYWORD:
        return False
    return not any(term.major or words.match_key(term.role) in MESH_QUALIFIERS for term in terms)


def _restore_fields(record: DocumentRecord, notes: Collection[str]) -> None:
    texts = {}
    for note in notes:
        prefix, text = note.split(": ", 1)
        if prefix == _EMPTY_FIELDS:
            continue
        field_name = _FIELD_NAMES_BY_PREFIX[prefix]
        if FIELDS_BY_NAME[field_name].kind is PARAGRAPHS and text.startswith('"'):
            with suppress(ValueError):
                text = json.loads(text)
        texts[field_name] = text
    matched_values = [(name, name, text) for name, text in texts.items()]
    noted_record = fill_record(matched_values, record.line or 0, exported=[*texts, *KEPT_FIELDS])
    if isinstance(noted_record, BadFile):
        raise noted_record
    record.warnings += noted_record.warnings
    # The type is always replaced: the format's own was only the nearest that it has.
    for field_name in {*texts, "type"}:
        setattr(record, field_name, getattr(noted_record, field_name))


def list_extras(record: DocumentRecord, labels: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Yield the label and each line of the values that `extra` holds under these labels."""
    for label in labels:
        value = record.extra.get(label, "")
        for line in str(value).split("\n"):
            if line.strip():
                yield label, line


def list_values(record: DocumentRecord, labels: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Yield the label and each value of the field for it, or else of what `extra` has under it."""
    for label in labels:
        field_name = _FIELD_NAMES_BY_LABEL.get(label, "")
        value = getattr(record, field_name, "")
        if not value:
            yield from list_extras(record, [label])
            continue
        if isinstance(value, str):
            value = value.split("; " if field_name in ("isbn", "issn") else "\n")
        for item in filter(None, value):
            yield label, item


def warn_of_lost_extras(
    records: Iterable[DocumentRecord], carried: Collection[str], warn: Callable[[str], None]
) -> Iterator[DocumentRecord]:
    """Yield the records, then warn of the labels in their `extra` that are not `carried`."""
    lost_labels: set[str] = set()
    for record in records:
        written = [getattr(record, name) for name in KEPT_FIELDS]
        for label, value in record.extra.items():
            if label not in carried and value not in written:
                lost_labels.add(label)
        yield record
    if not lost_labels:
        return
    listed = ", ".join(sorted(lost_labels)[:_MOST_LOSSES_NAMED])
    if len(lost_labels) > _MOST_LOSSES_NAMED:
        listed += ", …"
    warn(f"This format has no place for some kept fields ({listed}). JSON Lines has them all.")
