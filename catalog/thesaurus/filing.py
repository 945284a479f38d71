"""Computes where a label files, by the rule of its section and the alphabet of its language."""

import re
from collections.abc import Iterable
from string import ascii_uppercase
from typing import NamedTuple

from catalog import words
from catalog.alphabets import find_alphabet
from catalog.chemistry import filing as chemsort
from catalog.thesaurus.word_lists import load_filing_prefixes

GENERAL = "general"
CHEMICAL = "chemical"
RULES = [(GENERAL, "General: word by word"), (CHEMICAL, "Chemical: locants and prefixes ignored")]

_FIRST_LETTERS = re.compile(rb"[A-Z\x80-\xff]*")


class FilingPlace(NamedTuple):
    key: bytes
    initial: str


def compute_place(
    label: str, rule: str = GENERAL, file_as: str = "", language: str = ""
) -> FilingPlace:
    """Return the label's filing key, and the letter that it files under."""
    filed_text = file_as or label
    if rule == CHEMICAL:
        prefixes = load_filing_prefixes()
        filing_key = chemsort.make_sort_key(label, prefixes, file_as=file_as)
        initial = chemsort.get_initial(filed_text, prefixes)
        return FilingPlace(_lower_first_letters(filing_key), initial)
    if alphabet := find_alphabet(language):
        return FilingPlace(alphabet.make_key(filed_text), alphabet.get_initial(filed_text))
    return FilingPlace(words.filing_key(filed_text), words.get_initial(filed_text))


def make_notation_key(notation: str, as_decimal: bool) -> bytes:
    """Return the key that sorts notations by the value of their numbers, or else digit by digit.

    Whatever has no notation comes last.
    """
    if not notation:
        return b"\xff"
    if as_decimal:
        return words.fold(notation).encode(errors="replace")
    return words.filing_key(notation)


def list_letters(language: str, used: Iterable[str] = ()) -> list[str]:
    """Return the letters of the language's alphabet, with any other initials that are used."""
    alphabet = find_alphabet(language)
    if alphabet is None:
        return sorted({*ascii_uppercase, *used})
    others = set(used).difference(alphabet.letters)
    signs = others & {"#"}
    return [*signs, *alphabet.letters, *sorted(others - signs)]


def _lower_first_letters(filing_key: bytes) -> bytes:
    """Begin a chemical key in lower case, so that it keeps its order among general keys too."""
    return _FIRST_LETTERS.sub(lambda letters: letters[0].lower(), filing_key, count=1)
