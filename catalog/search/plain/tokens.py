"""Cuts what was typed into words, phrases, operators, clauses, and the signs of PubMed and Ovid."""

import re
from collections.abc import Collection
from enum import Enum, auto
from typing import NamedTuple

from catalog.search import stemming
from catalog.search.plain.tags import OVID_SUBHEADINGS, is_known_ovid_suffix, is_known_pubmed_tag
from catalog.search.query.syntax import write_clause_pattern


class Kind(Enum):
    WORD = auto()
    QUOTED = auto()
    CLAUSE = auto()  # Of the query language, such as year:1967.
    OPEN = auto()
    CLOSE = auto()
    OPERATOR = auto()  # Its text is AND, OR or NOT.
    ADJACENT = auto()  # Ovid's adj and adj3.
    TAG = auto()  # It names the field of what precedes it: [tiab], .ti,ab. or a heading's slash.


class Token(NamedTuple):
    kind: Kind
    text: str
    start: int
    end: int


OPERATORS = ("AND", "OR", "NOT")

_END = r"(?=[\s)]|$)"
_PUBMED_TAG = re.compile(
    r"\[[A-Za-z][A-Za-z /-]{1,30}(?:: ?~?[A-Za-z0-9]+)?\](?=[\s):]|$|AND|OR|NOT)"
)
_OVID_SUFFIX = re.compile(rf"\.[a-z]{{2}}(?:, ?[a-z]{{2}})*\.?{_END}", re.IGNORECASE)
_SUBHEADING = f"(?:{'|'.join(OVID_SUBHEADINGS)})"
_OVID_SLASH = re.compile(rf"/(?:{_SUBHEADING}(?:, ?{_SUBHEADING})*)?{_END}")
# Ovid spells out a field or subheading in square brackets when it prints a search.
_OVID_REMARK = re.compile(r" \[(?:mp=[^\]]*|[A-Z][A-Za-z ,&]+)\]")
_ADJACENT = re.compile(r"adj[0-9]{0,2}(?=[\s(\"“])", re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"|[“„][^“”]*[”“]')
_DATES = re.compile(
    r'"?(?P<first>[0-9]{4})[0-9/]*"?(?:\[[^\]]+\])? ?: ?"?(?P<last>[0-9]{4})[0-9/]*"?(?= ?\[)'
)
_PROSE_COLON = re.compile(r"[\w-]+:(\s|$)")  # As in "Blood type: a survey".
_MINUS = re.compile(r'(?<=\s)-(?=[^\W\d]{3}|["“])')  # As in "omeprazole -ranitidine".
_WORD = re.compile(r'[^\s()"“”„]+')
# Brackets inside a word belong to it: Pd(OAc)2, (Mg,Fe)2SiO4, 10.1016/S0140-6736(05)67, poly(A).
_INNER = r'\((?:[^\s()"]|\([^\s()"]+\))+\)'
_BRACKETED_WORD = re.compile(
    rf'(?!(?i:and|or|not|adj[0-9]*)\()(?:[^\s()"“”„]+{_INNER}|{_INNER}(?=[\w-]))'
    rf'(?:[^\s()"“”„]|{_INNER})*'
)


def split_tokens(text: str, field_names: Collection[str]) -> list[Token]:
    """Return the tokens of a text. A quotation mark that is never closed is left out."""
    clause_pattern = re.compile(write_clause_pattern(field_names))
    tokens: list[Token] = []
    position = 0
    while position < len(text):
        token = _read_token(text, position, tokens, clause_pattern)
        if token is None:
            position += 1
            continue
        tokens.append(token)
        position = token.end
    return tokens


def split_words(tokens: Collection[Token]) -> list[str]:
    return stemming.split_words(" ".join(token.text for token in tokens))


def _read_token(
    text: str, start: int, earlier: list[Token], clause_pattern: re.Pattern[str]
) -> Token | None:
    if text[start].isspace():
        return None
    follows_word = bool(earlier) and earlier[-1].kind is Kind.WORD
    if earlier and earlier[-1].kind in (Kind.WORD, Kind.QUOTED, Kind.CLOSE):
        if tag := _read_tag(text, start, is_attached=earlier[-1].end == start):
            return tag
        if match := _ADJACENT.match(text, start):
            return Token(Kind.ADJACENT, match[0].lower(), *match.span())
    if match := _MINUS.match(text, start):
        return Token(Kind.WORD, "not", *match.span())
    if match := _DATES.match(text, start):
        return Token(Kind.WORD, f"{match['first']}:{match['last']}", *match.span())
    match = clause_pattern.match(text, start)
    if match and not (follows_word and _PROSE_COLON.match(match[0])):
        return Token(Kind.CLAUSE, match[0], *match.span())
    if match := _QUOTED.match(text, start):
        return Token(Kind.QUOTED, match[0][1:-1], *match.span())
    if match := _BRACKETED_WORD.match(text, start) or _WORD.match(text, start):
        return _read_word(text, *match.span())
    if text[start] in "()":
        return Token(Kind.OPEN if text[start] == "(" else Kind.CLOSE, text[start], start, start + 1)
    return None


def _read_word(text: str, start: int, end: int) -> Token:
    """Return the word that begins here, without a tag at its end."""
    for position in range(start + 1, end):
        if text[position] in "[./" and _read_tag(text, position, is_attached=True):
            end = position
            break
    word = text[start:end]
    return Token(Kind.OPERATOR if word in OPERATORS else Kind.WORD, word, start, end)


def _read_tag(text: str, start: int, is_attached: bool) -> Token | None:
    match = _PUBMED_TAG.match(text, start)
    if match and (is_attached or is_known_pubmed_tag(match[0])):
        return Token(Kind.TAG, match[0], *match.span())
    if not is_attached:
        return None
    match = _OVID_SUFFIX.match(text, start)
    if match and not is_known_ovid_suffix(match[0]):
        return None
    if match := match or _OVID_SLASH.match(text, start):
        remark = _OVID_REMARK.match(text, match.end())
        return Token(Kind.TAG, match[0], start, (remark or match).end())
    return None
