"""Where a label files, by its section's rule."""

from typing import NamedTuple

from catalog import words

GENERAL = "general"
RULES = [(GENERAL, "General: word by word")]


class Place(NamedTuple):
    key: bytes
    initial: str


def place(label: str, rule: str = GENERAL, file_as: str = "") -> Place:
    filed = file_as or label
    return Place(words.filing_key(filed), words.initial(filed))
