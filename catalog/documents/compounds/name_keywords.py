"""A compound's keywords: those that the word lists give, with an indexer's corrections."""

import re

from catalog.chemistry.keywords import Keyword, WordLists, find_keywords
from catalog.formats.documents.record import CompoundRecord

_LETTERS = re.compile(r"[^\W\d_]+")


def list_names(compound: CompoundRecord) -> list[str]:
    return [compound.name, *compound.synonyms]


def find_default_keywords(compound: CompoundRecord, lists: WordLists) -> list[list[Keyword]]:
    """Return the keywords of each of the compound's names, before any correction."""
    return [find_keywords(name, lists) for name in list_names(compound)]


def find_corrected_keywords(compound: CompoundRecord, lists: WordLists) -> list[list[Keyword]]:
    """Return the keywords of each of the compound's names, with the indexer's corrections.

    A name that the corrections would leave with no keyword keeps its default ones.
    """
    defaults_by_name = find_default_keywords(compound, lists)
    if compound.keywords is None:
        return defaults_by_name
    wanted = {text.lower() for text in compound.keywords}
    corrected = []
    for name, defaults in zip(list_names(compound), defaults_by_name, strict=True):
        corrected.append(_locate_keywords(wanted, defaults, name) or defaults)
    return corrected


def find_keywords_starting_with(letters: str, name: str) -> list[Keyword]:
    """Return the keywords that the name would have if indexed wherever it has these letters."""
    keywords = []
    for occurrence in re.finditer(f"(?={re.escape(letters)})", name, re.IGNORECASE):
        rest_of_word = _LETTERS.match(name, occurrence.start())
        if rest_of_word:
            keywords.append(Keyword(rest_of_word.start(), rest_of_word[0].lower()))
    return keywords


def find_keyword(text: str, name: str) -> Keyword | None:
    """Return the text as a keyword of the name, at the first word that ends with it."""
    for keyword in find_keywords_starting_with(text, name):
        if keyword.text == text.lower():
            return keyword
    return None


def _locate_keywords(wanted: set[str], defaults: list[Keyword], name: str) -> list[Keyword]:
    """Return the wanted keywords that the name has. A default keyword keeps its index point."""
    keywords = [keyword for keyword in defaults if keyword.text in wanted]
    default_texts = {keyword.text for keyword in defaults}
    for text in wanted - default_texts:
        if added := find_keyword(text, name):
            keywords.append(added)
    return sorted(keywords, key=lambda keyword: keyword.start)
