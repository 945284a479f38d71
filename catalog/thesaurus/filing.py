"""Where a label files, by its section's rule."""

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
    filed = file_as or label
    if rule == CHEMICAL:
        prefixes = load_filing_prefixes()
        key = chemsort.sort_key(label, prefixes, file_as=file_as)
        return FilingPlace(_interfiled(key), chemsort.initial(filed, prefixes))
    return FilingPlace(words.filing_key(filed), words.initial(filed))


def _interfiled(key: bytes) -> bytes:
    """Chemical keys keep their order, but begin in lower case, to stand among general ones."""
    return _FIRST_LETTERS.sub(lambda letters: letters[0].lower(), key, count=1)
