"""Reads interest profiles from Horvath's header cards and term cards."""

import re
from dataclasses import dataclass
from enum import Enum

from catalog import words
from catalog.errors import BadFile
from catalog.formats.documents.cards.deck import Card, read_cards
from catalog.formats.documents.cards.layout import columns, width
from catalog.formats.source import Source

# Both cards.
ACTION = columns(1, 1)
KIND = columns(2, 2)
PARTICIPANT = columns(5, 11)
PROFILE_NUMBER = columns(12, 12)

# The header card.
CHANGE = columns(14, 14)
NAME = columns(15, 40)
ADDRESS = columns(43, 44)
HIT_LEVEL = columns(50, 51)

# The term card. Its section, in column 15, is not needed to find the term.
TERM_CODE = columns(18, 24)
ROLE = columns(26, 27)
WEIGHT = columns(29, 30)
TERM = columns(32, 80)

_CARD_START = re.compile(r"[123][12]  [0-9]{7}")


class CardAction(Enum):
    """What a card asks for: the code in column 1 and, after a 3 there, that in column 14."""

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
    deed: CardAction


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
    return any(_CARD_START.match(line.lstrip("\ufeff")) for line in source.opening)


def read_profile_cards(source: Source) -> list[ProfileCard]:
    return [_read_card(card) for card in read_cards(source, _CARD_START.match)]


def _read_card(card: Card) -> ProfileCard:
    kind = card.field(KIND)
    if kind not in ("1", "2"):
        raise BadFile("Column 2 needs 1 for a header card, or 2 for a term card.", card.line)
    participant = card.field(PARTICIPANT)
    if not re.fullmatch(r"[0-9]{7}", participant):
        raise BadFile("Columns 5 to 11 need the participant's seven digits.", card.line)
    number = card.field(PROFILE_NUMBER) or "1"
    if kind == "1":
        return _read_header_card(card, participant, number)
    return _read_term_card(card, participant, number)


def _read_header_card(card: Card, participant: str, number: str) -> HeaderCard:
    action = _read_header_action(card)
    name = card.field(NAME)
    hit_level = card.number(HIT_LEVEL, "hit level")
    if not hit_level and action in (CardAction.NEW, CardAction.CHANGE_HIT_LEVEL):
        raise BadFile("Columns 50 to 51 need a hit level of 1 or more.", card.line)
    if not name and action is CardAction.CHANGE_NAME:
        raise BadFile("Columns 15 to 40 need the participant's name.", card.line)
    return HeaderCard(card.line, participant, number, action, name, card.field(ADDRESS), hit_level)


def _read_header_action(card: Card) -> CardAction:
    code = card.field(ACTION)
    message = "Column 1 needs 1 to delete the profile, 2 for a new one, or 3 for a change."
    if code == "3":
        code += card.field(CHANGE)
        message = "Column 14 needs 1, 2 or 3, to change the hit level, the name or the address."
    try:
        return CardAction(code)
    except ValueError:
        raise BadFile(message, card.line) from None


def _read_term_card(card: Card, participant: str, number: str) -> TermCard:
    if card.field(ACTION) not in (CardAction.DELETE.value, CardAction.NEW.value):
        raise BadFile("Column 1 needs 1 to delete the term, or 2 to add it.", card.line)
    action = CardAction(card.field(ACTION))
    # A term that runs past the card's edge is taken whole.
    term = card.field(slice(TERM.start, None))
    code = card.number(TERM_CODE, "term code")
    if code is None and not term:
        raise BadFile("The card needs a term code in columns 18 to 24, or a term.", card.line)
    weight = 0
    if action is CardAction.NEW:
        weight = _read_weight(card)
    role = re.sub("^0(?=[0-9])", "", card.field(ROLE))
    return TermCard(card.line, participant, number, action, code, term, role, weight)


def _read_weight(card: Card) -> int:
    punched = words.normalize_spelling(card.field(WEIGHT))
    # A sign or a digit in the column beside would otherwise be lost silently.
    is_misaligned = card.text[WEIGHT.start - 1].strip() or card.text[WEIGHT.stop].strip()
    if is_misaligned or not re.fullmatch(r"[+0-]?[0-9]", punched):
        punched_around = words.tidy(card.text[WEIGHT.start - 1 : WEIGHT.stop + 1])
        message = f"Columns 29 to 30 need a weight from -9 to +9, not “{punched_around}”."
        raise BadFile(message, card.line)
    return int(punched)
