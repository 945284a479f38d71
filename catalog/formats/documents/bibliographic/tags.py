"""A record's values by tag. A reader takes those that have a place, and the rest are kept."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

from catalog.errors import BadFile
from catalog.formats.documents import values
from catalog.formats.documents.record import DocumentRecord

_LONGEST_NAME = 500
_YEAR_ALONE = re.compile(r"[12]\d{3}[/.]*")
_YEAR_AND_MONTH = re.compile(r"(\d{4})?[-/ ]*(\d\d?|[A-Za-z]+)[/.]*")


class Tags:
    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        self._values: dict[str, list[str]] = {}
        for tag, value in pairs:
            if value.strip():
                self._values.setdefault(tag, []).append(value.strip())

    def see(self, *tags: str) -> list[str]:
        return [value for tag in tags for value in self._values.get(tag, [])]

    def take_all(self, *tags: str) -> list[str]:
        return [value for tag in tags for value in self._values.pop(tag, [])]

    def take(self, *tags: str, read: Callable[[str], Any] = values.read_text) -> Any:
        """The first value that can be read, else None. Its copies under the other tags go too."""
        for value in self.see(*tags):
            with suppress(values.UnusableValue, BadFile):
                result = read(value)
                self.drop(value, *tags)
                return result
        return None

    def text(self, *tags: str) -> str:
        return self.take(*tags) or ""

    def drop(self, value: str, *tags: str) -> None:
        for tag in self._values.keys() & tags:
            self._values[tag] = [other for other in self._values[tag] if other != value]

    def date_into(self, record: DocumentRecord, *tags: str) -> None:
        """Year and month. A date that says more than those is kept as well."""
        written = self.see(*tags)
        for date in written:
            year, month = _year(date), _month(date)
            record.year = record.year or year
            if year in (None, record.year):
                record.month = record.month or month
                if (_YEAR_AND_MONTH if month else _YEAR_ALONE).fullmatch(date):
                    self.drop(date, *tags)
        if written and not (record.year or record.month):
            record.warnings.append(
                f"The date “{written[0]}” is not understood, and is kept as a note."
            )

    def rest(self, labels: Mapping[str, str]) -> dict[str, Any]:
        """What was not taken, under names that a reader of the record will understand."""
        kept: dict[str, list[str]] = {}
        for tag, own in self._values.items():
            kept.setdefault(labels.get(tag, tag), []).extend(map(values.read_paragraphs, own))
        return {label: "\n".join(dict.fromkeys(own)) for label, own in kept.items() if own}


def _year(date: str) -> int | None:
    with suppress(values.UnusableValue, BadFile):
        return values.read_year(re.sub(r"^(\d{4})(\d\d)\d\d$", r"\1-\2", date))
    return None


def _month(date: str) -> int | None:
    numbered = re.match(r"\d{4}[-/](\d\d?)(?!\d)|\d{4}(\d\d)\d\d$|(\d\d?)$", date)
    for candidate in filter(None, numbered.groups() if numbered else re.findall(r"[^\W\d]+", date)):
        with suppress(values.UnusableValue, BadFile):
            return values.read_month(candidate)
    return None


def move_overlong_names_to_notes(record: DocumentRecord) -> None:
    """A paragraph pasted among the authors or keywords is no reason to refuse the record."""
    names = [*record.authors, *(term.term for term in record.terms)]
    if prose := [name for name in names if len(name) > _LONGEST_NAME]:
        record.authors = [name for name in record.authors if name not in prose]
        record.terms = [term for term in record.terms if term.term not in prose]
        record.extra["Overlong names"] = "\n".join(prose)
        record.warnings.append(
            f"“{prose[0][:30]}…” is too long for an author or a term, and is kept as a note."
        )


def format_page_range(*ends: str) -> str:
    return re.sub(r" ?[-‐‑–—]+ ?", "-", "-".join(dict.fromkeys(filter(None, ends))))


def find_doi(texts: Iterable[str]) -> str:
    """From a link or a note that is a DOI, and does not merely cite one."""
    for text in texts:
        if re.fullmatch(r"(?i)(doi:? ?|https?://(\w+\.)?doi\.org/)?10\.\S+", text):
            with suppress(values.UnusableValue):
                return values.read_doi(text)
    return ""


_PMID = re.compile(
    r"(?im)^(?:PMID:? ?|https?://(?:pubmed\.ncbi\.nlm\.nih\.gov|www\.ncbi\.nlm\.nih\.gov/pubmed)/)"
    r"([1-9][0-9]{0,11})\b"
)


def find_pmid(texts: Iterable[str]) -> str:
    return next((found[1] for text in texts if (found := _PMID.search(text))), "")
