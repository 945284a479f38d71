"""One value of a record, from the ways in which people and programs write it."""

import json
import re
from contextlib import suppress
from datetime import date, datetime
from typing import Any
from urllib.parse import unquote

from catalog import words
from catalog.errors import BadFile
from catalog.formats.nesting import shallow_json

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DATE_PATTERNS = ("%Y %m %d", "%Y%m%d", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y")
_YES = {"true", "yes", "y", "1", "x"}
_NO = {"false", "no", "n", "0"}


class UnusableValue(Exception):
    """A harmless value that its field cannot hold, such as the year "in press"."""


def read_text(value: Any) -> str:
    if isinstance(value, bool | list | dict):
        raise BadFile("should be text or a number")
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else words.tidy(str(value))


def read_paragraphs(value: Any) -> str:
    lines = value.split("\n") if isinstance(value, str) else [value]
    return "\n".join(map(read_text, lines)).strip()


def read_list(value: Any) -> list[Any]:
    """A list, or a cell that holds one: as JSON, or divided by semicolons or line ends."""
    if not isinstance(value, str):
        return value if isinstance(value, list) else [value]
    if re.match(r'\[\s*["{\]]', value):
        with suppress(ValueError, RecursionError):
            return list(shallow_json(json.loads(value)))
    return re.split(r"[;\n]", value)


def read_text_list(value: Any) -> list[str]:
    return list(filter(None, map(read_text, read_list(value))))


def read_boolean(value: Any) -> bool:
    written = (str(value) if isinstance(value, bool) else read_text(value)).lower()
    if written and written not in _YES | _NO:
        raise BadFile(f"should be yes or no, not “{written}”")
    return written in _YES


def read_year(value: Any) -> int:
    written = read_text(value)
    if not re.search("[0-9]", written):
        raise UnusableValue
    if found := re.search(r"(?<![0-9])[12][0-9]{3}(?![0-9])", written):
        return int(found[0])
    raise BadFile(f"should have four digits, as in 1967, not “{written}”")


def read_month(value: Any) -> int:
    written = read_text(value).lower()
    if written[:3] in _MONTHS:
        return _MONTHS.index(written[:3]) + 1
    if not (found := re.fullmatch(r"([0-9]{1,9})([.,]0+)?", written)):
        raise UnusableValue
    if not 1 <= int(found[1]) <= 12:
        raise BadFile(f"should be from 1 to 12, not “{written}”")
    return int(found[1])


def read_date(value: Any) -> date:
    written = read_text(value)
    parts = " ".join(words.words(re.sub(r"[T ][0-9]{1,2}:.*", "", written)))
    readings = set()
    for pattern in (*_DATE_PATTERNS, "%d %m %Y", *(() if "." in written else ["%m %d %Y"])):
        with suppress(ValueError):
            readings.add(datetime.strptime(parts, pattern).date())
    if len(readings) != 1:
        trouble = "could be day or month first" if readings else "is not a date"
        raise BadFile(f"“{written}” {trouble}: write it as 1967-08-31")
    return readings.pop()


def read_doi(value: Any) -> str:
    """Bare, as 10.1021/c160026a002. A filler such as "n/a" must not make records duplicates."""
    written = read_text(value)
    if not (found := re.search(r"\b10\.[0-9.]+/\S.*", written.replace("%2F", "/"))):
        raise UnusableValue
    return unquote(found[0]) if "://" in written else found[0]


def read_pmid(value: Any) -> str:
    found = re.fullmatch(
        r"(?:pmid:? ?|http\S+/)?0*([1-9][0-9]*)(?:\.0+|/)?", read_text(value).lower()
    )
    if not found:
        raise UnusableValue
    return found[1]
