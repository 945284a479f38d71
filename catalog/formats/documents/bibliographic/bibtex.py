"""Reads and writes BibTeX and biblatex."""

import calendar
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from catalog import words
from catalog.errors import BadFile
from catalog.formats.documents import values
from catalog.formats.documents.bibliographic import document_types, latex, own_notes
from catalog.formats.documents.bibliographic.bibtex_names import (
    read_names,
    split_outside_braces,
    write_names,
)
from catalog.formats.documents.bibliographic.bibtex_syntax import (
    ENTRY_AT_MARGIN,
    BibEntry,
    parse_entries,
)
from catalog.formats.documents.bibliographic.markup import remove_html
from catalog.formats.documents.bibliographic.tags import (
    Tags,
    find_doi,
    find_pmid,
    format_page_range,
    move_overlong_names_to_notes,
)
from catalog.formats.documents.record import DocumentRecord, RecordOrError
from catalog.formats.source import Source
from catalog.names import split_inverted

_KEYWORDS = ("keywords", "keyword", "author_keywords", "keywords-plus", "mesh", "mesh_terms")
_ACCESSION = ("accession", "accession-number", "accession_number", "accessionnumber")
_VERBATIM = re.compile(r"doi|url|file|pdf|eprint|bdsk-.*")
_NOT_INHERITED = {"title", "doi", "url", "pmid", "abstract", "dualdex", *_KEYWORDS, *_ACCESSION}
_WRITTEN_EXTRAS = {
    "Editors": "editor",
    "Series": "series",
    "Edition": "edition",
    "Publisher": "publisher",
    "Institution": "institution",
    "School": "school",
    "Place": "address",
    "ISSN": "issn",
    "ISBN": "isbn",
    "Language": "language",
    "Notes": "note",
    "Call number": "callnumber",
    "Journal abbreviation": "shortjournal",
}
# Styles print these in place of a publisher.
_PUBLISHER_NAMES = {document_types.REPORT: "institution", document_types.THESIS: "school"}
_URL_ESCAPES = str.maketrans({"{": "%7B", "}": "%7D", "\\": "%5C"})
_COMMA_BETWEEN_KEYWORDS = r"(?:,(?!\d)|(?<!\d),)"  # Not that of 1,3-butadiene.
_KEY_LABEL = "BibTeX key"
_LABELS = {name: label for label, name in _WRITTEN_EXTRAS.items()} | {
    "shortjournal": "shortjournal",
    "callnumber": "callnumber",
    "location": "Place",
    "annote": "Notes",
    "type": "Type of work",
    **dict.fromkeys(("year", "month", "date"), "Date"),
}


def recognises(source: Source) -> bool:
    return bool(ENTRY_AT_MARGIN.search(source.text))


def read(source: Source) -> Iterator[RecordOrError]:
    entries = list(parse_entries(source.text))
    if not entries:
        raise BadFile("There is no BibTeX entry here, such as @article{key, title = {…}}.")
    by_key = {}
    for entry in entries:
        if isinstance(entry, BibEntry) and entry.key:
            by_key[entry.key.lower()] = entry
    for entry in entries:
        if isinstance(entry, BadFile):
            yield entry
            continue
        try:
            yield _read_record(entry, by_key)
        except BadFile as fault:
            yield BadFile(fault.reason, entry.line)


def _read_record(entry: BibEntry, by_key: dict[str, BibEntry]) -> DocumentRecord:
    if not entry.fields:
        raise BadFile(f"The entry “{entry.key}” is empty.")
    pairs = []
    for name, source in entry.fields + _list_inherited_fields(entry, by_key):
        pairs += _read_field(name, source)
    tags = Tags(pairs)

    record = DocumentRecord(line=entry.line, type=document_types.read_bibtex_type(entry.kind))
    for macro in entry.undefined:
        record.warnings.append(f"No @string defines “{macro}”, so it stays so.")
    notes = list(filter(own_notes.is_own_note, tags.take_all("dualdex")))
    if notes:
        tags.take_all("shortjournal", "type", "reportnumber")  # The notes hold these.
    _read_description(record, tags)
    _read_identifiers(record, tags)
    own_notes.restore(record, notes, tags.take_all(*_KEYWORDS))
    _read_number(record, tags, is_own=bool(notes))
    if notes:
        record.extra = tags.rest(_LABELS | _list_own_labels(record, tags))
    else:
        _read_publication(record, tags)
        record.extra = tags.rest(_LABELS)
        remove_html(record)
        if entry.key:
            record.extra[_KEY_LABEL] = values.read_text(entry.key)
    own_notes.fill_fields(record, notes)
    record.publisher = record.publisher or ("" if notes else record.extra.get("organization", ""))
    move_overlong_names_to_notes(record)
    return record


