"""A row a term, with a column for each kind of relation, note or code."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial

from catalog import words
from catalog.errors import BadFile
from catalog.formats.tables import ROWS_ABOVE_HEADER, Row, column_key
from catalog.formats.thesaurus.clusters import Cluster, Statement
from catalog.formats.thesaurus.sheets import columns
from catalog.formats.thesaurus.sheets.columns import SheetLayout
from catalog.formats.thesaurus.tags import REFERENCES, RELATIONS, Tag, split_language

_KEY_COLUMNS = {"id", "uid", "key", "identifier", "termid", "conceptid"}
_NAMING_TERMS = {*RELATIONS, *REFERENCES, "REPLACED BY"}


def find_layouts(opening: list[Row]) -> Iterator[SheetLayout]:
    for index, header in enumerate(opening[:ROWS_ABOVE_HEADER]):
        names = list(enumerate(header.cells))
        plain = [column for column, name in names if columns.is_term_column(name, plainly=True)]
        terms = plain or [column for column, name in names if columns.is_term_column(name)]
        if not terms:
            continue
        if tags := columns.find_tag_columns(header, terms[:1]):
            yield SheetLayout(1 + len(tags), partial(_read, header, terms[0]))
        elif plain and _heads_a_list(header, opening[:index], opening[index + 1 :]):
            yield SheetLayout(1, partial(_read, header, terms[0]))


def _heads_a_list(header: Row, above: list[Row], below: list[Row]) -> bool:
    """One known name is little to go by: "Concepts" may be a term in a plain list."""
    if len(header.cells) == 1:
        is_set_off = not above or (len(above) < 3 and above[-1].line < header.line - 1)
        return is_set_off and bool(below) and all(len(row.cells) == 1 for row in below)
    return sum(len(row.cells) == len(header.cells) for row in below) * 2 > len(below)


def _read(header: Row, term: int, rows: Iterable[Row], warnings: list[str]) -> list[Cluster]:
    tags = columns.find_tag_columns(header, [term])
    keys = [column for column, name in enumerate(header.cells) if column_key(name) in _KEY_COLUMNS]
    warnings += columns.describe_unread_columns(header, [term, *tags, *keys])
    identities = keys + [column for column, tag in tags.items() if tag.name == "URI"]
    body = list(columns.read_rows_below(header, rows))
    clusters = _headings(body, term, identities)
    if language := split_language(header.cells[term])[1]:
        for cluster in clusters:
            cluster.statements.append(Statement("LANGUAGE", language, cluster.line))

    # Other columns may name a term by its label, or else by its key, URI or notation.
    codes = identities + [column for column, tag in tags.items() if tag.name == "CODE"]
    pairs = list(zip(body, clusters, strict=True))
    headings = {row.cells[code]: cluster.heading for code in codes for row, cluster in pairs}
    headings |= {cluster.heading: cluster.heading for cluster in clusters}
    for column, tag in tags.items():
        separators = "\n" if _has_a_value_a_row(pairs, column) else "\n|;"
        for row, cluster in pairs:
            cell = row.cells[column]
            said = columns.read_statements(
                tag, cell, row.line, "" if cell in headings else separators
            )
            cluster.statements.extend(_by_heading(each, tag, headings) for each in said)
    return clusters


def _by_heading(said: Statement, tag: Tag, headings: dict[str, str]) -> Statement:
    if tag.name not in _NAMING_TERMS:
        return said
    return said._replace(value=headings.get(said.value, said.value))


def _headings(body: list[Row], term: int, identities: list[int]) -> list[Cluster]:
    """One for each row. Rows with one label are one term, unless their keys differ."""
    clusters: list[Cluster] = []
    holders: dict[str, str] = {}
    for line, cells, _ in body:
        label = columns.read_label(cells[term])
        identity = next(filter(None, (cells[column] for column in identities)), "")
        if not label:  # The row goes on with the term above.
            if identity or not clusters:
                raise BadFile("The row has no term.", line)
            clusters.append(Cluster(clusters[-1].heading, line, []))
        elif identity and holders.setdefault(words.spelling(label), identity) != identity:
            clusters.append(
                Cluster(f"{label} [{identity}]", line, [Statement("LABEL", label, line)])
            )
        else:
            clusters.append(Cluster(label, line, []))
    return clusters


def _has_a_value_a_row(pairs: list[tuple[Row, Cluster]], column: int) -> bool:
    """Where terms take several rows for their values, a semicolon is part of a label."""
    values = defaultdict(set)
    for row, cluster in pairs:
        if row.cells[column]:
            values[cluster.heading].add(row.cells[column])
    repeating = sum(len(cells) > 1 for cells in values.values())
    listing = sum(any(";" in cell or "|" in cell for cell in cells) for cells in values.values())
    return repeating > listing
