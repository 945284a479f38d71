"""Reads the lines of a file as cards, for both kinds of deck."""

import unicodedata
from collections.abc import Callable, Iterator
from typing import NamedTuple

from catalog import words
from catalog.errors import BadFile
from catalog.formats.documents.cards.layout import CARD_WIDTH, CENTURY
from catalog.formats.source import Source

_MOST_TITLE_LINES = 3


class Card(NamedTuple):
    line: int
    text: str  # Padded to 80 columns.

    def field(self, columns: slice) -> str:
        return words.tidy(self.text[columns])

    def number(self, columns: slice, name: str) -> int | None:
        punched = self.field(columns)
        if punched and not (punched.isascii() and punched.isdigit()):
            where = f"Columns {columns.start + 1} to {columns.stop}"
            raise BadFile(f"{where} need the {name} in digits, not “{punched}”.", self.line)
        return int(punched) if punched else None

    def year(self, columns: slice) -> int | None:
        year = self.number(columns, "year")
        if year is None:
            return None
        return CENTURY + year


def is_deck(source: Source, is_card: Callable[[str], object]) -> bool:
    """Return whether at least half of the file's first lines are cards."""
    cards = [line for line in source.opening if is_card(_pad(line))]
    return bool(cards) and len(cards) * 2 >= len(source.opening)


def read_cards(source: Source, is_card: Callable[[str], object]) -> Iterator[Card]:
    """Yield every line as a card, except the blank ones and a title above the deck."""
    is_at_top = True
    for line, text in enumerate(source.lines, 1):
        card = Card(line, _pad(text))
        if not words.tidy(text):
            continue
        is_short = len(text.rstrip()) < CARD_WIDTH * 3 // 4 and not text[:2].strip().isdigit()
        if is_at_top and line <= _MOST_TITLE_LINES and is_short and not is_card(card.text):
            source.warnings.append(f"Line {line}, “{words.tidy(text)}”, is taken for a title.")
            continue
        is_at_top = False
        yield card


def _pad(line: str) -> str:
    # An accent that is stored apart from its letter must not take a column.
    text = unicodedata.normalize("NFC", line.lstrip("\ufeff"))
    return text.expandtabs().rstrip().ljust(CARD_WIDTH)
