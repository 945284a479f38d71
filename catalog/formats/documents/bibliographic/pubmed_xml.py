"""Reads PubMed's XML as the MEDLINE fields that it stands for."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from catalog import names
from catalog.formats.documents.bibliographic import medline, xml_records
from catalog.formats.documents.bibliographic.markup import to_script
from catalog.formats.documents.record import RecordOrError
from catalog.formats.source import Source

_PATHS = (
    ("PMID", "./*/PMID"),
    ("TI", ".//ArticleTitle"),
    ("BTI", ".//BookTitle"),
    ("TT", ".//VernacularTitle"),
    ("JT", ".//Journal/Title"),
    ("TA", ".//MedlineTA"),
    ("JID", ".//NlmUniqueID"),
    ("IS", ".//Journal/ISSN"),
    ("VI", ".//JournalIssue/Volume"),
    ("IP", ".//JournalIssue/Issue"),
    ("PG", ".//MedlinePgn"),
    ("PT", ".//PublicationType"),
    ("LA", ".//Language"),
    ("AD", ".//Affiliation"),
    ("AUID", ".//Author/Identifier"),
    ("PB", ".//PublisherName"),
    ("PL", ".//MedlineJournalInfo/Country"),
    ("OT", ".//Keyword"),
    ("OAB", ".//OtherAbstract/AbstractText"),
    ("RN", ".//NameOfSubstance"),
    ("GR", ".//GrantID"),
    ("CI", ".//CopyrightInformation"),
    ("COIS", ".//CoiStatement"),
    ("ISBN", ".//Book/Isbn"),
    ("CTI", ".//Book/CollectionTitle"),
    ("EN", ".//Book/Edition"),
    ("PL", ".//Book/Publisher/PublisherLocation"),
    ("Report number", ".//Book/ReportNumber"),
    ("RIN", ".//CommentsCorrections[@RefType='RetractionIn']/RefSource"),
    # Not ".//ArticleId": the works that an article cites have those too.
    ("PMC", "./*/ArticleIdList/ArticleId[@IdType='pmc']"),
    ("DO", "./*/ArticleIdList/ArticleId[@IdType='doi']"),
    ("DO", ".//ELocationID[@EIdType='doi']"),
)
_SCRIPT_SIGNS = {"sup": "^", "sub": "_"}


def recognises(source: Source) -> bool:
    return xml_records.has_element(source.text, "PubmedArticle|PubmedBookArticle")


def read(source: Source) -> Iterator[RecordOrError]:
    for line, article in xml_records.iter_elements(
        source.text, {"PubmedArticle", "PubmedBookArticle"}
    ):
        yield medline.read_record(list(_read_fields(article)), line)


def _read_fields(article: Element) -> Iterator[tuple[str, str]]:
    for tag, path in _PATHS:
        for element in article.iterfind(path):
            if tag == "DO":
                yield "AID", f"{_read_text(element)} [doi]"
            else:
                yield tag, _read_text(element)
    if article.find(".//MedlineTA") is None:
        yield "TA", article.findtext(".//Journal/ISOAbbreviation", "")
    for date in article.iterfind(".//PubDate"):
        yield "DP", "-".join(map(_read_text, date))
    for part in article.iterfind(".//Abstract/AbstractText"):
        yield "AB", ": ".join(filter(None, (part.get("Label"), _read_text(part))))
    for people in article.iterfind(".//AuthorList"):
        tag = "FED" if people.get("Type") == "editors" else "FAU"
        for person in people:
            yield tag, _read_name(person)
    for heading in article.iterfind(".//MeshHeading"):
        yield "MH", "/".join(map(_read_heading_part, heading))


def _read_name(person: Element) -> str:
    return names.join_inverted(
        person.findtext("CollectiveName"), person.findtext("LastName"), person.findtext("ForeName")
    )


def _read_heading_part(part: Element) -> str:
    if part.get("MajorTopicYN") == "Y":
        return f"*{_read_text(part)}"
    return _read_text(part)


def _read_text(element: Element) -> str:
    """Return the element's text on one line, with <sup> and <sub> raised and lowered."""
    parts = [element.text or ""]
    for child in element:
        text = "".join(child.itertext())
        if child.tag in _SCRIPT_SIGNS:
            text = to_script(_SCRIPT_SIGNS[child.tag], text)
        parts += [text, child.tail or ""]
    return " ".join("".join(parts).split())
