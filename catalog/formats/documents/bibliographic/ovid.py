"""Reads the text that Ovid exports: `<1>`, then each field's name above its indented value."""

import re
from collections.abc import Iterator

from catalog.errors import BadFile
from catalog.formats.documents.bibliographic.named_values import Pairs, build_record
from catalog.formats.documents.record import RecordOrError
from catalog.formats.source import Source

_NUMBER = re.compile(r"<\d+\.? ?>|Result <?\d+\.?>?")
_SHORT_FIELD = re.compile(r"([A-Z][A-Z0-9]) +- ?(.*)")
_START = re.compile(
    rf"^(?:{_NUMBER.pattern}) *\n+(?:[A-Z][\w ()/&,.-]*\n+[ \t]+\S|(?!TY)[A-Z][A-Z0-9] +- )",
    re.MULTILINE,
)
_LABELS = {
    "title": "title, TI",
    "authors": "author, authors, corporate author, AU, CA",
    "editors": "editor, editors",
    "abstract": "abstract, AB",
    "keywords": "author keywords, keywords, keyword, keyword heading, key concepts, KW",
    "terms": "mesh subject headings, subject headings, mesh, descriptors, emtree heading, MH, SH",
    "type": "publication type, document type, PT, DT",
    "date": "year of publication, publication year, date of publication, publication date, YR, DP",
    "language": "language, LG",
    "issn": "issn, issn print, issn electronic, electronic issn, IS",
    "isbn": "isbn, IB",
    "doi": "doi, doi number, digital object identifier, DO",
    "pmid": "pmid, pubmed id, PM",
    "publisher": "publisher, publisher information, PB",
    "place": "country of publication, publisher location",
    "journal_abbreviation": "abbreviated source, journal abbreviation, nlm title abbreviation, AS",
    "journal": "journal name",
    "volume": "volume",
    "issue": "issue, issue/part",
    "pages": "pages, pagination",
    "url": "url, link to the ovid full text or citation",
    "notes": "notes, note",
    "Author address": "institution, IN",
    "Source": "source, SO",
}
_NAMES = {label: name for name, labels in _LABELS.items() for label in labels.lower().split(", ")}
_LISTS = ("authors", "editors", "keywords", "terms", "type")
_TYPE_AFTER_TITLE = re.compile(
    r"\.? ?\[(Article|Review|Miscellaneous(?: Article)?|Report|Letter|Editorial)\]"
)
_PAGES = r"(?P<pages>[A-Za-z]*\d\w*(?:-\w+)?)"
_VOLUME = r"(?P<volume>\d[^ (:,]*(?: Suppl[^(:,]*)?)? ?(?:\((?!pp|no pag)(?P<issue>[^)]*)\))?"
_SOURCES = (
    # MEDLINE and Journals@Ovid: "Ecohydrology. 8(6):1048-1064, September 2015."
    rf"(?P<journal>.+?)\. +{_VOLUME}(?::{_PAGES}[^,]*)?, (?P<date>[^.]*\d{{4}}[^.]*)",
    # Embase: "Lancet. 385 (9) (pp 45-50), 2015."
    rf"(?P<journal>.+?)\. +{_VOLUME} ?\((?:pp {_PAGES}|no pagination)\), (?P<date>\d{{4}})",
    # PsycINFO: "Appetite. Vol.12(3), Mar 2015, pp. 45-50."
    rf"(?P<journal>.+?)\. +Vol\.? ?{_VOLUME},? (?P<date>[^,]*\d{{4}})(?:, pp\. {_PAGES})?",
    # A chapter: "Ash, P. (Ed). (2005). Rubber. (pp. 1-20)."
    rf".*\((?P<date>\d{{4}})\)\. (?P<journal>.+?)\.? \(pp\. {_PAGES}\)",
    r"(?P<journal>[^.]+)\. .*?(?P<date>\b[12]\d{3}\b(?: [A-Z][a-z]{2}\b)?)",
)


def recognises(source: Source) -> bool:
    return bool(_START.search(source.text[:50_000]))


def read(source: Source) -> Iterator[RecordOrError]:
    if not _START.search(source.text):
        raise BadFile("There is no Ovid record here: each begins with a line such as “<1>”.")
    first_line = 0
    fields: list[tuple[str, list[str]]] = []
    for number, line in enumerate(source.lines, 1):
        line = line.replace("\ufeff", "").rstrip()
        if _NUMBER.fullmatch(line):
            if first_line:
                yield build_record(_name_values(fields), first_line)
            first_line = number
            fields = []
        elif short_field := _SHORT_FIELD.fullmatch(line):
            fields.append((short_field[1], [short_field[2]]))
        elif line[:1].strip():
            label, _, value = line.partition(": ")
            fields.append((label.removesuffix(":"), [value]))
        elif line and fields:
            fields[-1][1].append(line.strip())
    yield build_record(_name_values(fields), first_line)


def split_source(citation: str) -> dict[str, str]:
    """Return the journal, volume, issue, pages and date, as far as Ovid's "Source" gives them."""
    for pattern in _SOURCES:
        if match := re.match(pattern, " ".join(citation[:1000].split())):
            return {name: part.strip() for name, part in match.groupdict().items() if part}
    return {}


def _name_values(fields: list[tuple[str, list[str]]]) -> Pairs:
    is_medline = any(
        "medline" in " ".join(lines).lower()
        for label, lines in fields
        if label in ("Status", "Database", "ST", "DB")
    )
    has_full_names = any(label in ("Authors Full Name", "FA") for label, _ in fields)
    pairs = []
    last_pairs = []
    for label, lines in fields:
        name = _NAMES.get(label.lower(), label)
        text = "\n".join(filter(None, lines))
        if label in ("Authors Full Name", "FA"):
            name = "authors"
        elif has_full_names and label in ("Author", "Authors", "AU"):
            continue
        elif is_medline and label in ("Unique Identifier", "UI"):
            name = "pmid"
        if not text and name == label:
            pairs.append(("Other text", label))
        elif name in _LISTS:
            pairs += [(name, item) for item in _split_items(name, text)]
        elif name == "title":
            last_pairs += [("type", kind) for kind in _TYPE_AFTER_TITLE.findall(text)]
            pairs.append((name, _TYPE_AFTER_TITLE.sub("", text)))
        elif name in ("language", "issn", "isbn", "pmid"):
            pairs += [(name, line.removesuffix(".")) for line in lines]
        else:
            pairs.append((name, text))
        if name == "Source":
            last_pairs += split_source(text).items()
    return pairs + last_pairs


def _split_items(name: str, text: str) -> list[str]:
    separator = r"[;\n]|(?<=\.) {2,}"
    if ";" in text and name in ("authors", "editors"):
        separator = ";"
    items = []
    for item in re.split(separator, text):
        item = " ".join(item.split())
        if name in ("authors", "editors"):
            item = re.sub(r"(?: [\d,*+ ]+| \[.*\]\.?)$", "", item)  # Marks of an affiliation.
        if not re.search(r"(\b[A-Z]|\bJr|\bSr|\bGov't)\.$", item):
            item = item.removesuffix(".")
        items.append(item)
    return items
