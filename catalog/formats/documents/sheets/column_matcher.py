"""Matching a table's columns to fields: by their names, by what they hold, or as a person chose."""

import re
from collections import Counter
from collections.abc import Callable

from catalog.errors import BadFile
from catalog.formats.documents.columns import MATCHABLE_FIELDS, REPEATABLE_FIELDS, Column
from catalog.formats.documents.sheets import headings
from catalog.formats.documents.sheets.headings import Guess
from catalog.formats.tables import Row, column_key

_SAMPLES, _SAMPLE_LENGTH = 3, 120
_NUMBERED = ("class", "cross_classes", "classified")
_NUMBERS = re.compile(r"[0-9.,;\s\[\]]+")
_FOREIGN_NUMBER = re.compile(r"(WOS|ISI|MEDLINE|PMID|BCI|INSPEC):|2-s2\.0-", re.IGNORECASE)


def match_columns(
    header: Row, rows: list[Row], chosen: dict[str, str], warn: Callable[[str], None]
) -> list[Column]:
    """`chosen` has a person's own choices, by heading."""
    if unknown := set(chosen.values()) - {"", *MATCHABLE_FIELDS}:
        raise BadFile(f"There is no field “{min(unknown)}” to match a column to.")
    names = _distinct(header.cells)
    filled = [[row.cells[place] for row in rows if row.cells[place]] for place in range(len(names))]
    guesses, doubts = {}, {}
    for name, cells, guess in zip(names, filled, headings.guesses(header.cells), strict=True):
        if name in chosen:
            guesses[name] = Guess(chosen[name], True, rank=-2)
        elif cells or not rows:
            guesses[name], doubts[name] = _checked(guess, name, cells, header.cells)
        else:
            guesses[name] = Guess(guess.field if guess.sure else "", True, rank=1000)
    columns = []
    for name, cells in zip(names, filled, strict=True):
        field, sure, _ = guesses[name]
        rivals = [other for other, guess in guesses.items() if guess.field == field]
        if field not in ("", *REPEATABLE_FIELDS) and name != min(
            rivals, key=lambda n: guesses[n].rank
        ):
            field, sure = "", True
        elif doubts.get(name):
            warn(f"The column “{name}” {doubts[name]}")
        samples = tuple(cell[:_SAMPLE_LENGTH] for cell in cells[:_SAMPLES])
        columns.append(Column(name, field, sure, samples))
    return columns


def _checked(guess: Guess, name: str, cells: list[str], header: list[str]) -> tuple[Guess, str]:
    """The guess in the light of the column's cells, with the reason for any doubt."""
    if guess.field == "accession" and _is_foreign_number(name, cells, header):
        return Guess("", False), (
            "seems to hold another database's numbers, and is kept as a note. "
            "If they are this library's, name it “accession”."
        )
    if guess.field in _NUMBERED and not all(map(_NUMBERS.fullmatch, cells)):
        return Guess("", True), ""  # A class such as "Ketones" is not one of Allen's.
    if guess.field == "term_link" and any("/" in cell for cell in cells):
        return Guess("url", True), ""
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
    return sum(", " in cell for cell in cells) * 2 > len(cells)


def _distinct(names: list[str]) -> list[str]:
    """Unnamed and repeated columns get names of their own, so that none overwrites another."""
    seen: Counter[str] = Counter()
    distinct = []
    for number, name in enumerate(names, 1):
        seen[name] += 1
        distinct.append(f"{name} column {number}".strip() if seen[name] > 1 or not name else name)
    return distinct
