"""Writes where a document was published, for hit lists, notices and the printed bibliography."""

import re
from enum import Enum
from typing import Any

RETRACTED_MARK = "[Retracted]"

# A `DocumentRecord` or a stored document: they name their fields alike.
Described = Any


class TypeFamily(Enum):
    """The kinds of document that are described alike, each with the words in their types' names.

    The first that matches holds. The indexing form's script reads these patterns too.
    """

    PATENT = "patent"
    STANDARD = "^standard|^stand$|specification"
    THESIS = "(^|[^a-z]|phd|masters)thesis|dissertation"
    CHAPTER = "chapter|book ?section|conference|proceedings paper|incollection|inproceedings"
    ARTICLE = "article|review|letter|editorial|case report|abstract"
    REPORT = "report|memo|working paper|technical note"
    BOOK = "book|monograph|pamphlet|manual|proceedings"
    OTHER = ""


def find_type_family(document_type: str) -> TypeFamily:
    return next(family for family in TypeFamily if re.search(family.value, document_type.lower()))


def mark_title(title: str, retracted: bool | None) -> str:
    """Return the title for plain text, which says first if the work has been retracted."""
    if retracted:
        return f"{RETRACTED_MARK} {title}"
    return title


def format_imprint(document: Described) -> str:
    """Return what names a report, book or patent: "Report TR-12, 2nd ed., Leeds: Ash Press".

    An article has none: its journal says it all.
    """
    if _is_article(document):
        return ""
    parts = [
        _format_number(document),
        _format_editors(document.editors),
        _format_edition(document.edition),
        document.series,
        _format_publisher(document),
    ]
    return _join(parts)


def format_citation(document: Described) -> str:
    """Return the citation. An article's is as Kirschner's: J. Chem. Soc., 91, 209 (1907)."""
    container = document.journal or document.journal_abbreviation or document.coden
    volume = document.volume
    if document.issue:
        volume += f"({document.issue})"
    pages = document.pages
    imprint = format_imprint(document)
    if container and find_type_family(document.type) is TypeFamily.CHAPTER:
        container = f"In: {container}"
    if imprint and volume[:1].isdigit():
        volume = f"vol. {volume}"
    if imprint and re.fullmatch(r"\w+[-–]\w+", pages):
        pages = f"pp. {pages}"
    citation = _join([container, imprint, volume, pages])
    if not document.year:
        return citation
    if not citation:
        return str(document.year)
    return f"{citation} ({document.year})"


def list_identifiers(document: Described) -> list[str]:
    """Return the numbers that identify or locate the document, each with its caption."""
    captioned = [
        ("doi:", document.doi),
        ("PMID ", document.pmid),
        ("ISBN ", document.isbn),
        ("ISSN ", document.issn),
        ("Shelfmark ", document.shelfmark),
    ]
    if _is_article(document):
        captioned.insert(0, ("No. ", document.report_number))
    if not (document.doi or document.pmid):
        captioned.append(("", document.url))
    return [caption + value for caption, value in captioned if value]


def list_details(document: Described) -> list[tuple[str, str]]:
    """Return the label and text of each filled field that the citation and identifiers omit."""
    details = []
    if _is_article(document):
        details += [
            ("Editors", "; ".join(document.editors)),
            ("Edition", document.edition),
            ("Series", document.series),
            ("Published", _format_publisher(document)),
        ]
    if document.journal:
        details.append(("Journal abbreviation", document.journal_abbreviation))
    if document.other_types:
        details.append(("Types", "; ".join(filter(None, [document.type, *document.other_types]))))
    details += [
        ("Language", document.language),
        ("Keywords", "; ".join(document.keywords)),
        ("Notes", document.notes),
    ]
    return [(label, text) for label, text in details if text]


def _is_article(document: Described) -> bool:
    is_in_journal = bool(document.journal or document.journal_abbreviation or document.coden)
    family = find_type_family(document.type)
    return is_in_journal and family in (TypeFamily.ARTICLE, TypeFamily.OTHER)


def _format_number(document: Described) -> str:
    """Return "Patent US 4,123,456", or the kind of document alone where it has no number."""
    family = find_type_family(document.type)
    number = document.report_number
    if family not in (TypeFamily.PATENT, TypeFamily.STANDARD, TypeFamily.THESIS, TypeFamily.REPORT):
        return f"No. {number}" if number else ""
    caption = family.name.capitalize()
    if caption.lower() in number.lower():
        return number
    return f"{caption} {number}".strip()


def _format_editors(editors: list[str]) -> str:
    if not editors:
        return ""
    caption = "ed." if len(editors) == 1 else "eds."
    return f"{'; '.join(editors)} ({caption})"


def _format_edition(edition: str) -> str:
    if re.fullmatch(r"[0-9]+", edition):
        return f"ed. {edition}"
    if re.fullmatch(r"[0-9]+(st|nd|rd|th)|[A-Za-z]+(st|nd|rd|th)|[Rr]evised", edition):
        return f"{edition} ed."
    return edition


def _format_publisher(document: Described) -> str:
    return ": ".join(filter(None, (document.place, document.publisher)))


def _join(parts: list[str]) -> str:
    return ", ".join(filter(None, parts))
