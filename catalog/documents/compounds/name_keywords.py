"""A compound's keywords: those that the word lists give, with an indexer's corrections."""

import re

from catalog.chemistry.keywords import Keyword, WordLists, find_keywords
from catalog.formats.documents.record import CompoundRecord

_LETTERS = re.compile(r"[^\W\d_]+")


def list_names(compound: CompoundRecord) -> list[str]:
    return [compound.name, *compound.synonyms]


def find_default_keywords(compound: CompoundRecord, lists: WordLists) -> list[list[Keyword]]:
    """For each of its names, before any correction."""
    return [find_keywords(name, lists) if name else [] for name in list_names(compound)]


def find_corrected_keywords(compound: CompoundRecord, lists: WordLists) -> list[list[Keyword]]:
    """For each of its names. One that the corrections would leave with none keeps its own."""
    found = find_default_keywords(compound, lists)
    if compound.keywords is None:
        return found
    wanted = [each.lower() for each in compound.keywords]
    return [
        _among(wanted, own, name) or own
        for name, own in zip(list_names(compound), found, strict=True)
    ]


def find_keywords_starting_with(letters: str, name: str) -> list[Keyword]:
    """The keywords that the name would have if it were indexed wherever it has these letters."""
    places = re.finditer(f"(?={re.escape(letters)})", name, re.IGNORECASE)
    runs = (_LETTERS.match(name, place.start()) for place in places)
    return [Keyword(run.start(), run[0].lower()) for run in runs if run]


def _among(wanted: list[str], own: list[Keyword], name: str) -> list[Keyword]:
    kept = [each for each in own if each.text in wanted]
    for text in set(wanted) - {each.text for each in own}:
        kept += [each for each in find_keywords_starting_with(text, name) if each.text == text][:1]
    return sorted(kept, key=lambda each: each.start)
