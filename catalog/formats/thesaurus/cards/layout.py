"""One card: cluster code 1-7, use code 9, term code 11-17, deletion 19, section 24, term 25-80."""

import re
from typing import NamedTuple

from catalog import words
from catalog.errors import BadFile

MAX_TERM_LENGTH = 56
# Use codes.
TRADE_NAME = 0
MAIN_TERM = 1
SEEN_FROM = 2
SEE = 6
HEADING_USE_CODES = (TRADE_NAME, MAIN_TERM)
USE_CODES = {"UF": SEEN_FROM, "PO": 3, "GT": 4, "RT": 5, "USE": SEE, "SEE ALSO": 7, "GHOST": 8}
# The paper keeps misspellings in a section of their own, but gives it no number.
HIDDEN_SECTION = 0

_DELETE = "1"
_ADD = "2"
_COLUMNS = (
    (slice(0, 7), "[0-9]{7}", "Columns 1 to 7 need a cluster code of seven digits"),
    (slice(8, 9), "[0-8]", "Column 9 needs a use code from 0 to 8"),
    (slice(10, 17), "[0-9]{7}", "Columns 11 to 17 need a term code of seven digits"),
    (slice(18, 19), "[12 ]", "Column 19 needs 1 to delete or 2 to add"),
    (slice(23, 24), "[0-9 ]", "Column 24 needs a section number"),
)
_BLANK_COLUMNS = (8, 10, 18, 20, 21, 22, 23)


class Card(NamedTuple):
    cluster: int
    use: int
    code: int
    section: int | None
    term: str
    deletes: bool = False
    line: int = 0


def read_card(text: str, line: int) -> Card:
    text = text.expandtabs().ljust(24)
    for columns, pattern, requirement in _COLUMNS:
        if not re.fullmatch(pattern, text[columns]):
            raise BadFile(f"{requirement}, not “{text[columns]}”.", line)
    for column in _BLANK_COLUMNS:
        if not text[column - 1].isspace():
            raise BadFile(f"Column {column} should be blank. The term begins in column 25.", line)
    term = words.tidy(text[24:])
    deletes = text[18] == _DELETE
    if not term and not deletes:
        raise BadFile("The card has no term in columns 25 to 80.", line)
    section = int(text[23]) if text[23].isdigit() else None
    return Card(
        cluster=int(text[:7]),
        use=int(text[8]),
        code=int(text[10:17]),
        section=section,
        term=term,
        deletes=deletes,
        line=line,
    )


def format_card(card: Card) -> str:
    section = " " if card.section is None else card.section
    action = _DELETE if card.deletes else _ADD
    return f"{card.cluster:07} {card.use} {card.code:07} {action}    {section}{card.term}"
