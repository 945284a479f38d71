"""Reads one value of a record, in the many ways that people and programs write it."""

import html
import json
import re
from contextlib import suppress
from datetime import date, datetime
from typing import Any
from urllib.parse import unquote

from catalog import words
from catalog.errors import BadFile
from catalog.formats.depth_limits import check_json_depth

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DATE_PATTERNS = ("%Y %m %d", "%Y%m%d", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y", "%d %m %Y")
# A year that is not part of a longer number.
YEAR_PATTERN = re.compile(r"(?<![0-9])[12][0-9]{3}(?![0-9])")
_DOI = re.compile(r"\b(10\.[0-9.]+/[^\s\"]+)(.*)")
_DOI_LABEL = re.compile(r"\[(doi|pii)\]", re.IGNORECASE)
# What follows a DOI in a publisher's address. A DOI itself can end in "2-#".
_END_OF_ADDRESS = re.compile(
    r"[?&].*|(?<!;2-)#.*|(/(abstract|full|fulltext|e?pdf|meta|html)|\.pdf)(?![^?#])"
)
# The rest of a DOI that was wrapped over two lines.
_REST_OF_DOI = re.compile(r" (?!10\.|[12][0-9]{3}\W*$)(?=\S*[0-9])\w[\w.()-]*")
_BRACKETS = {")": "(", "]": "[", "}": "{", ">": "<"}
_YES = {"true", "yes", "y", "1", "x"}
_NO = {"false", "no", "n", "0"}


class UnusableValue(Exception):
    """A harmless value that its field cannot hold, such as the year "in press"."""


def read_text(value: Any) -> str:
    """Return text or a number as one tidy line."""
    if value is None:
        return ""
    if isinstance(value, bool | list | dict):
        raise BadFile("should be text or a number")
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return words.tidy(str(value))


def read_paragraphs(value: Any) -> str:
    """Return tidy text that keeps its line ends."""
    if not isinstance(value, str):
        return read_text(value)
    return "\n".join(map(read_text, value.split("\n"))).strip()


def read_list(value: Any) -> list[Any]:
    """Return the items of a list, or of a cell: as JSON, or between semicolons or line ends."""
    if isinstance(value, list):
        return value
    if not isinstance(value, str):
        return [value]
    if re.match(r'\[\s*["{\]]', value):
        with suppress(ValueError, RecursionError):
            return list(check_json_depth(json.loads(value)))
    return re.split(r"[;\n]", value)


def read_text_list(value: Any) -> list[str]:
    """Return the items of a list as text, without the empty ones."""
    texts = map(read_text, read_list(value))
    return [text for text in texts if text]


def read_object(value: Any) -> dict[str, Any]:
    """Return a JSON object, which a cell or a note holds as text."""
    if isinstance(value, str):
        with suppress(ValueError, RecursionError):
            value = check_json_depth(json.loads(value, parse_constant=lambda _: None))
    if not isinstance(value, dict):
        raise UnusableValue
    return value


def read_boolean(value: Any) -> bool:
    if isinstance(value, bool):
        return value
    written = read_text(value).lower()
    if written and written not in _YES | _NO:
        raise BadFile(f"should be yes or no, not “{written}”")
    return written in _YES


def read_year(value: Any) -> int:
    written = read_text(value)
    if not re.search("[0-9]", written):
        raise UnusableValue
    match = YEAR_PATTERN.search(written)
    if not match:
        raise BadFile(f"should have four digits, as in 1967, not “{written}”")
    return int(match[0])


def read_month(value: Any) -> int:
    written = read_text(value).lower()
    if written[:3] in _MONTHS:
        return _MONTHS.index(written[:3]) + 1
    match = re.fullmatch(r"([0-9]{1,9})([.,]0+)?", written)
    if not match:
        raise UnusableValue
    month = int(match[1])
    if not 1 <= month <= 12:
        raise BadFile(f"should be from 1 to 12, not “{written}”")
    return month


def read_date(value: Any) -> date:
    """Return the date. One that could be day first or month first is refused."""
    written = read_text(value)
    without_time = re.sub(r"[T ][0-9]{1,2}:.*", "", written)
    spaced = " ".join(words.split_words(without_time))
    patterns = list(_DATE_PATTERNS)
    if "." not in written:  # With full stops, the day is always first.
        patterns.append("%m %d %Y")
    dates = set()
    for pattern in patterns:
        with suppress(ValueError):
            dates.add(datetime.strptime(spaced, pattern).date())
    if len(dates) != 1:
        problem = "could be day or month first" if dates else "is not a date"
        raise BadFile(f"“{written}” {problem}: write it as 1967-08-31")
    return dates.pop()


def read_doi(value: Any) -> str:
    """Return the bare DOI, such as 10.1021/c160026a002.

    A filler such as "n/a" is unusable, or it would make records duplicates.
    """
    return split_doi(value)[0]


def split_doi(value: Any) -> tuple[str, str]:
    """Return the bare DOI, and any words that follow it. Punctuation and "[doi]" are dropped."""
    written = re.sub("(?i)%2F", "/", read_text(value)).replace("\\_", "_")
    written = re.sub("&(lt|gt|amp);", lambda entity: html.unescape(entity[0]), written)
    match = _DOI.search(_DOI_LABEL.sub(" ", written))
    if not match:
        raise UnusableValue
    doi, tail = match.groups()
    if doi[-1] in "-./_)" and _REST_OF_DOI.fullmatch(tail):
        doi += tail.strip()
        tail = ""
    if "://" in written[: match.start()]:
        doi = unquote(_END_OF_ADDRESS.sub("", doi))
    if second := re.search(r"[;,|](?=10\.[0-9]{4,}/|https?:)|</", doi):
        doi, tail = doi[: second.start()], doi[second.start() :] + tail
    doi = _strip_closing_signs(doi)
    if "/" not in doi:
        raise UnusableValue
    if not words.split_words(tail):
        tail = ""
    return doi, tail.strip()


def _strip_closing_signs(doi: str) -> str:
    """Strip final punctuation, and each bracket that the DOI did not open."""
    doi = doi.rstrip(".,;:/'’”")
    while doi[-1] in _BRACKETS and doi.count(doi[-1]) > doi.count(_BRACKETS[doi[-1]]):
        doi = doi[:-1].rstrip(".,;:/'’”")
    return doi


def describe_kept_value(name: str, value: Any) -> str:
    """Return the warning for a value that its field cannot hold."""
    return f"{name} “{_shorten(value)}” is not understood, and is kept as a note."


def describe_doi_tail(tail: str) -> str:
    return f"The DOI is followed by “{_shorten(tail)}”, which is kept as a note."


def _shorten(value: Any) -> str:
    text = str(value)
    if len(text) > 60:
        return f"{text[:60]}…"
    return text


def read_pmid(value: Any) -> str:
    written = read_text(value).lower()
    match = re.fullmatch(r"(?:pmid:? ?|http\S+/)?0*([1-9][0-9]*)(?:\.0+|/)?", written)
    if not match:
        raise UnusableValue
    return match[1]
