"""From the rows of a table, with its columns matched, to records."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from catalog.errors import BadFile
from catalog.formats.documents import lists
from catalog.formats.documents.columns import COMPOUND_FIELDS, TERM_FIELDS, Column
from catalog.formats.documents.fields import fill_record
from catalog.formats.documents.record import DocumentRecord, Entry
from catalog.formats.documents.sheets import compound_cells, dates, headings
from catalog.formats.documents.sheets.cells import read_cell
from catalog.formats.documents.sheets.posting_rows import merge_posting_rows
from catalog.formats.nesting import shallow_json
from catalog.formats.tables import Row, column_key

_SCOPUS_FILLER = re.compile(r"\[No [a-z ]+ (available|found)\]")
_ROUNDED = re.compile(r"[0-9][.,][0-9]+E\+[0-9]+")
# As PubMed cites: "Commun Biol. 2022 Aug 12;5(1):809. doi: ..."
_CITATION = re.compile(
    r"\. (?P<date>[12][0-9]{3}[^;:.]*)(?:;(?P<volume>[^(:.]*)(?:\((?P<issue>[^)]*)\))?)?"
    r"(?::(?P<pages>[^ ]+?)\.?(?: |$))?"
)
_EMTREE_SUBHEADING = re.compile(
    r"(adverse )?(drug|device) [a-z ]+|[a-z ]+ drug administration|pharmac[a-z]+|(radio)?therapy"
    r"|clinical trial|complication|congenital disorder|diagnosis|disease management|epidemiology"
    r"|endogenous compound|etiology|prevention|rehabilitation|side effect|surgery"
)
_PMID_NOTE = re.compile(r"\bPMID: ?([0-9]+)")  # Zotero has no column for it.
# These fill fields only where the row has left them empty, and are kept as notes too.
_SUPPLEMENTS = ("date", "citation")
_OF_THE_TERMS = ("term_vocabulary", "term_role", "term_link")
_PARTS = ("first_page", "last_page", *_OF_THE_TERMS, *COMPOUND_FIELDS)


def read_rows(header: Row, rows: list[Row], columns: Sequence[Column]) -> Iterator[Entry]:
    if headings.IDENTIFYING.isdisjoint(column.field for column in columns):
        named = ", ".join(f"“{column.heading[:40]}”" for column in columns[:8])
        reason = f"None of the columns ({named}) is known as the title. Name one “title”"
        yield BadFile(f"{reason}, or match the columns on the Import page.", header.line)
        return
    orders = {
        column.field: dates.detect_order(row.cells[place] for row in rows)
        for place, column in enumerate(columns)
        if column.field in ("date", "accessioned")
    }
    yield from merge_posting_rows(
        BadFile(row.fault, row.line) if row.fault else _record(row, columns, orders) for row in rows
    )


def _record(
    row: Row, columns: Sequence[Column], orders: dict[str, dates.DateOrder | None]
) -> Entry:
    filled = [
        (column, read_cell(cell, column.field))
        for column, cell in zip(columns, row.cells, strict=True)
        if cell and not _SCOPUS_FILLER.fullmatch(cell)
    ]
    has_compound = any(column.field in COMPOUND_FIELDS for column in columns)
    if has_compound:
        filled = compound_cells.strip_markup(filled)
    cells = {column.field: cell for column, cell in filled}
    if _ROUNDED.fullmatch(number := cells.get("accession", "")):
        reason = f"A spreadsheet has rounded the accession number to “{number}”."
        return BadFile(f"{reason} Format its column as text.", row.line)
    matched = [
        (column.heading, *_field_and_value(column, cell, orders.get(column.field)))
        for column, cell in filled
        if column.field not in _PARTS
    ]
    pages = dict.fromkeys(cells[end] for end in ("first_page", "last_page") if end in cells)
    record = fill_record([*matched, ("page range", "pages", "-".join(pages))], row.line)
    if isinstance(record, BadFile):
        return record
    _complete(record, cells, orders.get("date"))
    if has_compound:
        try:
            compound_cells.read_compound(record, filled)
        except BadFile as fault:
            return BadFile(f"The compound {fault.reason}.", row.line)
    return record


def _field_and_value(column: Column, cell: str, order: dates.DateOrder | None) -> tuple[str, Any]:
    if column.field in TERM_FIELDS:
        return "terms", _terms(column, cell)
    if column.field == "authors":
        return "authors", lists.split_authors(cell)
    if column.field == "accessioned":
        return "accessioned", dates.to_year_first(cell, order)
    if column.heading == "extra" and cell.startswith("{"):
        with suppress(ValueError, RecursionError):
            return "", shallow_json(json.loads(cell, parse_constant=lambda _: None))
    return ("" if column.field in _SUPPLEMENTS else column.field), cell


def _terms(column: Column, cell: str) -> list[Any]:
    is_emtree = column_key(column.heading).startswith("emtree")
    terms = lists.split_terms(cell, by_commas=is_emtree or column.field == "comma_terms")
    if is_emtree:
        terms = [each for term in terms for each in _with_subheadings(str(term))]
    if column.field != "major_terms":
        return terms
    described = (term if isinstance(term, dict) else {"term": term} for term in terms)
    return [term | {"major": True} for term in described]


def _with_subheadings(written: str) -> list[object]:
    """Emtree's `asthma (diagnosis, therapy)` is one term in two roles."""
    term, _, bracketed = written.removesuffix(")").rpartition(" (")
    roles = bracketed.split(", ")
    if term and all(map(_EMTREE_SUBHEADING.fullmatch, roles)):
        return [{"term": term, "role": role} for role in roles]
    return [written]


def _complete(record: DocumentRecord, cells: dict[str, str], order: dates.DateOrder | None) -> None:
    if written := cells.get("date"):
        _date(record, written, order)
    if cited := _CITATION.search(cells.get("citation", "")):
        _date(record, cited["date"], None)
        for field in ("volume", "issue", "pages"):
            setattr(record, field, getattr(record, field) or (cited[field] or "").strip())
    if noted := _PMID_NOTE.search(str(record.extra.get("Extra", ""))):
        record.pmid = record.pmid or noted[1]
    slug, role, link = (cells.get(field, "") for field in _OF_THE_TERMS)
    if slug or role or link:
        record.terms = [
            replace(
                term,
                vocabulary=term.vocabulary or slug,
                role=term.role or role,
                link=term.link or link,
            )
            for term in record.terms
        ]


def _date(record: DocumentRecord, written: str, order: dates.DateOrder | None) -> None:
    year, month = dates.read_year_and_month(written, order)
    record.year = record.year or year
    if not record.year:
        record.warnings.append(f"The date “{written}” has no year of four digits.")
    elif year in (None, record.year) and not record.month:
        record.month = month
        if dates.is_ambiguous(written, order):
            record.warnings.append(
                f"The date “{written}” could be day or month first, so only its year is used. "
                "Write it as 1967-08-31."
            )
