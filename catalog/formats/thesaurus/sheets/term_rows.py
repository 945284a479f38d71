"""Sheets with a row for each term, and a column for each kind of relation, note or code."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial

from catalog import words
from catalog.errors import BadFile
from catalog.formats.tables import ROWS_ABOVE_HEADER, TableRow, column_key
from catalog.formats.thesaurus.clusters import Cluster, Statement
from catalog.formats.thesaurus.sheets import columns
from catalog.formats.thesaurus.sheets.columns import SheetLayout
from catalog.formats.thesaurus.tags import REFERENCES, RELATIONS, Tag, split_language

_KEY_COLUMNS = {"id", "uid", "key", "identifier", "termid", "conceptid"}
_TAGS_THAT_NAME_TERMS = {*RELATIONS, *REFERENCES, "REPLACED BY"}


def find_layouts(opening: list[TableRow]) -> Iterator[SheetLayout]:
    """Yield a layout for each row near the top that could be the header."""
    for index, header in enumerate(opening[:ROWS_ABOVE_HEADER]):
        names = list(enumerate(header.cells))
        plain = [column for column, name in names if columns.is_term_column(name, plainly=True)]
        terms = plain or [column for column, name in names if columns.is_term_column(name)]
        if not terms:
            continue
        if tags := columns.find_tag_columns(header, terms[:1]):
            yield SheetLayout(1 + len(tags), partial(_read, header, terms[0]))
        elif plain and _is_list_header(header, opening[:index], opening[index + 1 :]):
            yield SheetLayout(1, partial(_read, header, terms[0]))


def _is_list_header(header: TableRow, above: list[TableRow], below: list[TableRow]) -> bool:
    """Return whether a row with one known name is a header: "Concepts" may as well be a term."""
    if len(header.cells) == 1:
        is_set_off = not above or (len(above) < 3 and above[-1].line < header.line - 1)
        return is_set_off and bool(below) and all(len(row.cells) == 1 for row in below)
    equally_wide = [row for row in below if len(row.cells) == len(header.cells)]
    return len(equally_wide) * 2 > len(below)


def _read(
    header: TableRow, term: int, rows: Iterable[TableRow], warnings: list[str]
) -> list[Cluster]:
    tags = columns.find_tag_columns(header, [term])
    keys = [column for column, name in enumerate(header.cells) if column_key(name) in _KEY_COLUMNS]
    warnings += columns.describe_unread_columns(header, [term, *tags, *keys])
    identities = keys + [column for column, tag in tags.items() if tag.name == "URI"]
    body = list(columns.read_rows_below(header, rows))
    clusters = _start_clusters(body, term, identities)
    if language := split_language(header.cells[term])[1]:
        for cluster in clusters:
            cluster.statements.append(Statement("LANGUAGE", language, cluster.line))

    # Other columns may name a term by its label, or else by its key, URI or notation.
    codes = identities + [column for column, tag in tags.items() if tag.name == "CODE"]
    pairs = list(zip(body, clusters, strict=True))
    headings = {}
    for column in codes:
        for row, cluster in pairs:
            headings[row.cells[column]] = cluster.heading
    for cluster in clusters:
        headings[cluster.heading] = cluster.heading
    for column, tag in tags.items():
        _read_column(pairs, column, tag, headings)
    return clusters


def _read_column(
    pairs: list[tuple[TableRow, Cluster]], column: int, tag: Tag, headings: dict[str, str]
) -> None:
    """Add the statements of one column to the rows' clusters."""
    separators = "\n" if _has_one_value_per_row(pairs, column) else "\n|;"
    for row, cluster in pairs:
        cell = row.cells[column]
        # A cell that names one term is not split.
        cell_separators = "" if cell in headings else separators
        for statement in columns.read_statements(tag, cell, row.line, cell_separators):
            if tag.name in _TAGS_THAT_NAME_TERMS and statement.value in headings:
                statement = statement._replace(value=headings[statement.value])
            cluster.statements.append(statement)


def _start_clusters(body: list[TableRow], term: int, identities: list[int]) -> list[Cluster]:
    """Return a cluster for each row. Rows with one label are one term, unless their ids differ."""
    clusters: list[Cluster] = []
    first_identities: dict[str, str] = {}
    for line, cells, _ in body:
        label = columns.read_label(cells[term])
        identity = next(filter(None, (cells[column] for column in identities)), "")
        if not label:  # The row goes on with the term above.
            if identity or not clusters:
                raise BadFile("The row has no term.", line)
            clusters.append(Cluster(clusters[-1].heading, line, []))
        elif (
            identity
            and first_identities.setdefault(words.normalize_spelling(label), identity) != identity
        ):
            clusters.append(
                Cluster(f"{label} [{identity}]", line, [Statement("LABEL", label, line)])
            )
        else:
            clusters.append(Cluster(label, line, []))
    return clusters


def _has_one_value_per_row(pairs: list[tuple[TableRow, Cluster]], column: int) -> bool:
    """Return whether terms take a row for each value. A semicolon is then part of a label."""
    values = defaultdict(set)
    for row, cluster in pairs:
        if row.cells[column]:
            values[cluster.heading].add(row.cells[column])
    with_several_rows = 0
    with_lists = 0
    for cells in values.values():
        if len(cells) > 1:
            with_several_rows += 1
        if any(";" in cell or "|" in cell for cell in cells):
            with_lists += 1
    return with_several_rows > with_lists
