"""Writes out a search strategy of numbered lines, as Ovid and reviews print them, as one search."""

import re
from typing import NamedTuple

from catalog.errors import Refusal
from catalog.limits import LONGEST_QUERY

_FIRST_NUMBER = re.compile(r"\s*#?1[.)]?\s+")
_LONE_LINE = re.compile(r"(?!1\.)[0-9]{1,3}\. (?!.* [0-9]+\. )(.+(?:\.[a-z,]{2,11}\.|/))")
# A search box turns line breaks into spaces, so a line is also known by how the one before ends.
_LATER_NUMBER = (
    r"(?:\s*\n\s*#?{0}[.)]?|\s+#{0}[.)]?|\s+{0}\.|(?<=[./)\]\"”*$0-9])\s+{0}\)?)\s+"
    r"(?!(?i:and|or|not)\s)"
)
_HIT_COUNT = re.compile(r"\s+\([0-9][0-9,]*\)$|(?:(?<=[./\])0-9])\s+|\t)[0-9][0-9,]*$")
_RANGE = re.compile(r"\b(or|and)/([0-9]{1,3}(?:(?:-|–|, ?)[0-9]{1,3})*)", re.IGNORECASE)
_LIMIT = re.compile(r"(?:limit|remove duplicates from) ([0-9]{1,3})(?: to .+)?", re.IGNORECASE)
_REFERENCE = re.compile(
    r'"[^"]*"|(?P<before>^|\(|\b(?:and|or|not) )(?P<sign>#?)(?P<number>[0-9]{1,3})'
    r"(?=$|\)| (?:and|or|not)\b)",
    re.IGNORECASE,
)
# In `(type adj (1 or 2)).tw.` the numbers are words.
_TAGGED_GROUP = re.compile(r"\)(?:\.[a-z]{2}\b|\[)", re.IGNORECASE)
_TAG = re.compile(r"(?:\.[a-z]{2}\.|\w/|\w\])(?:\s|$)")


class Strategy(NamedTuple):
    text: str  # The last line, with the lines that it names written out.
    remarks: list[str]


def split_lines(typed: str) -> list[str]:
    """Return the lines of a strategy without their numbers, or none if the text is no strategy."""
    if lone_line := _LONE_LINE.fullmatch(typed):
        return [lone_line[1]]
    number = _FIRST_NUMBER.match(typed)
    lines: list[str] = []
    while number:
        start = number.end()
        number = re.compile(_LATER_NUMBER.format(len(lines) + 2)).search(typed, start)
        line = typed[start : number.start() if number else None].strip()
        lines.append(" ".join(_HIT_COUNT.sub("", line).split()))
    if not lines or not all(lines) or re.match(r"(?i)(and|or|not)\b", lines[0]):
        return []
    is_combined = len(lines) > 2 and re.search(r"(?i)[0-9] (and|or|not) #?[0-9]", lines[-1])
    is_numbered = len(lines) > 1 or typed.lstrip().startswith("1.") or lines[0].startswith("exp ")
    if is_combined or _RANGE.search(lines[-1]) or (is_numbered and _TAG.search(" ".join(lines))):
        return lines
    return []


def write_out(lines: list[str]) -> Strategy:
    """Return the search that the last line stands for, or raise `Refusal`."""
    writer = _Writer(lines)
    text = writer.write(len(lines))
    remarks = writer.remarks
    if unused := [str(number) for number in range(1, len(lines)) if number not in writer.written]:
        remarks.append(f"The last line was run, which does not use line {', '.join(unused)}.")
    return Strategy(text, remarks)


class _Writer:
    def __init__(self, lines: list[str]) -> None:
        self._lines = lines
        self.written: dict[int, str] = {}
        self.remarks: list[str] = []

    def write(self, number: int) -> str:
        if number not in self.written:
            self.written[number] = self._write_line(number)
        if len(self.written[number]) > LONGEST_QUERY:
            raise Refusal(f"Line {number} is too long once it is written out. Divide the search.")
        return self.written[number]

    def _write_line(self, number: int) -> str:
        line = self._lines[number - 1]
        if limit := _LIMIT.fullmatch(line):
            self.remarks.append(f"“{line}” cannot be translated, so that limit was left out.")
            line = limit[1]
        line = _RANGE.sub(_write_range, line)
        has_tagged_group = _TAGGED_GROUP.search(line)

        def write_reference(match: re.Match[str]) -> str:
            if not match["number"]:
                return match[0]
            is_in_brackets = line.count("(", 0, match.end()) > line.count(")", 0, match.end())
            if has_tagged_group and is_in_brackets and not match["sign"]:
                return match[0]
            named = int(match["number"])
            if not 0 < named < number:
                raise Refusal(f"Line {number} names line {named}, which does not come before it.")
            return f"{match['before']}({self.write(named)})"

        return _REFERENCE.sub(write_reference, line)


def _write_range(match: re.Match[str]) -> str:
    """Return or/1-3,5 as (1 or 2 or 3 or 5)."""
    numbers: list[int] = []
    for part in match[2].split(","):
        ends = sorted(map(int, re.split("[-–]", part)))
        numbers += range(ends[0], ends[-1] + 1)
    return "(" + f" {match[1]} ".join(map(str, numbers)) + ")"