def _read_description(record: DocumentRecord, tags: Tags) -> None:
    title = tags.text("title") or tags.text("booktitle")
    record.title = ": ".join(filter(None, (title, tags.text("subtitle"))))
    record.authors = tags.take_all("author", "authors")
    record.abstract = tags.take("abstract", read=values.read_paragraphs) or ""
    record.journal = tags.text("journal", "journaltitle", "booktitle", "shortjournal")
    record.volume = tags.text("volume")
    record.pages = format_page_range(tags.text("pages"))
    record.coden = tags.text("coden")
    tags.date_into(record, "year", "month", "date")


def _read_number(record: DocumentRecord, tags: Tags, is_own: bool) -> None:
    """Read `number`, which is a report's own number and a journal's issue."""
    is_numbered = document_types.get_document_type(record) in document_types.NUMBERED
    if is_numbered and (record.report_number or not is_own):
        record.report_number = tags.text("number")
    record.issue = tags.text("number", "issue")


def _read_publication(record: DocumentRecord, tags: Tags) -> None:
    """Fill the fields that only BibTeX's exporters name so. `extra` still gets the values."""
    record.journal_abbreviation = values.read_text(
        "".join(tags.see("journal-iso", "abbrev_source_title")[:1])
    )
    record.other_types = values.read_text_list(";".join(tags.see("type", "document_type")))
    record.report_number = record.report_number or values.read_text(
        "; ".join(tags.see("reportnumber"))
    )


def _list_own_labels(record: DocumentRecord, tags: Tags) -> dict[str, str]:
    """Return the labels for an export of ours, and drop its second copy of the publisher."""
    name = _PUBLISHER_NAMES.get(document_types.get_document_type(record), "")
    for publisher in tags.see("publisher"):
        tags.drop(publisher, name)
    return {"callnumber": "Call number"}


def _read_identifiers(record: DocumentRecord, tags: Tags) -> None:
    record.accession = tags.text(*_ACCESSION)
    record.doi = tags.take_doi(record, "doi") or find_doi(tags.see("url", "note"))
    pmid_tags = ["pmid", "pubmed_id", "pubmedid"]
    if "pubmed" in map(str.lower, tags.see("eprinttype")):
        pmid_tags.append("eprint")
    record.pmid = tags.take(*pmid_tags, read=values.read_pmid) or find_pmid(tags.see("note", "url"))
    record.url = tags.text("url")


def _list_inherited_fields(entry: BibEntry, by_key: dict[str, BibEntry]) -> list[tuple[str, str]]:
    """Return the fields that a paper lacks, from the volume that its `crossref` names."""
    fields = dict(entry.fields)
    parent = by_key.get(fields.get("crossref", "").strip().lower())
    if not parent:
        return []
    parent_fields = dict(parent.fields)
    parent_fields.setdefault("booktitle", parent_fields.get("title", ""))
    excluded = fields.keys() | _NOT_INHERITED
    return [(name, value) for name, value in parent_fields.items() if name not in excluded]


def _read_field(name: str, source: str) -> list[tuple[str, str]]:
    """Return a field's name and value in Unicode: several pairs where it is a list."""
    paragraphs = re.split(r"\n\s*\n", source.strip())
    source = r" \par ".join(" ".join(paragraph.split()) for paragraph in paragraphs)
    if _VERBATIM.fullmatch(name):
        return [(name, re.sub(r"\\url|\\(?=[_%&#~])|[{}]", "", source))]
    if name in ("author", "authors", "editor"):
        return _read_people(name, source)
    if name in (*_KEYWORDS, "dualdex"):
        return [(name, latex.to_unicode(item)) for item in _split_list(name, source)]
    return [(name, latex.to_unicode(source))]


