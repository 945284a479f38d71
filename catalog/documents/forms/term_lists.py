"""Splits a pasted list, or a line of codes such as `ST SI PL QC`, into its terms."""

import re
from collections.abc import Iterable

from catalog import words
from catalog.thesaurus.queries.lookup import Outcome, look_up, look_up_many

MOST_TERMS = 500

_BULLET = re.compile(r"^\s*(?:[-*•·–]|\d{1,3}[.)])\s+")
_CODE = re.compile(r"[A-Za-z]{2,3}|\d[\d.]+\d")


def split_terms(text: str) -> list[str]:
    """Return the terms of a list. Words that the thesaurus knows are never split."""
    lines = [_BULLET.sub("", line) for line in re.split(r"[\r\n\t]+", text)]
    pieces = _tidy_pieces(lines)[:MOST_TERMS]
    results = look_up_many(pieces)
    terms = []
    for piece in pieces:
        if results[piece].outcome is Outcome.UNKNOWN:
            terms += _split_unknown(piece)
        else:
            terms.append(piece)
    return terms[:MOST_TERMS]


def _split_unknown(text: str) -> list[str]:
    pieces = _tidy_pieces(re.split(r"[;|]", text))
    if pieces == [text]:
        return _split_at_commas_or_spaces(text)
    terms = []
    for piece in pieces:
        if _is_known(piece):
            terms.append(piece)
        else:
            terms += _split_unknown(piece)
    return terms


def _split_at_commas_or_spaces(text: str) -> list[str]:
    """Split only where most of the pieces are known, since labels hold commas and spaces too."""
    pieces = _tidy_pieces(re.split(r",\s", text))
    if _is_list_of_terms(pieces):
        return pieces
    codes = text.replace(",", " ").split()
    if all(map(_CODE.fullmatch, codes)) and _is_list_of_terms(codes):
        return codes
    return [text]


def _is_list_of_terms(pieces: list[str]) -> bool:
    if len(pieces) < 2:
        return False
    results = look_up_many(pieces[:MOST_TERMS]).values()
    known = [result for result in results if result.terms]
    return len(known) > len(results) / 2


def _tidy_pieces(pieces: Iterable[str]) -> list[str]:
    return [piece for piece in map(words.tidy, pieces) if piece]


def _is_known(typed: str) -> bool:
    return look_up(typed).outcome is not Outcome.UNKNOWN
