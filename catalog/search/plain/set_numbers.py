"""Finds the numbers of earlier searches in what was typed: #1 AND #2."""

import re

from catalog.search.plain import strategies

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[“„][^“”]*[”“]|[()]|[^\s()"“„]+')
_NUMBER = re.compile(r"#[0-9]{1,9}")
_JOINING = re.compile(r"(?i)and|or|not|[()]|#[0-9]{1,9}")


def find_set_numbers(typed: str) -> list[re.Match[str]]:
    """Return each #N that is an operand by itself. In "#2 fuel oil" it is a word."""
    if "#" not in typed or strategies.split_lines(typed):
        return []
    tokens = list(_TOKEN.finditer(typed))
    numbers = []
    for place, token in enumerate(tokens):
        neighbours = tokens[max(place - 1, 0) : place + 2]
        if _NUMBER.fullmatch(token[0]) and all(_JOINING.fullmatch(near[0]) for near in neighbours):
            numbers.append(token)
    return numbers