def _read_people(name: str, source: str) -> list[tuple[str, str]]:
    pairs = []
    for person in read_names(source):
        if person == "others":  # BibTeX's "et al."
            pairs.append((f"more {name}s", person))
        else:
            pairs.append((name, person))
    return pairs


def _split_list(name: str, source: str) -> list[str]:
    # Web of Science wraps the whole list in a second pair of braces.
    if re.fullmatch(r"\{[^{}]*;[^{}]*\}", source):
        source = source[1:-1]
    items = split_outside_braces(source, ";")
    if len(items) == 1 and name != "dualdex":
        return split_outside_braces(source, _COMMA_BETWEEN_KEYWORDS)
    return items


def write(records: Iterable[DocumentRecord], warn: Callable[[str], None]) -> Iterator[str]:
    key_counts: Counter[str] = Counter()
    for record in own_notes.warn_of_lost_extras(records, {*_WRITTEN_EXTRAS, _KEY_LABEL}, warn):
        key = _make_citation_key(record)
        key_counts[key.lower()] += 1
        if key_counts[key.lower()] > 1:
            key += f"+{key_counts[key.lower()]}"
        yield _write_entry(record, key)


def _write_entry(record: DocumentRecord, key: str) -> str:
    document_type = document_types.get_document_type(record)
    lines = [f"@{document_type.bibtex[0]}{{{key},"]
    for name, value in _write_fields(record, document_type):
        if value:
            lines.append(f"  {name} = {{{value}}},")
    if record.month:
        lines.append(f"  month = {calendar.month_abbr[record.month].lower()},")
    return "\n".join(lines) + "\n}\n\n"


def _make_citation_key(record: DocumentRecord) -> str:
    """Return the key that it came with, which manuscripts cite, or one such as horvath1967."""
    imported_key = re.sub(r"[^A-Za-z0-9_:./-]", "", str(record.extra.get(_KEY_LABEL, "")))
    if imported_key:
        return imported_key
    stem = ""
    if record.authors:
        surname, _ = split_inverted(record.authors[0])
        stem = re.sub("[^a-z0-9]", "", words.fold(surname))[:20]
    return f"{stem or 'anon'}{record.year or ''}"


def _write_fields(
    record: DocumentRecord, document_type: document_types.DocumentType
) -> Iterator[tuple[str, str]]:
    escape = latex.from_unicode
    yield "author", write_names(record.authors)
    # Braces keep a style from putting NMR or NaCl in lower case.
    yield "title", re.sub(r"(?<![\\\w])\w+[A-Z]\w*", r"{\g<0>}", escape(record.title))
    if document_type in (document_types.CHAPTER, document_types.PAPER):
        yield "booktitle", escape(record.journal)
    else:
        yield "journal", escape(record.journal)
    yield "year", str(record.year or "")
    yield "volume", escape(record.volume)
    if record.report_number and document_type in document_types.NUMBERED:
        yield "number", escape(record.report_number)
        yield "issue", escape(record.issue)
    else:
        yield "number", escape(record.issue)
        yield "reportnumber", escape(record.report_number)
    yield "type", escape("; ".join(record.other_types))
    yield "pages", re.sub(r"(?<=\w)-(?=\w)", "--", escape(record.pages))
    yield "doi", record.doi.translate(_URL_ESCAPES)
    yield "url", record.url.translate(_URL_ESCAPES)
    yield "pmid", record.pmid.translate(_URL_ESCAPES)
    yield "abstract", escape(record.abstract)
    yield "keywords", ", ".join(map(_escape_list_item, own_notes.list_keywords(record)))
    for label, name in _WRITTEN_EXTRAS.items():
        lines = [line for _, line in own_notes.list_values(record, [label])]
        if name == "editor":
            yield name, write_names(lines)
        elif name == "note":
            yield name, escape("\n".join(lines))
        elif name == _PUBLISHER_NAMES.get(document_type):
            yield name, escape("; ".join(lines) or record.publisher)
        else:
            yield name, escape("; ".join(lines))
    yield "dualdex", "; ".join(map(_escape_list_item, own_notes.write_notes(record)))


def _escape_list_item(item: str) -> str:
    """Escape the item, with braces so that its commas and semicolons do not split it."""
    escaped = latex.from_unicode(item).replace(";", "{;}")
    if "," in escaped:
        return f"{{{escaped}}}"
    return escaped
