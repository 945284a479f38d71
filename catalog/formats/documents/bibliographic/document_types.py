"""Types of document, and what each format calls them."""

import re
from functools import lru_cache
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
PATENT = DocumentType("Patent", ("PAT",), ("misc", "patent"))
STANDARD = DocumentType("Standard", ("STAND",), ("misc", "standard"))
NUMBERED = (REPORT, PATENT, STANDARD)
_TYPES = (
    *(ARTICLE, BOOK, CHAPTER, PAPER, REPORT, THESIS, OTHER, PATENT, STANDARD),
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
# By label. The first is CSL's name; the others are those of databases and reference managers.
_OTHER_NAMES = {
    "Journal Article": "article-journal, article, research-article, electronic article,"
    "research articles, article in press, journal",
    "Book": "book, edited book, electronic book, monograph",
    "Book Chapter": "chapter, book section, book part, electronic book section",
    "Conference Paper": "paper-conference, conference proceedings, proceedings paper, conference,"
    "conference object, conference publication, proceedings article",
    "Report": "report, technical report, tech report, research report, working paper",
    "Thesis": "thesis, dissertation, doctoral thesis, master thesis, masters thesis, phd thesis,"
    "bachelor thesis",
    "Patent": "patent, granted patent, patent application",
    "Standard": "standard",
    "Unpublished": "manuscript, unpublished work",
    "Pamphlet": "pamphlet",
    "Web Page": "webpage, blog post, post-weblog",
    "Data Set": "dataset",
    "Software": "software, computer program",
    "Magazine Article": "article-magazine, magazine",
    "Newspaper Article": "article-newspaper",
    "Serial": "periodical",
    "Map": "map",
    "Sound Recording": "song, audio recording",
    "Video Recording": "motion_picture, film",
    "": "document, generic",
}
_CSL_NAMES = {label: names.split(",")[0] for label, names in _OTHER_NAMES.items()}
# As IEEE Xplore names types: "IEEE Conferences", "IBM Journals".
_PUBLISHER_AND_KIND = re.compile(r"\S+ (Conference|Journal|Magazine|Standard|Book)s")
# As programs name types: "bookSection", "journal-article" or "info:eu-repo/semantics/article".
_MACHINE_NAME = re.compile(r"(?:\S+/)([A-Za-z]+)|([a-z]+(?:[A-Z_-][a-z]+)+)")


@lru_cache(maxsize=1024)
def _make_key(name: str) -> str:
    return "".join(words.split_words(name))


def _map_names() -> dict[str, DocumentType]:
    types_by_key = {}
    for document_type in _TYPES:
        for name in (document_type.label, *_OTHER_NAMES[document_type.label].split(",")):
            if name:
                types_by_key[_make_key(name)] = document_type
    return types_by_key


_BY_NAME = _map_names()


def find_type(name: str) -> DocumentType | None:
    """Return the type that a label, or another system's name, stands for."""
    if match := _PUBLISHER_AND_KIND.fullmatch(name):
        name = match[1]
    return _BY_NAME.get(_make_key(name))


def spell_out_type(name: str) -> str:
    """Return the label for a program's name such as "bookSection". People's words stay."""
    match = _MACHINE_NAME.fullmatch(name)
    if match and (document_type := find_type(match[1] or match[2])):
        return document_type.label or name
    if name.startswith("info:eu-repo/semantics/"):
        return name.rpartition("/")[2].capitalize()
    return name


def is_csl_type(name: str) -> bool:
    return name in _CSL_NAMES.values()


def read_csl_type(name: str) -> str:
    """Return the label for a CSL type, or the name in words if it is unknown."""
    if name == "article":  # In CSL, this is one that is in no journal.
        return "Preprint"
    if document_type := find_type(name):
        return document_type.label
    return re.sub("[-_]", " ", name).capitalize()


def get_csl_type(record: DocumentRecord) -> str:
    if record.type == "Preprint":
        return "article"
    return _CSL_NAMES[get_document_type(record).label]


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
    known = list(filter(None, map(find_type, [*record.type.split(";"), *record.other_types])))
    if known[:1] == [ARTICLE] and CHAPTER in known:  # As Web of Science describes a chapter.
        return CHAPTER
    if known:
        return known[0]
    return ARTICLE if record.journal else OTHER
