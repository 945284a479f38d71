"""The five-level code of Kokoropoulos and Kanakkanatt, spelt 01.1.3.1.01 or 01.131.01."""

import re
from collections.abc import Container

from catalog import words
from catalog.errors import Refusal

# A code's numbers down to its own level: 01.1.3.0.00 is (1, 1, 3).
Code = tuple[int, ...]

_HIGHEST = (99, 9, 9, 9, 99)
_LEVEL_NAMES = ("first", "second", "third", "fourth", "fifth")
_LONG = re.compile(r"(\d\d)\.(\d)\.(\d)\.(\d)\.(\d\d)", re.ASCII)
_SHORT = re.compile(r"(\d\d)\.(\d)(\d)(\d)\.(\d\d)", re.ASCII)
_SHORT_BEGUN = re.compile(r"(\d\d)\.(\d{2,3})(\.\d{0,2})?", re.ASCII)
LEVELS = len(_HIGHEST)


def parse_code(notation: str) -> Code:
    """Raises `Refusal` with the reason why the notation is no code."""
    typed = words.match_key(notation)
    found = _LONG.fullmatch(typed) or _SHORT.fullmatch(typed)
    if not found:
        raise Refusal(f"{notation} is not a code of five levels, such as 01.1.3.1.01 or 01.131.01.")
    numbers = tuple(map(int, found.groups()))
    depth = numbers.index(0) if 0 in numbers else LEVELS
    if depth == 0:
        raise Refusal(f"{notation} is not allowed: the first level, the class, cannot be 00.")
    if any(numbers[depth:]):
        raise Refusal(
            f"{notation} is not allowed: its {_LEVEL_NAMES[depth]} level is 0, "
            "so every level after that must be 0 too."
        )
    return numbers[:depth]


def parse_code_or_empty(notation: str) -> Code:
    """Empty where the notation is no code."""
    try:
        return parse_code(notation)
    except Refusal:
        return ()


def format_code(code: Code) -> str:
    return "{:02}.{}.{}.{}.{:02}".format(*code, *[0] * LEVELS)


def expand_notation(typed: str) -> str:
    """01.131.01 as it is stored, and likewise its beginnings. Other text is left as it is."""
    found = _SHORT_BEGUN.fullmatch(typed)
    return ".".join((found[1], *found[2])) + (found[3] or "") if found else typed


def find_free_code(parent: Code, taken: Container[Code], wish: int = 0) -> Code:
    """The wished-for number if it is free, else the next after the last, else the first gap."""
    if len(parent) == LEVELS:
        raise Refusal(
            f"{format_code(parent)} is at the fifth level, so no code can stand under it."
        )
    numbers = range(1, _HIGHEST[len(parent)] + 1)
    free = [number for number in numbers if (*parent, number) not in taken]
    if not free:
        under = f"under {format_code(parent)}" if parent else "at the top level"
        raise Refusal(f"All {len(numbers)} codes {under} are taken.")
    after_last = max(set(numbers).difference(free), default=0) + 1
    return (*parent, next(number for number in (wish, after_last, free[0]) if number in free))
