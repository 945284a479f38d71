"""Reads Dublin Core in XML: from OAI-PMH and SRU, in RDF, and as DSpace keeps it."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from catalog.errors import BadFile
from catalog.formats.documents import identifiers
from catalog.formats.documents.bibliographic import xml_records
from catalog.formats.documents.bibliographic.named_values import Pairs, build_record
from catalog.formats.documents.bibliographic.tags import find_doi
from catalog.formats.documents.record import RecordOrError
from catalog.formats.source import Source

_NAMESPACE = re.compile(r"""xmlns(?::([\w.-]+))?=["']http://purl\.org/dc/(?:elements|terms)/""")
_DSPACE_RECORDS = {"dublin_core", "dim"}
_ELEMENTS = {
    "title": "title",
    "authors": "creator, contributor.author",
    "editors": "contributor.editor",
    "abstract": "description.abstract, abstract",
    "date": "date.issued, issued, date",
    "keywords": "subject, subject.other, subject.keyword, subject.keywords",
    "terms": "subject.mesh, subject.lcsh, subject.agrovoc",
    "publisher": "publisher",
    "place": "publisher.place",
    "type": "type",
    "language": "language, language.iso",
    "series": "relation.ispartofseries",
    "journal": "relation.journal, relation.ispartof, ispartof, source.journal, citation.title",
    "volume": "citation.volume, source.volume, identifier.volume",
    "issue": "citation.issue, source.issue, identifier.issue",
    "first_page": "citation.spage, citation.startpage",
    "last_page": "citation.epage, citation.endpage",
    "edition": "description.edition",
    "doi": "identifier.doi",
    "pmid": "identifier.pmid",
    "isbn": "identifier.isbn",
    "issn": "identifier.issn, identifier.eissn",
    "report_number": "identifier.govdoc, identifier.patentno, identifier.report",
    "url": "identifier.uri, identifier.url",
    "notes": "description, description.note, description.notes",
}
_FIELDS = {
    element: field for field, elements in _ELEMENTS.items() for element in elements.split(", ")
}
_HEADING = re.compile(r"(?i)(?:dc|dcterms|dublin core) ?[.:] ?([a-z.]+) ?(?:\[[\w* -]*\])?")


def find_field(element: str) -> str:
    """Return the field for an element such as "contributor.author", or "" if it has none."""
    return _FIELDS.get(element.lower(), "")


def read_heading(heading: str) -> str:
    """Return "title" for a column "dc.title[en_US]", and "" for one that is not Dublin Core."""
    match = _HEADING.fullmatch(heading)
    return match[1].lower() if match else ""


def recognises(source: Source) -> bool:
    if xml_records.has_element(source.text, "dublin_core|dim"):
        return True
    opening = source.text[:50_000]
    if not xml_records.find_root_name(opening) or "www.w3.org/2002/07/owl" in opening:
        return False
    is_envelope = xml_records.has_element(opening, "OAI-PMH")
    if is_envelope and xml_records.has_element(opening, "error"):
        return True
    if is_envelope and "oai_dc" in opening and not xml_records.has_element(opening, "metadata"):
        return xml_records.has_element(opening, "ListRecords|GetRecord")
    return bool(_find_record_names(opening))


def read(source: Source) -> Iterator[RecordOrError]:
    """Yield the records. Those that an OAI-PMH reply lists as deleted are named in a warning."""
    record_names = _find_record_names(source.text) | _DSPACE_RECORDS
    header: Pairs = []
    deleted = []
    is_answered = False
    for line, element in xml_records.iter_elements(source.text, {*record_names, "header", "error"}):
        if element.tag == "error":
            if element.get("code") != "noRecordsMatch":
                said = element.text or element.get("code")
                raise BadFile(f"The file is a repository's error message: {said}", line)
            is_answered = True
        elif element.tag == "header":
            identifier = element.findtext("identifier", "").strip()
            header = [("OAI identifier", identifier)]
            if element.get("status") == "deleted":
                deleted.append(identifier)
        elif pairs := _name_values(element):
            is_answered = True
            yield build_record(pairs + header, line)
            header = []
    if deleted:
        source.warnings.append(f"The repository has deleted these records: {', '.join(deleted)}.")
    elif not is_answered:
        raise BadFile("There is no Dublin Core record here.")


def _find_record_names(text: str) -> set[str]:
    """Return the names of the elements that hold a Dublin Core title, creator or identifier."""
    marks = set()
    for prefix in _NAMESPACE.findall(text):
        for name in ("title", "creator", "identifier"):
            marks.add(f"{prefix}:{name}".lstrip(":"))
    if re.search(r"<dc:title[\s>]", text):
        marks.add("dc:title")
    return xml_records.find_parent_names(text, marks) - {"header"}


def _name_values(record: Element) -> Pairs:
    elements = []
    for child in record:
        name = child.tag
        if "element" in child.attrib:  # As DSpace has it.
            name = f"{child.get('element')}.{child.get('qualifier', 'none')}".removesuffix(".none")
        address = child.get("rdf:resource", "")
        parts = list(child.iter("li")) or [child]
        for part in parts:
            if text := "".join(part.itertext()).strip() or address:
                elements.append((name, text))
    present = {find_field(name) for name, _ in elements}
    has_date_of_issue = any(name.endswith("issued") for name, _ in elements)
    plain_dates = [text for name, text in elements if name == "date"]
    pairs = []
    for name, text in elements:
        field = find_field(name) or f"dc.{name}"
        if name == "description" and "abstract" not in present:
            field = "abstract"
        elif name == "identifier":
            field, text = _sort_identifier(text)
        elif name == "date" and (has_date_of_issue or _is_time_of_deposit(text, plain_dates)):
            field = "dc.date"
        elif name == "created" and "date" not in present:
            field = "date"
        if field == "keywords":
            pairs += [(field, keyword) for keyword in text.split(";")]
        else:
            pairs.append((field, text))
    return pairs


def _is_time_of_deposit(date: str, dates: list[str]) -> bool:
    """Return whether this is one of the times that DSpace lists before the date of issue."""
    return ":" in date and any(":" not in other for other in dates)


def _sort_identifier(text: str) -> tuple[str, str]:
    """Return the field that an identifier belongs in, and its value there."""
    bare = re.sub(r"(?i)^(urn:|info:)?(isbn|issn|pmid|doi)[:/ ] ?", "", text)
    if re.match(r"https?://", text):
        return "url", text
    if find_doi([bare]):
        return "doi", bare
    if re.match(r"(?i)(info:)?pmid", text):
        return "pmid", bare
    if re.fullmatch(r"[0-9Xx -]+", bare):
        if (
            any(map(identifiers.is_valid_isbn, identifiers.find_isbns(bare)))
            or "isbn" in text.lower()
        ):
            return "isbn", bare
        is_issn = any(map(identifiers.is_valid_issn, identifiers.find_issns(bare)))
        if (is_issn and "-" in bare) or "issn" in text.lower():
            return "issn", bare
    return "dc.identifier", text
