"""Splitting a pasted list, or a line of codes such as `ST SI PL QC`, into its terms."""

import re

from catalog import words
from catalog.thesaurus.lookup import Outcome, look_up, look_up_many

MOST_TERMS = 500

_BULLET = re.compile(r"^\s*(?:[-*•·–]|\d{1,3}[.)])\s+")
_CODE = re.compile(r"[A-Za-z]{2,3}|\d[\d.]+\d")


def split_terms(text: str) -> list[str]:
    """Words that the thesaurus knows are never split, whatever marks they hold."""
    lines = [_BULLET.sub("", line) for line in re.split(r"[\r\n\t]+", text)]
    pieces = [piece for piece in map(words.tidy, lines) if piece][:MOST_TERMS]
    found = look_up_many(pieces)
    return [
        part
        for piece in pieces
        for part in (_split(piece) if found[piece].outcome is Outcome.UNKNOWN else [piece])
    ][:MOST_TERMS]


def _split(unknown: str) -> list[str]:
    listed = [piece for piece in map(words.tidy, re.split(r"[;|]", unknown)) if piece]
    if listed != [unknown]:
        return [
            part for piece in listed for part in ([piece] if _is_known(piece) else _split(piece))
        ]
    # Labels hold commas and spaces too, so these split only where most of the pieces are known.
    by_commas = [piece for piece in map(words.tidy, re.split(r",\s", unknown)) if piece]
    by_spaces = unknown.replace(",", " ").split()
    for pieces in (by_commas, by_spaces if all(map(_CODE.fullmatch, by_spaces)) else []):
        found = look_up_many(pieces[:MOST_TERMS]).values()
        if len(pieces) > 1 and 2 * sum(bool(each.terms) for each in found) > len(found):
            return pieces
    return [unknown]


def _is_known(typed: str) -> bool:
    return look_up(typed).outcome is not Outcome.UNKNOWN
