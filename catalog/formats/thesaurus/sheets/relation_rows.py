"""A row a relation: a term, the relation's name and another term, with or without a header."""

import csv
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from io import StringIO
from statistics import mode

from catalog.errors import BadFile
from catalog.formats.formulas import guard
from catalog.formats.tables import ROWS_ABOVE_HEADER, Row, column_key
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


def find_layouts(opening: list[Row]) -> Iterator[SheetLayout]:
    named = Counter(
        column
        for row in opening
        for column in range(1, len(row.cells) - 1)
        if any(row.cells[:column]) and any(row.cells[column + 1 :]) and parse_tag(row.cells[column])
    )
    if not named:
        return
    relation, count = named.most_common(1)[0]
    wide = [
        row
        for row in opening
        if any(row.cells[relation : relation + 1]) and any(row.cells[relation + 1 :])
    ]
    if count * 2 < len(wide):
        return
    for header in wide[:ROWS_ABOVE_HEADER]:
        if column_key(header.cells[relation]) in _RELATION_COLUMNS:
            yield SheetLayout(_EVIDENCE, partial(_read, header, *_ends(header, relation)))
            return
    first = wide[0]
    if any(columns.is_term_column(name, plainly=True) for name in first.cells[:relation]):
        if not parse_tag(first.cells[relation]):
            yield SheetLayout(_EVIDENCE, partial(_read, first, *_ends(first, relation)))
    elif count > 1 or not any(first.cells[relation + 2 :]):
        # A header of other columns, such as "Id, Broader, Term", has one relation's name at most.
        evidence = _EVIDENCE if count > 1 else 1
        header = Row(first.line - 1, [""] * mode(len(row.cells) for row in wide))
        yield SheetLayout(evidence, partial(_read, header, relation - 1, relation, relation + 1))


def write(clusters: Iterable[Cluster]) -> str:
    text = StringIO()
    writer = csv.writer(text)
    writer.writerow(("Term", "Relation", "Value"))
    for heading, _, statements in clusters:
        writer.writerows(
            (
                guard(heading),
                format_tag(tag, language),
                "yes" if tag in details.MARKS else guard(value),
            )
            for tag, value, _, language in statements
        )
    return text.getvalue()


def _ends(header: Row, relation: int) -> tuple[int, int, int]:
    """The columns that are named for terms, one on each side; or else the nearest."""

    def among(candidates: range) -> int:
        names = ((column, header.cells[column]) for column in candidates)
        terms = (
            column for column, name in names if name and columns.is_term_column(name.split()[-1])
        )
        return next(terms, candidates[0])

    before, after = range(relation - 1, -1, -1), range(relation + 1, len(header.cells))
    return among(before), relation, among(after)


def _read(
    header: Row, term: int, relation: int, other: int, rows: Iterable[Row], warnings: list[str]
) -> list[Cluster]:
    clusters: list[Cluster] = []
    unknown: Counter[str] = Counter()
    for line, cells, _ in columns.read_rows_below(header, rows):
        heading = columns.read_label(cells[term])
        if heading and (not clusters or clusters[-1].heading != heading):
            clusters.append(Cluster(heading, line, []))
        name, value = cells[relation], cells[other]
        if not name and not value:
            continue
        tag = parse_tag(name)
        if not (clusters and name and (value or (tag and tag.name in details.MARKS))):
            raise BadFile("The row needs a term, a relation and a value.", line)
        if tag:
            clusters[-1].statements.append(columns.read_statement(tag, value, line))
        else:
            unknown[name] += 1
    warnings += [
        f"The relation “{name}” is not known. Rows left out: {count:,}."
        for name, count in unknown.items()
    ]
    return clusters
