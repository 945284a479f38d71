"""Computes where a label files, by the rule of its section."""

import re
from typing import NamedTuple

from catalog import words
from catalog.chemistry import filing as chemsort
from catalog.thesaurus.word_lists import load_filing_prefixes

GENERAL = "general"
CHEMICAL = "chemical"
RULES = [(GENERAL, "General: word by word"), (CHEMICAL, "Chemical: locants and prefixes ignored")]

_FIRST_LETTERS = re.compile(rb"[A-Z\x80-\xff]*")


class FilingPlace(NamedTuple):
    key: bytes
    initial: str


def compute_place(label: str, rule: str = GENERAL, file_as: str = "") -> FilingPlace:
    """Return the label's filing key, and the letter that it files under."""
    filed_text = file_as or label
    if rule == CHEMICAL:
        prefixes = load_filing_prefixes()
        filing_key = chemsort.make_sort_key(label, prefixes, file_as=file_as)
        initial = chemsort.get_initial(filed_text, prefixes)
        return FilingPlace(_lower_first_letters(filing_key), initial)
    return FilingPlace(words.filing_key(filed_text), words.get_initial(filed_text))


def _lower_first_letters(filing_key: bytes) -> bytes:
    """Begin a chemical key in lower case, so that it keeps its order among general keys too."""
    return _FIRST_LETTERS.sub(lambda letters: letters[0].lower(), filing_key, count=1)
