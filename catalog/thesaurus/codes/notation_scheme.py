"""The five-level code of Kokoropoulos and Kanakkanatt, spelt 01.1.3.1.01 or 01.131.01."""

import re
from collections.abc import Container

from catalog import words
from catalog.errors import Refusal

# A code's numbers down to its own level: 01.1.3.0.00 is (1, 1, 3).
Code = tuple[int, ...]

_HIGHEST_NUMBERS = (99, 9, 9, 9, 99)
_LEVEL_NAMES = ("first", "second", "third", "fourth", "fifth")
_LONG_FORM = re.compile(r"(\d\d)\.(\d)\.(\d)\.(\d)\.(\d\d)", re.ASCII)
_SHORT_FORM = re.compile(r"(\d\d)\.(\d)(\d)(\d)\.(\d\d)", re.ASCII)
_SHORT_FORM_PREFIX = re.compile(r"(\d\d)\.(\d{2,3})(\.\d{0,2})?", re.ASCII)
LEVELS = len(_HIGHEST_NUMBERS)


def parse_code(notation: str) -> Code:
    """Return the code in the notation, or raise `Refusal` with the reason why it is none."""
    match_key = words.match_key(notation)
    match = _LONG_FORM.fullmatch(match_key) or _SHORT_FORM.fullmatch(match_key)
    if not match:
        raise Refusal(f"{notation} is not a code of five levels, such as 01.1.3.1.01 or 01.131.01.")
    numbers = tuple(map(int, match.groups()))
    if 0 not in numbers:
        return numbers
    depth = numbers.index(0)
    if depth == 0:
        raise Refusal(f"{notation} is not allowed: the first level, the class, cannot be 00.")
    if any(numbers[depth:]):
        raise Refusal(
            f"{notation} is not allowed: its {_LEVEL_NAMES[depth]} level is 0, "
            "so every level after that must be 0 too."
        )
    return numbers[:depth]


def parse_code_or_empty(notation: str) -> Code:
    """Return the code in the notation, or an empty tuple if it is no code."""
    try:
        return parse_code(notation)
    except Refusal:
        return ()


def format_code(code: Code) -> str:
    """Return the code as it is stored, such as 01.1.3.0.00."""
    padding = (0,) * (LEVELS - len(code))
    return "{:02}.{}.{}.{}.{:02}".format(*code, *padding)


def expand_notation(typed: str) -> str:
    """Return 01.131.01, or a beginning of it, in the long form. Other text is left as it is."""
    match = _SHORT_FORM_PREFIX.fullmatch(typed)
    if not match:
        return typed
    first_level, middle_digits, last_level = match.groups(default="")
    return f"{first_level}.{'.'.join(middle_digits)}{last_level}"


def find_free_code(parent: Code, taken: Container[Code], wish: int = 0) -> Code:
    """Return a code under the parent that is not taken.

    It ends in `wish` if that is free, else in the number after the last, else in the first gap.
    """
    if len(parent) == LEVELS:
        raise Refusal(
            f"{format_code(parent)} is at the fifth level, so no code can stand under it."
        )
    numbers = range(1, _HIGHEST_NUMBERS[len(parent)] + 1)
    free = [number for number in numbers if (*parent, number) not in taken]
    if not free:
        place = f"under {format_code(parent)}" if parent else "at the top level"
        raise Refusal(f"All {len(numbers)} codes {place} are taken.")
    if wish in free:
        return (*parent, wish)
    last_taken = max(set(numbers).difference(free), default=0)
    if last_taken + 1 in free:
        return (*parent, last_taken + 1)
    return (*parent, free[0])
