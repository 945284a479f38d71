"""PubMed's XML, read as the MEDLINE fields that it stands for."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from catalog.formats.documents.bibliographic import medline, xml_records
from catalog.formats.documents.bibliographic.markup import to_script
from catalog.formats.documents.record import Entry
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
    # Not ".//ArticleId": the works that an article cites have those too.
    ("PMC", "./*/ArticleIdList/ArticleId[@IdType='pmc']"),
    ("DO", "./*/ArticleIdList/ArticleId[@IdType='doi']"),
    ("DO", ".//ELocationID[@EIdType='doi']"),
)
_SCRIPT_SIGNS = {"sup": "^", "sub": "_"}


def recognises(source: Source) -> bool:
    return xml_records.has_element(source.text, "PubmedArticle|PubmedBookArticle")


def read(source: Source) -> Iterator[Entry]:
    for line, article in xml_records.iter_elements(
        source.text, {"PubmedArticle", "PubmedBookArticle"}
    ):
        yield medline.read_record(list(_fields(article)), line)


def _fields(article: Element) -> Iterator[tuple[str, str]]:
    for tag, path in _PATHS:
        for text in map(_text, article.iterfind(path)):
            yield ("AID", f"{text} [doi]") if tag == "DO" else (tag, text)
    for date in article.iterfind(".//PubDate"):
        yield "DP", "-".join(map(_text, date))
    for part in article.iterfind(".//Abstract/AbstractText"):
        yield "AB", ": ".join(filter(None, (part.get("Label"), _text(part))))
    for people in article.iterfind(".//AuthorList"):
        for person in people:
            names = (person.findtext(name) for name in ("CollectiveName", "LastName", "ForeName"))
            yield (
                "FED" if people.get("Type") == "editors" else "FAU",
                ", ".join(filter(None, names)),
            )
    for heading in article.iterfind(".//MeshHeading"):
        yield "MH", "/".join("*" * (p.get("MajorTopicYN") == "Y") + _text(p) for p in heading)


def _text(element: Element) -> str:
    parts = [element.text or ""]
    for child in element:
        inner, sign = "".join(child.itertext()), _SCRIPT_SIGNS.get(child.tag)
        parts += [to_script(sign, inner) if sign else inner, child.tail or ""]
    return " ".join("".join(parts).split())
