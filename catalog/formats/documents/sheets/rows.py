"""Makes records from the rows of a table whose columns have been matched to fields."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from catalog.errors import BadFile
from catalog.formats.depth_limits import check_json_depth
from catalog.formats.documents import lists, values
from catalog.formats.documents.columns import COMPOUND_FIELDS, TERM_FIELDS, Column
from catalog.formats.documents.fields import fill_record
from catalog.formats.documents.record import DocumentRecord, RecordOrError
from catalog.formats.documents.sheets import compound_cells, dates, headings
from catalog.formats.documents.sheets.cells import read_cell
from catalog.formats.documents.sheets.posting_rows import merge_posting_rows
from catalog.formats.tables import TableRow, column_key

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
_OTHER_TITLE = re.compile("articletitle|originaltitle|translatedtitle|dctitlealternative")
_PMID_NOTE = re.compile(r"\bPMID: ?([0-9]+)")  # Zotero has no column for it.
# These fill fields only where the row has left them empty, and are kept as notes too.
_SUPPLEMENTS = ("date", "citation")
# These are only part of a field of the record.
_PARTS = ("first_page", "last_page", "term_vocabulary", "term_role", "term_link", *COMPOUND_FIELDS)


def read_rows(
    header: TableRow, rows: list[TableRow], columns: Sequence[Column]
) -> Iterator[RecordOrError]:
    if headings.IDENTIFYING.isdisjoint(column.field for column in columns):
        names = ", ".join(f"“{column.heading[:40]}”" for column in columns[:8])
        reason = f"None of the columns ({names}) is known as the title. Name one “title”"
        yield BadFile(f"{reason}, or match the columns on the Import page.", header.line)
        return
    date_orders = {}
    for index, column in enumerate(columns):
        if column.field in ("date", "accessioned"):
            date_orders[column.field] = dates.detect_order(row.cells[index] for row in rows)
    yield from merge_posting_rows(_read_row(row, columns, date_orders) for row in rows)


def _read_row(
    row: TableRow, columns: Sequence[Column], date_orders: dict[str, dates.DateOrder | None]
) -> RecordOrError:
    if row.fault:
        return BadFile(row.fault, row.line)
    filled = _read_filled_cells(row, columns)
    has_compound = any(column.field in COMPOUND_FIELDS for column in columns)
    if has_compound:
        filled = compound_cells.strip_markup(filled)
    cells = {column.field: cell for column, cell in filled}
    accession = cells.get("accession", "")
    if _ROUNDED.fullmatch(accession):
        reason = f"A spreadsheet has rounded the accession number to “{accession}”."
        return BadFile(f"{reason} Format its column as text.", row.line)

    matched_values = []
    for column, cell in filled:
        if column.field not in _PARTS:
            field, value = _read_value(column, cell, date_orders.get(column.field))
            matched_values.append((column.heading, field, value))
    pages = dict.fromkeys(cells[end] for end in ("first_page", "last_page") if end in cells)
    matched_values.append(("page range", "pages", "-".join(pages)))
    record = fill_record(matched_values, row.line, _list_exported_headings(columns))
    if isinstance(record, BadFile):
        return record

    _fill_empty_fields(record, cells, date_orders.get("date"))
    _apply_term_columns(record, cells)
    if has_compound:
        try:
            compound_cells.read_compound(record, filled)
        except BadFile as fault:
            return BadFile(f"The compound {fault.reason}.", row.line)
    return record


def _list_exported_headings(columns: Sequence[Column]) -> list[str]:
    """Return the headings of a table that Dualdex wrote, and none of any other."""
    names = [column.heading for column in columns]
    if "extra" in names and "term_vocabulary" in names:
        return names
    return []


def _read_filled_cells(row: TableRow, columns: Sequence[Column]) -> compound_cells.Cells:
    filled = []
    for column, cell in zip(columns, row.cells, strict=True):
        if cell and not _SCOPUS_FILLER.fullmatch(cell):
            filled.append((column, read_cell(cell, column.field)))
    return filled


def _read_value(column: Column, cell: str, order: dates.DateOrder | None) -> tuple[str, Any]:
    """Return the record's field that the cell fills, or "" for a note, and the value."""
    if column.field in TERM_FIELDS:
        return "terms", _read_terms(column, cell)
    if column.field == "authors":
        return "authors", lists.split_authors(cell)
    if column.field == "keywords":
        return "keywords", lists.split_terms(cell)
    if column.field == "accessioned":
        return "accessioned", dates.to_year_first(cell, order)
    if column.heading == "extra" and cell.startswith("{"):
        with suppress(ValueError, RecursionError):
            return "", check_json_depth(json.loads(cell, parse_constant=lambda _: None))
    if column.field in _SUPPLEMENTS:
        return "", cell
    return column.field, cell


def _read_terms(column: Column, cell: str) -> list[Any]:
    if column_key(column.heading).startswith("emtree"):
        terms = []
        for term in lists.split_terms(cell, by_commas=True):
            terms += _split_subheadings(str(term))
    else:
        terms = lists.split_terms(cell, by_commas=column.field == "comma_terms")
    if column.field == "major_terms":
        return [_mark_major(term) for term in terms]
    return terms


def _mark_major(term: object) -> dict[str, Any]:
    if isinstance(term, dict):
        return term | {"major": True}
    return {"term": term, "major": True}


def _split_subheadings(written: str) -> list[object]:
    """Split Emtree's `asthma (diagnosis, therapy)` into one term in two roles."""
    term, _, bracketed = written.removesuffix(")").rpartition(" (")
    roles = bracketed.split(", ")
    if term and all(map(_EMTREE_SUBHEADING.fullmatch, roles)):
        return [{"term": term, "role": role} for role in roles]
    return [written]


def _fill_empty_fields(
    record: DocumentRecord, cells: dict[str, str], order: dates.DateOrder | None
) -> None:
    """Fill what the record lacks from the row's other titles, date, citation and Extra column."""
    for heading, cell in record.extra.items():
        if not record.title and isinstance(cell, str) and _OTHER_TITLE.match(column_key(heading)):
            record.title = values.read_text(cell)
    if written := cells.get("date"):
        _fill_date(record, written, order)
    if citation := _CITATION.search(cells.get("citation", "")):
        _fill_date(record, citation["date"], None)
        parts = citation.groupdict(default="")
        record.volume = record.volume or parts["volume"].strip()
        record.issue = record.issue or parts["issue"].strip()
        record.pages = record.pages or parts["pages"].strip()
    if pmid_note := _PMID_NOTE.search(str(record.extra.get("Extra", ""))):
        record.pmid = record.pmid or pmid_note[1]


def _apply_term_columns(record: DocumentRecord, cells: dict[str, str]) -> None:
    """Give the row's vocabulary, role and link to each term that has none of its own."""
    slug = cells.get("term_vocabulary", "")
    role = cells.get("term_role", "")
    link = cells.get("term_link", "")
    if not (slug or role or link):
        return
    for index, term in enumerate(record.terms):
        record.terms[index] = replace(
            term, vocabulary=term.vocabulary or slug, role=term.role or role, link=term.link or link
        )


def _fill_date(record: DocumentRecord, written: str, order: dates.DateOrder | None) -> None:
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
