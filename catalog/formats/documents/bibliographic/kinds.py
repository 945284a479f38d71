"""Types of document, and what each format calls them."""

from typing import NamedTuple

from catalog import words
from catalog.formats.documents.record import DocumentRecord


class Kind(NamedTuple):
    label: str
    ris: tuple[str, ...]  # The first name is the one that is written.
    bibtex: tuple[str, ...]


ARTICLE = Kind("Journal Article", ("JOUR", "EJOUR", "JFULL", "INPR", "ABST"), ("article",))
BOOK = Kind("Book", ("BOOK", "EBOOK", "EDBOOK"), ("book", "mvbook", "collection", "proceedings"))
CHAPTER = Kind("Book Chapter", ("CHAP", "ECHAP"), ("incollection", "inbook"))
PAPER = Kind("Conference Paper", ("CPAPER", "CONF"), ("inproceedings", "conference"))
REPORT = Kind("Report", ("RPRT",), ("techreport", "report"))
THESIS = Kind("Thesis", ("THES",), ("phdthesis", "mastersthesis", "thesis"))
OTHER = Kind("", ("GEN",), ("misc",))
_KINDS = (
    *(ARTICLE, BOOK, CHAPTER, PAPER, REPORT, THESIS, OTHER),
    Kind("Patent", ("PAT",), ("misc", "patent")),
    Kind("Standard", ("STAND",), ("misc", "standard")),
    Kind("Unpublished", ("UNPB", "MANSCPT"), ("unpublished",)),
    Kind("Pamphlet", ("PAMP",), ("booklet",)),
    Kind("Web Page", ("ELEC", "WEB", "BLOG"), ("misc", "online", "electronic", "www")),
    Kind("Data Set", ("DATA",), ("misc", "dataset")),
    Kind("Software", ("COMP",), ("misc", "software")),
    Kind("Magazine Article", ("MGZN",), ("article",)),
    Kind("Newspaper Article", ("NEWS",), ("article",)),
    Kind("Serial", ("SER",), ("misc", "periodical")),
    Kind("Map", ("MAP",), ("misc",)),
    Kind("Sound Recording", ("SOUND",), ("misc", "audio")),
    Kind("Video Recording", ("VIDEO", "MPCT"), ("misc", "video")),
)
_BY_LABEL = {words.match_key(kind.label): kind for kind in _KINDS if kind.label}


def type_from_ris(code: str) -> str:
    return next((kind.label for kind in _KINDS if code.upper() in kind.ris), code)


def type_from_bibtex(name: str) -> str:
    return next((kind.label for kind in _KINDS if name in kind.bibtex), name.capitalize())


def kind_of(record: DocumentRecord) -> Kind:
    """A library may have types of its own, so anything else in a journal counts as an article."""
    return _BY_LABEL.get(words.match_key(record.type), ARTICLE if record.journal else OTHER)
