"""Sheets with a row for each term, and a column for each kind of relation, note or code."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial

from catalog import words
from catalog.errors import BadFile
from catalog.formats.tables import ROWS_ABOVE_HEADER, TableRow, column_key
from catalog.formats.thesaurus.clusters import ROW_ID, Cluster, Statement
from catalog.formats.thesaurus.sheets import columns
from catalog.formats.thesaurus.sheets.columns import SheetLayout
from catalog.formats.thesaurus.sheets.references import TermNames
from catalog.formats.thesaurus.tags import REFERENCES, RELATIONS, Tag, split_language

_KEY_COLUMNS = {"id", "uid", "key", "identifier", "termid", "conceptid"}
_TAGS_THAT_NAME_TERMS = {*RELATIONS, *REFERENCES, "REPLACED BY"}
_ID_COLUMN = re.compile(r"(?i:[ _-](id|uri)s?)$|[a-z](Id|ID|URI)s?$")
_MAX_FAULTS_NAMED = 10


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
    clusters = _start_clusters(body, header, term, tags, identities)

    # Other columns may name a term by its label, or else by its key, URI or notation.
    codes = identities + [column for column, tag in tags.items() if tag.name == "CODE"]
    pairs = list(zip(body, clusters, strict=True))
    # An entry term's row may carry the id of its preferred term.
    use_columns = [column for column, tag in tags.items() if tag.name in REFERENCES]
    preferred = [pair for pair in pairs if not any(pair[0].cells[use] for use in use_columns)]
    for row, cluster in preferred:
        if keys and row.cells[keys[0]]:
            cluster.statements.append(Statement(ROW_ID, row.cells[keys[0]], row.line))
    headings = {}
    for column in codes:
        for row, cluster in (*pairs, *preferred):
            headings[row.cells[column]] = cluster.heading
    headings.pop("", None)
    for cluster in clusters:
        headings[cluster.heading] = cluster.heading
    names = TermNames(headings, [row.cells[column] for row in body for column in identities])

    unknown = []
    for column, tag in tags.items():
        in_id_column = bool(_ID_COLUMN.search(header.cells[column]))
        unknown += _read_column(pairs, column, tag, names, in_id_column)
    if repeated := _find_repeated_identities(preferred, identities):
        line, reason = repeated[0]
        others = [f"Line {line}: {reason}" for line, reason in repeated[1:] + unknown]
        raise BadFile(" ".join([reason, *others[:_MAX_FAULTS_NAMED]]), line)
    warnings += [f"Line {line}: {reason} That link is left out." for line, reason in unknown]
    return clusters


def _read_column(
    pairs: list[tuple[TableRow, Cluster]],
    column: int,
    tag: Tag,
    names: TermNames,
    in_id_column: bool,
) -> list[tuple[int, str]]:
    """Add one column's statements to the rows' clusters. Return a fault for each unknown id."""
    separators = "\n" if _has_one_value_per_row(pairs, column) else "\n|;"
    unknown = []
    for row, cluster in pairs:
        cell = row.cells[column]
        # A cell that names one term is not split.
        cell_separators = "" if cell in names.headings else separators
        for statement in columns.read_statements(tag, cell, row.line, cell_separators):
            if tag.name not in _TAGS_THAT_NAME_TERMS:
                cluster.statements.append(statement)
                continue
            for name in names.split_list(statement.value):
                if names.is_unknown_identifier(name, in_id_column):
                    unknown.append((row.line, f"No row has the identifier {name}."))
                else:
                    heading = names.headings.get(name, name)
                    cluster.statements.append(statement._replace(value=heading))
    return unknown


def _find_repeated_identities(
    pairs: list[tuple[TableRow, Cluster]], identities: list[int]
) -> list[tuple[int, str]]:
    """Return a fault for each row that has the id or the URI of another term."""
    faults = []
    for column in identities:
        holders: dict[str, Cluster] = {}
        for row, cluster in pairs:
            identity = row.cells[column]
            holder = holders.setdefault(identity, cluster)
            if identity and words.match_key(holder.heading) != words.match_key(cluster.heading):
                reason = (
                    f"“{cluster.heading}” has the identifier {identity}, "
                    f"which line {holder.line} gives to “{holder.heading}”."
                )
                faults.append((row.line, reason))
    return faults


def _start_clusters(
    body: list[TableRow], header: TableRow, term: int, tags: dict[int, Tag], identities: list[int]
) -> list[Cluster]:
    """Return a cluster for each row. Rows with one label are one term, unless their ids differ."""
    languages = {term: split_language(header.cells[term])[1]}
    for column, tag in tags.items():
        if tag.name == "TRANSLATION":
            languages[column] = tag.language
    clusters: list[Cluster] = []
    first_identities: dict[str, str] = {}
    for line, cells, _ in body:
        identity = next(filter(None, (cells[column] for column in identities)), "")
        # A term that the first language lacks is headed by its label in the next.
        labelled = [column for column in languages if columns.read_label(cells[column])]
        if not labelled:  # The row goes on with the term above.
            if identity or not clusters:
                raise BadFile("The row has no term.", line)
            clusters.append(Cluster(clusters[-1].heading, line, []))
            continue

        column = labelled[0]
        label = columns.read_label(cells[column])
        if column != term:
            cells[column] = ""  # It is the heading, and no translation of it.
        cluster = Cluster(label, line, [])
        spelling = words.normalize_spelling(label)
        if identity and first_identities.setdefault(spelling, identity) != identity:
            cluster = Cluster(f"{label} [{identity}]", line, [Statement("LABEL", label, line)])
        if languages[column]:
            cluster.statements.append(Statement("LANGUAGE", languages[column], line))
        clusters.append(cluster)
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
