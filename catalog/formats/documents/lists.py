"""Splits a piece of text that holds several authors or terms."""

import re

from catalog import names
from catalog.formats.documents import values

# EndNote separates by two slashes, DSpace by two bars.
_SEPARATOR = re.compile(r"[;\n]|(?<!:)//|\|+")
_COMMA_OUTSIDE_BRACKETS = re.compile(r",(?![0-9'′]|[A-Z]['′]?-)(?![^(\[]*[)\]])")
_URIS = re.compile(r"(?:\s*<[^<>\s]+:[^<>\s]+>)+")
_AND = re.compile(r",? (?:and|AND|&) ")
# PubMed ends its list with a full stop, which belongs to no initial.
_PUBMED_LIST = re.compile(r"[^.]*(?:[a-z] [A-Z]{1,3}[,;] [^.]*|[a-z] [A-Z]{2,3})\.")
_ET_AL = re.compile(r"[,;]? ?\bet al\.?$")


def split_authors(text: str) -> list[str]:
    """Return the names in a list of authors.

    A comma or "and" separates only names that are plainly people's: `Ash P, Birch R`.
    """
    if _is_json(text):
        return values.read_text_list(text)
    if _PUBMED_LIST.fullmatch(text):
        text = text.removesuffix(".")
    parts = _split(_SEPARATOR, _ET_AL.sub("", text))
    if len(parts) == 1:
        joined_by_and = _AND.split(parts[0])
        if all(_is_plainly_personal(name) for name in joined_by_and):
            parts = joined_by_and
    authors = []
    for part in parts:
        authors += _split_authors_at_commas(part)
    return authors


def split_terms(text: str, by_commas: bool = False) -> list[object]:
    """Return the terms in a list, each as its words or as an object of JSON Lines."""
    if _is_json(text):
        return values.read_list(text)
    if _URIS.fullmatch(text):
        return [{"uri": uri} for uri in re.findall("<(.*?)>", text)]
    terms: list[object] = []
    for part in _split(_SEPARATOR, text):
        if by_commas:
            terms += _split(_COMMA_OUTSIDE_BRACKETS, part)
        else:
            terms.append(part)
    return terms


def _is_json(text: str) -> bool:
    return text.startswith("[") and text.endswith("]") and text[1:].lstrip()[0] in '"{]'


def _split(separator: re.Pattern[str], text: str) -> list[str]:
    return [part.strip() for part in separator.split(text) if part.strip()]


def _split_authors_at_commas(text: str) -> list[str]:
    """Return the names between the commas, or the whole text if it seems to be one name."""
    authors: list[str] = []
    for part in text.split(","):
        part = part.strip()
        if authors and _continues_name(part):
            authors[-1] += f", {part}"
        elif part:
            authors.append(part)
    if len(authors) < 2:
        return [text]
    # One name in a long list may be a team's, or a person's only name.
    with_initials = [author for author in authors if names.has_initials(author)]
    are_mostly_people = len(with_initials) * 2 > len(authors)
    are_full_names = len(authors) > 2 and all(" " in author for author in authors)
    if are_mostly_people or are_full_names:
        return authors
    return [text]


def _continues_name(part: str) -> bool:
    """Return whether the text after a comma is only a suffix or initials."""
    return names.is_suffix(part) or names.is_only_initials(part)


def _is_plainly_personal(name: str) -> bool:
    return names.has_initials(name) or name.count(",") == 1
