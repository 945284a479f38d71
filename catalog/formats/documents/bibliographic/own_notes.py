"""What another format has no field for travels in notes, such as "Dualdex project: P-12".

They bring the accession number back, and keep a restricted record restricted.
"""

import json
from collections.abc import Callable, Collection, Iterable, Iterator

from catalog import words
from catalog.errors import BadFile
from catalog.formats.documents import compounds, values
from catalog.formats.documents.fields import make_record
from catalog.formats.documents.headings import MESH_QUALIFIERS, heading_of, terms_of
from catalog.formats.documents.record import DocumentRecord

SOURCE = "Dualdex"
_LABELS = {
    "accession": "accession number",
    "accessioned": "accession date",
    "type": "type",
    "month": "month",
    "coden": "CODEN",
    "project": "project",
    "entry_number": "entry number",
    "abstract_reference": "abstract reference",
    "restricted": "restricted",
    "circulation": "circulation list",
    "terms": "terms",
    "compounds": "compounds",
}
_FIELD_BY_LEAD = {f"{SOURCE} {label}": field for field, label in _LABELS.items()}


def notes_of(record: DocumentRecord) -> Iterator[str]:
    given = {field: getattr(record, field) for field in _LABELS} | {
        "month": None if record.year else record.month,
        "restricted": "yes" if record.restricted else "",
        "circulation": "; ".join(record.circulation),
        "terms": _indexing(record),
        "compounds": record.compounds
        and json.dumps(list(map(compounds.parts_of, record.compounds)), ensure_ascii=False),
    }
    for lead, field in _FIELD_BY_LEAD.items():
        if given[field]:
            yield f"{lead}: {given[field]}"


def keywords_of(record: DocumentRecord) -> list[str]:
    return list(dict.fromkeys(map(heading_of, record.terms)))


def _indexing(record: DocumentRecord) -> str:
    """Empty where plain keywords say it all."""
    several = len({term.vocabulary for term in record.terms}) > 1
    if not several and not any(
        term.link or _is_own_role(term.role) or set(term.term) & set("/*;") for term in record.terms
    ):
        return ""
    names = ("term", "role", "link", "major", *(["vocabulary"] if several else []))
    parts = [
        {name: getattr(term, name) for name in names if getattr(term, name)}
        for term in record.terms
    ]
    return json.dumps(parts, ensure_ascii=False)


def _is_own_role(role: str) -> bool:
    return bool(role) and words.match_key(role) not in MESH_QUALIFIERS


def is_own(note: str) -> bool:
    return note.partition(": ")[0] in _FIELD_BY_LEAD


def restore(record: DocumentRecord, notes: Collection[str], keywords: Iterable[str]) -> None:
    """Reads the notes and the keywords into the record. Raises `BadFile` for a damaged note."""
    if notes:
        pairs = [note.split(": ", 1) for note in notes]
        named = {_FIELD_BY_LEAD[lead]: value for lead, value in pairs}
        noted = make_record(named.items(), record.line or 0)
        if isinstance(noted, BadFile):
            raise noted
        # The format's own type was only the nearest that it has.
        for field in {*named, "type"}:
            setattr(record, field, getattr(noted, field))
    # Someone may have added a keyword in another program.
    known = {values.text(part) for each in keywords_of(record) for part in (each, *each.split(";"))}
    for keyword in map(values.text, keywords):
        if keyword not in known:
            record.terms += terms_of(keyword)


def extras_of(record: DocumentRecord, labels: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each line of those kept fields that the format has a place for, with its label."""
    for label in labels:
        value = record.extra.get(label, "")
        for line in str(value).split("\n"):
            if line.strip():
                yield label, line


def warning_of_losses(
    records: Iterable[DocumentRecord], carried: Collection[str], warn: Callable[[str], None]
) -> Iterator[DocumentRecord]:
    """Passes the records on, and says at the end which kept fields were left out."""
    lost: set[str] = set()
    for record in records:
        lost.update(label for label in record.extra if label not in carried)
        yield record
    if lost:
        listed = ", ".join(sorted(lost)[:8]) + (", …" if len(lost) > 8 else "")
        warn(f"This format has no place for some kept fields ({listed}). JSON Lines has them all.")
