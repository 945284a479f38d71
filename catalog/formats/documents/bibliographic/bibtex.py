"""BibTeX and biblatex."""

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
from catalog.formats.documents.record import DocumentRecord, Entry
from catalog.formats.source import Source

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
}
_KEY_LABEL = "BibTeX key"
_LABELS = {name: label for label, name in _WRITTEN_EXTRAS.items()} | {
    "location": "Place",
    "annote": "Notes",
    "type": "Type of work",
    **dict.fromkeys(("year", "month", "date"), "Date"),
}


def recognises(source: Source) -> bool:
    return bool(ENTRY_AT_MARGIN.search(source.text))


def read(source: Source) -> Iterator[Entry]:
    found = list(parse_entries(source.text))
    if not found:
        raise BadFile("There is no BibTeX entry here, such as @article{key, title = {…}}.")
    by_key = {each.key.lower(): each for each in found if isinstance(each, BibEntry) and each.key}
    for entry in found:
        try:
            yield _record(entry, by_key) if isinstance(entry, BibEntry) else entry
        except BadFile as fault:
            yield BadFile(fault.reason, entry.line)


def _record(entry: BibEntry, by_key: dict[str, BibEntry]) -> DocumentRecord:
    if not entry.fields:
        raise BadFile(f"The entry “{entry.key}” is empty.")
    tags = Tags(pair for field in _with_inherited(entry, by_key) for pair in _values(*field))
    record = DocumentRecord(line=entry.line, type=document_types.read_bibtex_type(entry.kind))
    record.warnings = [f"No @string defines “{name}”, so it stays so." for name in entry.undefined]
    record.accession = tags.text(*_ACCESSION)
    title = tags.text("title") or tags.text("booktitle")
    record.title = ": ".join(filter(None, (title, tags.text("subtitle"))))
    record.authors = tags.take_all("author", "authors")
    record.abstract = tags.take("abstract", read=values.read_paragraphs) or ""
    record.journal = tags.text("journal", "journaltitle", "booktitle", "shortjournal")
    record.volume, record.issue = tags.text("volume"), tags.text("number", "issue")
    record.pages = format_page_range(tags.text("pages"))
    record.coden = tags.text("coden")
    tags.date_into(record, "year", "month", "date")
    record.doi = tags.take("doi", read=values.read_doi) or find_doi(tags.see("url", "note"))
    places = ["pmid", "pubmed_id", "pubmedid"]
    if "pubmed" in map(str.lower, tags.see("eprinttype")):
        places.append("eprint")
    record.pmid = tags.take(*places, read=values.read_pmid) or find_pmid(tags.see("note", "url"))
    record.url = tags.text("url")
    notes = list(filter(own_notes.is_own, tags.take_all("dualdex")))
    own_notes.restore(record, notes, tags.take_all(*_KEYWORDS))
    record.extra = tags.rest(_LABELS)
    if not notes:
        remove_html(record)
        record.extra |= {_KEY_LABEL: values.read_text(entry.key)} if entry.key else {}
    move_overlong_names_to_notes(record)
    return record


def _with_inherited(entry: BibEntry, by_key: dict[str, BibEntry]) -> list[tuple[str, str]]:
    """A paper takes what it lacks from the volume that its `crossref` names."""
    own = dict(entry.fields)
    if not (parent := by_key.get(own.get("crossref", "").strip().lower())):
        return entry.fields
    given = dict(parent.fields)
    given.setdefault("booktitle", given.get("title", ""))
    return entry.fields + [
        (name, value) for name, value in given.items() if name not in own.keys() | _NOT_INHERITED
    ]


def _values(name: str, source: str) -> list[tuple[str, str]]:
    """One field in Unicode, as several values where it is a list."""
    paragraphs = re.split(r"\n\s*\n", source.strip())
    source = r" \par ".join(" ".join(paragraph.split()) for paragraph in paragraphs)
    if _VERBATIM.fullmatch(name):
        return [(name, re.sub(r"\\url|\\(?=[_%&#~])|[{}]", "", source))]
    if name in ("author", "authors", "editor"):
        names = read_names(source)
        return [(name if each != "others" else f"more {name}s", each) for each in names]
    parts = [source]
    if name in (*_KEYWORDS, "dualdex"):
        # Web of Science wraps the whole list in a second pair of braces.
        source = source[1:-1] if re.fullmatch(r"\{[^{}]*;[^{}]*\}", source) else source
        parts = split_outside_braces(source, ";")
        if len(parts) == 1 and name != "dualdex":
            parts = split_outside_braces(
                source, r"(?:,(?!\d)|(?<!\d),)"
            )  # Not that of 1,3-butadiene.
    return [(name, latex.to_unicode(part)) for part in parts]


def write(records: Iterable[DocumentRecord], warn: Callable[[str], None]) -> Iterator[str]:
    used: Counter[str] = Counter()
    for record in own_notes.warning_of_losses(records, {*_WRITTEN_EXTRAS, _KEY_LABEL}, warn):
        key = _key(record)
        used[key.lower()] += 1
        if used[key.lower()] > 1:
            key += f"+{used[key.lower()]}"
        kind = document_types.get_document_type(record)
        lines = [f"  {name} = {{{value}}},\n" for name, value in _fields(record, kind) if value]
        if record.month:
            lines.append(f"  month = {calendar.month_abbr[record.month].lower()},\n")
        yield f"@{kind.bibtex[0]}{{{key},\n{''.join(lines)}}}\n\n"


def _key(record: DocumentRecord) -> str:
    """The key that it came with, so that manuscripts still cite it; or one such as horvath1967."""
    kept = re.sub(r"[^A-Za-z0-9_:./-]", "", str(record.extra.get(_KEY_LABEL, "")))
    name = record.authors[0].split(",")[0] if record.authors else "anon"
    return kept or f"{re.sub('[^a-z0-9]', '', words.fold(name))[:20] or 'anon'}{record.year or ''}"


def _fields(record: DocumentRecord, kind: document_types.DocumentType) -> Iterator[tuple[str, str]]:
    escaped = latex.from_unicode
    yield "author", write_names(record.authors)
    # Braces keep a style from putting NMR or NaCl in lower case.
    yield "title", re.sub(r"(?<![\\\w])\w+[A-Z]\w*", r"{\g<0>}", escaped(record.title))
    is_part = kind in (document_types.CHAPTER, document_types.PAPER)
    yield "booktitle" if is_part else "journal", escaped(record.journal)
    yield "year", str(record.year or "")
    yield from (("volume", escaped(record.volume)), ("number", escaped(record.issue)))
    yield "pages", re.sub(r"(?<=\w)-(?=\w)", "--", escaped(record.pages))
    for name in ("doi", "url", "pmid"):
        yield name, getattr(record, name).translate({123: "%7B", 125: "%7D", 92: "%5C"})
    yield "abstract", escaped(record.abstract)
    yield "keywords", ", ".join(map(_in_one_piece, own_notes.keywords_of(record)))
    for label, name in _WRITTEN_EXTRAS.items():
        lines = [line for _, line in own_notes.extras_of(record, [label])]
        yield name, write_names(lines) if name == "editor" else escaped("; ".join(lines))
    yield "dualdex", "; ".join(map(_in_one_piece, own_notes.notes_of(record)))


def _in_one_piece(item: str) -> str:
    escaped = latex.from_unicode(item).replace(";", "{;}")
    return f"{{{escaped}}}" if "," in escaped else escaped
