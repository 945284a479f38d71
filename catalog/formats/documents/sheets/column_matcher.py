"""Matches a table's columns to fields: by name, by what they hold, or as a person chose."""

import re
from collections import Counter
from collections.abc import Callable

from catalog.errors import BadFile
from catalog.formats.documents.columns import (
    MATCHABLE_FIELDS,
    REPEATABLE_FIELDS,
    Column,
    get_own_slug,
)
from catalog.formats.documents.fields import are_free_keywords
from catalog.formats.documents.sheets import headings
from catalog.formats.documents.sheets.headings import ColumnGuess
from catalog.formats.tables import TableRow, column_key

_SAMPLES = 3
_SAMPLE_LENGTH = 120
# Of the columns that are matched to one field, the one with the lowest rank fills it.
_RANK_OF_CHOSEN = -2
_RANK_OF_EMPTY = 1000
_CLASS_FIELDS = ("class", "cross_classes", "classified")
_NUMBERS = re.compile(r"[0-9.,;\s\[\]]+")
_FOREIGN_NUMBER = re.compile(r"(WOS|ISI|MEDLINE|PMID|BCI|INSPEC):|2-s2\.0-", re.IGNORECASE)


def match_columns(
    header: TableRow, rows: list[TableRow], chosen: dict[str, str], warn: Callable[[str], None]
) -> list[Column]:
    """Return each column with its field. `chosen` has a person's own choices, by heading."""
    built_in = {field for field in chosen.values() if not get_own_slug(field)}
    if unknown := built_in - {"", *MATCHABLE_FIELDS}:
        raise BadFile(f"There is no field “{min(unknown)}” to match a column to.")
    names = _make_distinct(header.cells)
    filled_cells = [_list_filled_cells(rows, index) for index in range(len(names))]
    guesses = {}
    doubts = {}
    for name, cells, guess in zip(
        names, filled_cells, headings.guess_columns(header.cells), strict=True
    ):
        if name in chosen:
            guesses[name] = ColumnGuess(chosen[name], True, rank=_RANK_OF_CHOSEN)
        elif get_own_slug(name):
            guesses[name] = ColumnGuess(name, True)
        elif are_free_keywords(name, names):
            guesses[name] = ColumnGuess("keywords", True)
        elif cells or not rows:
            guesses[name], doubts[name] = _check_guess(guess, name, cells, header.cells)
        else:
            guesses[name] = ColumnGuess(
                guess.field if guess.sure else "", True, rank=_RANK_OF_EMPTY
            )

    columns = []
    for name, cells in zip(names, filled_cells, strict=True):
        samples = tuple(cell[:_SAMPLE_LENGTH] for cell in cells[:_SAMPLES])
        if _is_outranked(name, guesses):
            columns.append(Column(name, "", True, samples))
            continue
        if doubts.get(name):
            warn(f"The column “{name}” {doubts[name]}")
        columns.append(Column(name, guesses[name].field, guesses[name].sure, samples))
    return columns


def _list_filled_cells(rows: list[TableRow], index: int) -> list[str]:
    return [row.cells[index] for row in rows if row.cells[index]]


def _is_outranked(name: str, guesses: dict[str, ColumnGuess]) -> bool:
    """Return whether another column fills this one's field, so that it is only kept as a note."""
    field = guesses[name].field
    if not field or field in REPEATABLE_FIELDS:
        return False
    candidates = [other for other, guess in guesses.items() if guess.field == field]
    return name != min(candidates, key=lambda candidate: guesses[candidate].rank)


def _check_guess(
    guess: ColumnGuess, name: str, cells: list[str], header: list[str]
) -> tuple[ColumnGuess, str]:
    """Return the guess as corrected by the column's cells, and the reason for any doubt."""
    if guess.field == "accession" and _is_foreign_number(name, cells, header):
        return ColumnGuess("", False), (
            "seems to hold another database's numbers, and is kept as a note. "
            "If they are this library's, name it “accession”."
        )
    if guess.field in _CLASS_FIELDS and not all(map(_NUMBERS.fullmatch, cells)):
        return ColumnGuess("", True), ""  # A class such as "Ketones" is not one of Allen's.
    if guess.field == "term_link" and any("/" in cell for cell in cells):
        return ColumnGuess("url", True), ""
    if guess.field and not guess.sure:
        return guess, f"is taken for: {MATCHABLE_FIELDS[guess.field]}."
    if guess.field == "terms" and headings.divides_terms_by_commas(header):
        return guess._replace(field="comma_terms"), ""
    if guess.field == "terms" and _may_be_divided_by_commas(cells):
        return guess._replace(sure=False), (
            "has commas but no semicolons, and each cell is read as one term. Put semicolons "
            f"between terms, or match it to “{MATCHABLE_FIELDS['comma_terms']}” on the Import page."
        )
    return guess, ""


def _is_foreign_number(name: str, cells: list[str], header: list[str]) -> bool:
    if column_key(name) == "accession":
        return False
    return headings.is_from_another_system(header) or any(map(_FOREIGN_NUMBER.match, cells))


def _may_be_divided_by_commas(cells: list[str]) -> bool:
    if any(re.search(r"[;\n|]|//|^\[", cell) for cell in cells):
        return False
    with_commas = [cell for cell in cells if ", " in cell]
    return len(with_commas) * 2 > len(cells)


def _make_distinct(names: list[str]) -> list[str]:
    """Give unnamed and repeated columns names of their own, so that none overwrites another."""
    seen: Counter[str] = Counter()
    distinct = []
    for number, name in enumerate(names, 1):
        seen[name] += 1
        if seen[name] > 1 or not name:
            name = f"{name} column {number}".strip()
        distinct.append(name)
    return distinct
