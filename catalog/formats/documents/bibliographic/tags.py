"""Helpers for the formats whose records are tagged values: RIS, MEDLINE, BibTeX and MARC."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

from catalog.errors import BadFile
from catalog.formats.documents import values
from catalog.formats.documents.record import DocumentRecord

_LONGEST_NAME = 500
_PMID = re.compile(
    r"(?im)^(?:PMID:? ?|https?://(?:pubmed\.ncbi\.nlm\.nih\.gov|www\.ncbi\.nlm\.nih\.gov/pubmed)/)"
    r"([1-9][0-9]{0,11})\b"
)
_YEAR_ALONE = re.compile(r"[12]\d{3}[/.]*")
_YEAR_AND_MONTH = re.compile(r"(\d{4})?[-/ ]*(\d\d?|[A-Za-z]+)[/.]*")


class Tags:
    """A record's values by tag. A reader takes those that fill a field, and the rest are notes."""

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        self._values: dict[str, list[str]] = {}
        for tag, value in pairs:
            if value.strip():
                self._values.setdefault(tag, []).append(value.strip())

    def see(self, *tags: str) -> list[str]:
        """Return the values of these tags without removing them."""
        tag_values = []
        for tag in tags:
            tag_values += self._values.get(tag, [])
        return tag_values

    def take_all(self, *tags: str) -> list[str]:
        """Remove and return the values of these tags."""
        tag_values = []
        for tag in tags:
            tag_values += self._values.pop(tag, [])
        return tag_values

    def take(self, *tags: str, read: Callable[[str], Any] = values.read_text) -> Any:
        """Return the first value that can be read, or None. It is removed from all these tags."""
        for value in self.see(*tags):
            with suppress(values.UnusableValue, BadFile):
                result = read(value)
                self.drop(value, *tags)
                return result
        return None

    def text(self, *tags: str) -> str:
        """Take the first value as text, which is empty if there is none."""
        return self.take(*tags) or ""

    def take_doi(self, record: DocumentRecord, *tags: str) -> str:
        """Take the first DOI. A value that is none, or says more, stays and gets a warning."""
        written = self.see(*tags)
        for value in written:
            with suppress(values.UnusableValue):
                doi, tail = values.split_doi(value)
                if tail:
                    record.warnings.append(values.describe_doi_tail(tail))
                else:
                    self.drop(value, *tags)
                return doi
        if written:
            record.warnings.append(values.describe_kept_value("The DOI", written[0]))
        return ""

    def drop(self, value: str, *tags: str) -> None:
        for tag in self._values.keys() & tags:
            self._values[tag] = [other for other in self._values[tag] if other != value]

    def date_into(self, record: DocumentRecord, *tags: str) -> None:
        """Set the record's year and month. A date that says more than those is kept as well."""
        dates = self.see(*tags)
        for date in dates:
            year = _find_year(date)
            month = _find_month(date)
            record.year = record.year or year
            if year in (None, record.year):
                record.month = record.month or month
                used_part = _YEAR_AND_MONTH if month else _YEAR_ALONE
                if used_part.fullmatch(date):
                    self.drop(date, *tags)
        if dates and not (record.year or record.month):
            record.warnings.append(
                f"The date “{dates[0]}” is not understood, and is kept as a note."
            )

    def rest(self, labels: Mapping[str, str]) -> dict[str, Any]:
        """Return what was not taken as notes, each under its tag's label or else the tag."""
        texts_by_label: dict[str, list[str]] = {}
        for tag, tag_values in self._values.items():
            texts = texts_by_label.setdefault(labels.get(tag, tag), [])
            texts += map(values.read_paragraphs, tag_values)
        notes = {}
        for label, texts in texts_by_label.items():
            if texts:
                notes[label] = "\n".join(dict.fromkeys(texts))
        return notes


def _find_year(date: str) -> int | None:
    with suppress(values.UnusableValue, BadFile):
        return values.read_year(re.sub(r"^(\d{4})(\d\d)\d\d$", r"\1-\2", date))
    return None


def _find_month(date: str) -> int | None:
    if numeric := re.match(r"\d{4}[-/](\d\d?)(?!\d)|\d{4}(\d\d)\d\d$|(\d\d?)$", date):
        candidates = list(filter(None, numeric.groups()))
    else:
        candidates = re.findall(r"[^\W\d]+", date)
    for candidate in candidates:
        with suppress(values.UnusableValue, BadFile):
            return values.read_month(candidate)
    return None


def move_overlong_names_to_notes(record: DocumentRecord) -> None:
    """Keep a paragraph pasted among the authors or terms as a note, so the record is accepted."""
    names = record.authors + [term.term for term in record.terms]
    overlong = [name for name in names if len(name) > _LONGEST_NAME]
    if not overlong:
        return
    record.authors = [name for name in record.authors if name not in overlong]
    record.terms = [term for term in record.terms if term.term not in overlong]
    record.extra["Overlong names"] = "\n".join(overlong)
    record.warnings.append(
        f"“{overlong[0][:30]}…” is too long for an author or a term, and is kept as a note."
    )


def format_page_range(*ends: str) -> str:
    """Join the first and last page with one plain hyphen."""
    distinct_ends = dict.fromkeys(filter(None, ends))
    return re.sub(r" ?[-‐‑–—]+ ?", "-", "-".join(distinct_ends))


def split_page_range(pages: str) -> tuple[str, str]:
    """Return the first and last page in full: 737 and 738 for "737-8". Others are not split."""
    match = re.fullmatch(r"(\w+) ?[-–] ?(?!\1$)(\w+)", pages)
    if not match:
        return pages, ""
    first, last = match.groups()
    digits = re.fullmatch(r"[A-Za-z]*([0-9]{1,12})", first)
    if digits and re.fullmatch("[0-9]{1,12}", last) and len(last) <= len(digits[1]):
        in_full = first[: -len(last)] + last
        if in_full >= first:
            return first, in_full
    return first, last


def find_doi(texts: Iterable[str]) -> str:
    """Return the DOI from the first link or note that is one, and does not merely cite one."""
    for text in texts:
        if re.fullmatch(r"(?i)(doi:? ?|https?://(\w+\.)?doi\.org/)?10\.\S+", text):
            with suppress(values.UnusableValue):
                return values.read_doi(text)
    return ""


def find_pmid(texts: Iterable[str]) -> str:
    """Return the PMID from the first note or link to PubMed that has one."""
    for text in texts:
        if match := _PMID.search(text):
            return match[1]
    return ""
