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
_KINDS = (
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
_BY_LABEL = {words.match_key(kind.label): kind for kind in _KINDS if kind.label}


def read_ris_type(code: str) -> str:
    return next((kind.label for kind in _KINDS if code.upper() in kind.ris), code)


def read_bibtex_type(name: str) -> str:
    return next((kind.label for kind in _KINDS if name in kind.bibtex), name.capitalize())


def get_document_type(record: DocumentRecord) -> DocumentType:
    """A library may have types of its own, so anything else in a journal counts as an article."""
    return _BY_LABEL.get(words.match_key(record.type), ARTICLE if record.journal else OTHER)
