"""Horvath's profile header cards and term cards."""

import re
from dataclasses import dataclass
from enum import Enum

from catalog import words
from catalog.errors import BadFile
from catalog.formats.documents.cards.deck import Card, cards_of
from catalog.formats.documents.cards.layout import columns, width
from catalog.formats.source import Source

# Both cards.
DEED, KIND = columns(1, 1), columns(2, 2)
PARTICIPANT, PROFILE_NUMBER = columns(5, 11), columns(12, 12)
# The header card.
CHANGE, NAME = columns(14, 14), columns(15, 40)
ADDRESS, HIT_LEVEL = columns(43, 44), columns(50, 51)
# The term card. Its section, in column 15, is not needed to find the term.
TERM_CODE, ROLE, WEIGHT, TERM = columns(18, 24), columns(26, 27), columns(29, 30), columns(32, 80)

_OPENING = re.compile(r"[123][12]  [0-9]{7}")


class Deed(Enum):
    """Column 1, and after a 3 there, column 14."""

    DELETE = "1"
    NEW = "2"
    CHANGE_HIT_LEVEL = "31"
    CHANGE_NAME = "32"
    CHANGE_ADDRESS = "33"


@dataclass(frozen=True)
class ProfileCard:
    line: int
    participant: str
    number: str  # Which of the participant's profiles.
    deed: Deed


@dataclass(frozen=True)
class HeaderCard(ProfileCard):
    name: str  # The participant's.
    address: str
    hit_level: int | None


@dataclass(frozen=True)
class TermCard(ProfileCard):
    code: int | None
    term: str
    role: str
    weight: int

    @property
    def may_be_cut_short(self) -> bool:
        return len(self.term) >= width(TERM) - 1


def is_profile_deck(source: Source) -> bool:
    return any(_OPENING.match(line.lstrip("\ufeff")) for line in source.opening)


def read_profile_cards(source: Source) -> list[ProfileCard]:
    return [_read(card) for card in cards_of(source, _OPENING.match)]


def _read(card: Card) -> ProfileCard:
    kind, participant = card.field(KIND), card.field(PARTICIPANT)
    if kind not in ("1", "2"):
        raise BadFile("Column 2 needs 1 for a header card, or 2 for a term card.", card.line)
    if not re.fullmatch(r"[0-9]{7}", participant):
        raise BadFile("Columns 5 to 11 need the participant's seven digits.", card.line)
    read = _header if kind == "1" else _term
    return read(card, participant, card.field(PROFILE_NUMBER) or "1")


def _header(card: Card, participant: str, number: str) -> HeaderCard:
    code = card.field(DEED)
    try:
        deed = Deed(code + card.field(CHANGE) if code == "3" else code)
    except ValueError:
        needed = (
            "Column 14 needs 1, 2 or 3, to change the hit level, the name or the address."
            if code == "3"
            else "Column 1 needs 1 to delete the profile, 2 for a new one, or 3 for a change."
        )
        raise BadFile(needed, card.line) from None
    name, hit_level = card.field(NAME), card.number(HIT_LEVEL, "hit level")
    if not hit_level and deed in (Deed.NEW, Deed.CHANGE_HIT_LEVEL):
        raise BadFile("Columns 50 to 51 need a hit level of 1 or more.", card.line)
    if not name and deed is Deed.CHANGE_NAME:
        raise BadFile("Columns 15 to 40 need the participant's name.", card.line)
    return HeaderCard(card.line, participant, number, deed, name, card.field(ADDRESS), hit_level)


def _term(card: Card, participant: str, number: str) -> TermCard:
    if card.field(DEED) not in (Deed.DELETE.value, Deed.NEW.value):
        raise BadFile("Column 1 needs 1 to delete the term, or 2 to add it.", card.line)
    deed = Deed(card.field(DEED))
    # A term that runs past the card's edge is taken whole.
    term = card.field(slice(TERM.start, None))
    code = card.number(TERM_CODE, "term code")
    if code is None and not term:
        raise BadFile("The card needs a term code in columns 18 to 24, or a term.", card.line)
    weight = _weight(card) if deed is Deed.NEW else 0
    role = re.sub("^0(?=[0-9])", "", card.field(ROLE))
    return TermCard(card.line, participant, number, deed, code, term, role, weight)


def _weight(card: Card) -> int:
    punched = words.spelling(card.field(WEIGHT))
    # A sign or a digit in the column beside would otherwise be lost without a word.
    is_off = card.text[WEIGHT.start - 1].strip() or card.text[WEIGHT.stop].strip()
    if is_off or not re.fullmatch(r"[+0-]?[0-9]", punched):
        found = words.tidy(card.text[WEIGHT.start - 1 : WEIGHT.stop + 1])
        raise BadFile(f"Columns 29 to 30 need a weight from -9 to +9, not “{found}”.", card.line)
    return int(punched)
