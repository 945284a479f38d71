"""Types of document, and what each format calls them."""

from typing import NamedTuple

from catalog import words
from catalog.formats.documents.record import DocumentRecord


class DocumentType(NamedTuple):
    label: str
    ris: tuple[str, ...]  # The first name is the one that is written.
    bibtex: tuple[str, ...]


ARTICLE = DocumentType("Journal Article", ("JOUR", "EJOUR", "JFULL", "INPR", "ABST"), ("article",))
BOOK = DocumentType(
    "Book", ("BOOK", "EBOOK", "EDBOOK"), ("book", "mvbook", "collection", "proceedings")
)
CHAPTER = DocumentType("Book Chapter", ("CHAP", "ECHAP"), ("incollection", "inbook"))
PAPER = DocumentType("Conference Paper", ("CPAPER", "CONF"), ("inproceedings", "conference"))
REPORT = DocumentType("Report", ("RPRT",), ("techreport", "report"))
THESIS = DocumentType("Thesis", ("THES",), ("phdthesis", "mastersthesis", "thesis"))
OTHER = DocumentType("", ("GEN",), ("misc",))
_TYPES = (
    *(ARTICLE, BOOK, CHAPTER, PAPER, REPORT, THESIS, OTHER),
    DocumentType("Patent", ("PAT",), ("misc", "patent")),
    DocumentType("Standard", ("STAND",), ("misc", "standard")),
    DocumentType("Unpublished", ("UNPB", "MANSCPT"), ("unpublished",)),
    DocumentType("Pamphlet", ("PAMP",), ("booklet",)),
    DocumentType("Web Page", ("ELEC", "WEB", "BLOG"), ("misc", "online", "electronic", "www")),
    DocumentType("Data Set", ("DATA",), ("misc", "dataset")),
    DocumentType("Software", ("COMP",), ("misc", "software")),
    DocumentType("Magazine Article", ("MGZN",), ("article",)),
    DocumentType("Newspaper Article", ("NEWS",), ("article",)),
    DocumentType("Serial", ("SER",), ("misc", "periodical")),
    DocumentType("Map", ("MAP",), ("misc",)),
    DocumentType("Sound Recording", ("SOUND",), ("misc", "audio")),
    DocumentType("Video Recording", ("VIDEO", "MPCT"), ("misc", "video")),
)
_BY_LABEL = {
    words.match_key(document_type.label): document_type
    for document_type in _TYPES
    if document_type.label
}


def read_ris_type(code: str) -> str:
    """Return the label for a RIS type such as JOUR, or the code itself if it is unknown."""
    for document_type in _TYPES:
        if code.upper() in document_type.ris:
            return document_type.label
    return code


def read_bibtex_type(name: str) -> str:
    """Return the label for a BibTeX entry type, or the name itself if it is unknown."""
    for document_type in _TYPES:
        if name in document_type.bibtex:
            return document_type.label
    return name.capitalize()


def get_document_type(record: DocumentRecord) -> DocumentType:
    """Return the record's type. In a journal, a library's own type counts as an article."""
    default = ARTICLE if record.journal else OTHER
    return _BY_LABEL.get(words.match_key(record.type), default)
