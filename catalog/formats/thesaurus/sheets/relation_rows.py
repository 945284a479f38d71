"""Sheets with a row for each relation: a term, the relation's name and another term.

The header is optional.
"""

import csv
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from io import StringIO
from statistics import mode

from catalog.errors import BadFile
from catalog.formats.csv_escaping import escape_cell
from catalog.formats.tables import ROWS_ABOVE_HEADER, TableRow, column_key
from catalog.formats.thesaurus import details
from catalog.formats.thesaurus.clusters import Cluster
from catalog.formats.thesaurus.sheets import columns
from catalog.formats.thesaurus.sheets.columns import SheetLayout
from catalog.formats.thesaurus.tags import format_tag, parse_tag

_RELATION_COLUMNS = {
    *("relation", "relationship", "relationtype", "relationshiptype", "reltype", "rel"),
    *("tag", "predicate", "property", "type"),
}
# "Synonym" as a column's name, or in a title, must not outweigh a column full of relations.
_EVIDENCE = 100


def find_layouts(opening: list[TableRow]) -> Iterator[SheetLayout]:
    """Yield the layout, if one column is mostly the names of relations."""
    tag_counts: Counter[int] = Counter()
    for row in opening:
        for column in range(1, len(row.cells) - 1):
            is_between_values = any(row.cells[:column]) and any(row.cells[column + 1 :])
            if is_between_values and parse_tag(row.cells[column]):
                tag_counts[column] += 1
    if not tag_counts:
        return
    relation, count = tag_counts.most_common(1)[0]
    full_rows = []
    for row in opening:
        if any(row.cells[relation + 1 :]) and row.cells[relation]:
            full_rows.append(row)
    if count * 2 < len(full_rows):
        return
    for header in full_rows[:ROWS_ABOVE_HEADER]:
        if column_key(header.cells[relation]) in _RELATION_COLUMNS:
            yield SheetLayout(_EVIDENCE, partial(_read, header, *_find_columns(header, relation)))
            return
    first = full_rows[0]
    if any(columns.is_term_column(name, plainly=True) for name in first.cells[:relation]):
        if not parse_tag(first.cells[relation]):
            yield SheetLayout(_EVIDENCE, partial(_read, first, *_find_columns(first, relation)))
    elif count > 1 or not any(first.cells[relation + 2 :]):
        # A header of other columns, such as "Id, Broader, Term", has one relation's name at most.
        evidence = _EVIDENCE if count > 1 else 1
        header = TableRow(first.line - 1, [""] * mode(len(row.cells) for row in full_rows))
        yield SheetLayout(evidence, partial(_read, header, relation - 1, relation, relation + 1))


def write(clusters: Iterable[Cluster]) -> str:
    text = StringIO()
    writer = csv.writer(text)
    writer.writerow(("Term", "Relation", "Value"))
    for heading, _, statements in clusters:
        for tag, value, _, language in statements:
            cell = "yes" if tag in details.MARKS else escape_cell(value)
            writer.writerow((escape_cell(heading), format_tag(tag, language), cell))
    return text.getvalue()


def _find_columns(header: TableRow, relation: int) -> tuple[int, int, int]:
    """Return the columns of the term, the relation and the other term."""
    term = _find_term_column(header, range(relation - 1, -1, -1))
    other = _find_term_column(header, range(relation + 1, len(header.cells)))
    return term, relation, other


def _find_term_column(header: TableRow, candidates: range) -> int:
    """Return the first candidate that is named for terms, or else the first of all."""
    for column in candidates:
        name = header.cells[column]
        if name and columns.is_term_column(name.split()[-1]):
            return column
    return candidates[0]


def _read(
    header: TableRow,
    term: int,
    relation: int,
    other: int,
    rows: Iterable[TableRow],
    warnings: list[str],
) -> list[Cluster]:
    clusters: list[Cluster] = []
    unknown: Counter[str] = Counter()
    for line, cells, _ in columns.read_rows_below(header, rows):
        heading = columns.read_label(cells[term])
        if heading and (not clusters or clusters[-1].heading != heading):
            clusters.append(Cluster(heading, line, []))
        name = cells[relation]
        value = cells[other]
        if not name and not value:
            continue
        tag = parse_tag(name)
        is_mark = tag is not None and tag.name in details.MARKS
        if not clusters or not name or not (value or is_mark):
            raise BadFile("The row needs a term, a relation and a value.", line)
        if tag:
            clusters[-1].statements.append(columns.read_statement(tag, value, line))
        else:
            unknown[name] += 1
    for name, count in unknown.items():
        warnings.append(f"The relation “{name}” is not known. Rows left out: {count:,}.")
    return clusters
