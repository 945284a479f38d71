"""Writes documents as Horvath's cards, with a warning for whatever does not fit on them."""

import textwrap
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from catalog.formats.documents.cards import layout
from catalog.formats.documents.columns import MATCHABLE_FIELDS
from catalog.formats.documents.fields import dump_record
from catalog.formats.documents.record import DocumentRecord, TermRecord

_FIELDS_ON_CARDS = {
    "accession",
    "title",
    "abstract",
    "authors",
    "year",
    "month",
    "project",
    "type",
    "terms",
}
_GENERAL_SECTION = 1

Warn = Callable[[str], None]


def write(records: Iterable[DocumentRecord], warn: Warn) -> Iterator[str]:
    left_out: Counter[str] = Counter()
    for record in records:
        problems: list[str] = []
        if _fit_value("the accession number", record.accession, layout.ACCESSION, problems.append):
            yield from _make_cards(record, problems.append)
            left_out.update(_list_omissions(record))
        else:
            problems.append("the whole document is left out")
        if problems:
            warn(f"{record.accession}: {'; '.join(problems)}.")
    if left_out:
        counts = ", ".join(f"{name} ({count:,})" for name, count in left_out.items())
        warn(f"Cards have no columns for these, left out of so many documents: {counts}.")


def _list_omissions(record: DocumentRecord) -> Iterator[str]:
    """Yield the label of each thing in the record that cards have no columns for."""
    for field in dump_record(record):
        if field not in _FIELDS_ON_CARDS:
            yield MATCHABLE_FIELDS[field]
    if any(term.major for term in record.terms):
        yield "Major marks"
    if len({term.vocabulary for term in record.terms}) > 1:
        yield "Which vocabulary a term is from"
    if record.extra:
        yield "Other kept fields"


def _make_cards(record: DocumentRecord, warn: Warn) -> Iterator[str]:
    year = record.year
    if year and not 0 <= year - layout.CENTURY < 100:
        warn(f"the year {year} does not fit, as two digits mean 19xx")
        year = None
    yield _make_bibliography_card(
        layout.BIBLIOGRAPHIC,
        record.accession,
        (layout.AUTHORS, _fit_authors(record.authors, warn)),
        (layout.MONTH, f"{record.month:02}" if record.month else ""),
        (layout.YEAR, f"{year % 100:02}" if year else ""),
        (layout.PROJECT, _fit_value("the project", record.project, layout.PROJECT, warn)),
        (layout.TYPE, _fit_value("the type", record.type, layout.TYPE, warn)),
    )
    texts = (
        ("title", record.title, layout.TITLE_CARDS),
        ("abstract", record.abstract, layout.ABSTRACT_CARDS),
    )
    for name, text, numbers in texts:
        lines = _wrap_text(name, text, len(numbers), warn)
        for number, line in zip(numbers, lines, strict=False):
            fields = (layout.TEXT, line), (layout.SEQUENCE, f"{number:02}")
            yield _make_bibliography_card(layout.TITLE_OR_ABSTRACT, record.accession, *fields)
    for term in record.terms:
        if _fit_value("the term", term.term, layout.TERM, warn):
            yield _make_index_card(term, record.accession, warn)


def _fit_authors(names: list[str], warn: Warn) -> str:
    """Return as many whole names as fit on the card."""
    count = len(names)
    while len("; ".join(names[:count])) > layout.width(layout.AUTHORS):
        count -= 1
    if count < len(names):
        warn(f"only {count} of the {len(names)} authors fit")
    return "; ".join(names[:count])


def _wrap_text(name: str, text: str, most: int, warn: Warn) -> list[str]:
    lines = textwrap.wrap(" ".join(text.split()), layout.WRAPPED_WIDTH, break_on_hyphens=False)
    if len(lines) > most:
        warn(f"the {name} is cut short after {most} cards")
    if any(len(word) > layout.WRAPPED_WIDTH for word in text.split()):
        warn(f"a word of the {name} is longer than a card, and is divided")
    return lines


def _make_index_card(term: TermRecord, accession: str, warn: Warn) -> str:
    section = _GENERAL_SECTION if term.section is None else term.section
    return _make_card(
        (layout.SECTION, _fit_value("the section", str(section), layout.SECTION, warn)),
        (layout.TERM, term.term),
        (layout.ROLE, _fit_value("the role", term.role, layout.ROLE, warn).rjust(2)),
        (layout.LINK, _fit_value("the link", term.link, layout.LINK, warn)),
        (layout.INDEXED_ACCESSION, accession.rjust(layout.width(layout.INDEXED_ACCESSION))),
    )


def _make_bibliography_card(kind: str, accession: str, *fields: tuple[slice, str]) -> str:
    number = accession.rjust(layout.width(layout.ACCESSION))
    return _make_card(
        (layout.KIND, kind), (layout.ACTION, layout.ADD), (layout.ACCESSION, number), *fields
    )


def _fit_value(name: str, value: str, field: slice, warn: Warn) -> str:
    """Return the whole value, or nothing if it is too long: a part would pass for another."""
    if len(value) <= layout.width(field):
        return value
    warn(f"{name} “{value}” does not fit")
    return ""


def _make_card(*fields: tuple[slice, str]) -> str:
    card = [" "] * layout.CARD_WIDTH
    for field, value in fields:
        card[field] = value.ljust(layout.width(field))
    return "".join(card) + "\n"
