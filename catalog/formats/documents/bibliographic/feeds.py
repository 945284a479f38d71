"""Reads the entries of an Atom or RSS feed. No link in it is ever followed."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from catalog import names
from catalog.errors import BadFile
from catalog.formats.documents import lists
from catalog.formats.documents.bibliographic import xml_records
from catalog.formats.documents.bibliographic.named_values import Pairs, build_record
from catalog.formats.documents.bibliographic.tags import find_doi
from catalog.formats.documents.record import RecordOrError
from catalog.formats.source import Source

# With the elements of Dublin Core, PRISM and arXiv that journals' feeds add.
_NAMES = {
    **{"title": "title", "publisher": "publisher", "language": "language", "comment": "notes"},
    **{"doi": "doi", "DOI": "doi", "publicationName": "journal", "volume": "volume"},
    **{"number": "issue", "startingPage": "first_page", "endingPage": "last_page"},
    **{"issn": "issn", "eIssn": "issn", "isbn": "isbn", "url": "url", "subject": "free_keywords"},
    **{"id": "Feed identifier", "guid": "Feed identifier", "journal_ref": "Journal reference"},
}
# Of each of these, the first that an entry has is used.
_ABSTRACTS = ("abstract", "summary", "description", "content", "encoded")
_DATES = ("publicationDate", "coverDate", "published", "issued", "date", "pubDate", "updated")
_ARXIV_PREFACE = re.compile(r"^arXiv:\S+ Announce Type: \S+\s+Abstract: ")
_ADDRESS_AND_NAME = re.compile(r"\S+@\S+ \((.*)\)")


def recognises(source: Source) -> bool:
    root = xml_records.find_root_name(source.text).rpartition(":")[2]
    if root == "RDF":
        return "purl.org/rss/1.0" in source.text[:20_000]
    if root == "entry":
        return "www.w3.org/2005/Atom" in source.text[:20_000]
    return root in ("feed", "rss")


def read(source: Source) -> Iterator[RecordOrError]:
    if not recognises(source):
        raise BadFile("The file is no Atom or RSS feed.")
    for line, entry in xml_records.iter_elements(source.text, {"entry", "item"}):
        if "arxiv.org/api/errors" in entry.findtext("id", ""):
            raise BadFile(f"The feed is an error message: {entry.findtext('summary')}", line)
        yield build_record(_name_values(entry), line)


def _name_values(entry: Element) -> Pairs:
    filled = {child.tag for child in entry if xml_records.read_text(child)}
    field_names = dict(_NAMES)
    for field, candidates in (("abstract", _ABSTRACTS), ("date", _DATES)):
        for tag in candidates:
            if tag in filled:
                field_names[tag] = field
                break
    pairs = []
    for child in entry:
        text = xml_records.read_text(child)
        field = field_names.get(child.tag, child.tag)
        if child.tag in ("author", "creator"):
            pairs += [("authors", name) for name in _read_names(child)]
        elif child.tag == "link":
            pairs.append(_read_link(child))
        elif child.tag == "enclosure":
            pairs.append(("Links", child.get("url", "")))
        elif child.tag == "category":
            pairs.append(("free_keywords", child.get("label") or child.get("term") or text))
        elif child.tag == "identifier" and re.match(r"pmid:\d+$", text):
            pairs.append(("pmid", text))
        elif field == "abstract":
            pairs.append((field, _ARXIV_PREFACE.sub("", _unwrap_lines(text, child))))
        elif field == "date":
            pairs.append((field, re.sub(r"^[A-Za-z]{3}, ", "", text)))
        else:
            pairs.append((field, text))
        if child.tag in ("id", "guid", "identifier") and find_doi([text]):
            pairs.append(("doi", text))
    return pairs


def _unwrap_lines(text: str, element: Element) -> str:
    """Join lines that were only wrapped. An empty or indented line begins a paragraph."""
    if len(element):
        return text
    return re.sub(r"(?<!\n)\n(?![\n ])", " ", text)


def _read_link(link: Element) -> tuple[str, str]:
    address = link.get("href") or link.text or ""
    if link.get("title") == "doi":
        return "doi", address
    if link.get("rel", "alternate") == "alternate":
        return "url", address
    return "Links", address


def _read_names(author: Element) -> list[str]:
    text = " ".join((author.findtext("name") or author.text or "").split())
    if match := _ADDRESS_AND_NAME.fullmatch(text):
        text = match[1]
    written_names = lists.split_authors(text)
    # Feeds put forenames first, so "Peter Ash, Rosa Birch" is two people.
    parts = re.split(r",? and |, ", text)
    are_full_names = all(" " in part and not names.is_only_initials(part) for part in parts)
    if len(written_names) == 1 and are_full_names and not names.read_name(text).is_corporate:
        written_names = parts
    return [names.invert_name(name, is_person=True) for name in written_names]
