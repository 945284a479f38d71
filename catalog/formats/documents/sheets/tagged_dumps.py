"""Reads a database's tagged dump as a table with a column for each tag, for a person to match."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from catalog.errors import BadFile
from catalog.formats.documents.sheets import headings
from catalog.formats.source import Source
from catalog.formats.tables import Table, TableRow

# A record's line or number, its tags and values, and what is wrong with it.
Entry = tuple[int, list[tuple[str, str]], str]

_LONGEST_OPENING = 200_000
_LEAST_TAGGED_SHARE = 0.8


class _Layout(NamedTuple):
    field: re.Pattern[str]  # A line with a tag and a value.
    divider: re.Pattern[str]  # A line between records.


_INMAGIC = _Layout(
    re.compile(r"""('[^']+'|"[^"]+"|[^\W_][^\s,;]*)(?:\s+(.*))?"""), re.compile(r"\$")
)
_LABELLED = _Layout(
    re.compile(r"([^\W_][\w ./()-]{0,39}?) *(?::| - |=)(?:\s+(.*)|$)"),
    re.compile(r"|[-=*_#$]{3,}|(?i:record) #?\d+( of \d+)?[.:]?"),
)
_TWO_LETTERS = _Layout(re.compile(r"([A-Z][A-Z0-9]) (?!\s*-)(.*)"), re.compile(r""))


def recognises(source: Source) -> bool:
    return _find_layout(source) is not None


def read(source: Source) -> Table:
    layout = _find_layout(source)
    if not layout:
        if not any(map(_LABELLED.field.fullmatch, source.opening)):
            raise BadFile("There is no tagged record here, with lines such as “Title: Seals”.")
        layout = _LABELLED
    return build_tag_table(_split_records(source.lines, layout))


def build_tag_table(entries: Iterable[Entry]) -> Table:
    """Return a row for each record. Semicolons divide the values of a tag that is repeated."""
    tags: dict[str, None] = {}
    records = []
    for line, fields, fault in entries:
        values: dict[str, list[str]] = {}
        for tag, value in fields:
            if value.strip():
                tags[tag] = None
                values.setdefault(tag, []).append(value.strip())
        records.append((line, values, fault))
    rows = []
    for line, values, fault in records:
        if values or fault:
            rows.append(TableRow(line, ["; ".join(values.get(tag, [])) for tag in tags], fault))
    return Table(TableRow(0, list(tags)), iter(rows))


def _find_layout(source: Source) -> _Layout | None:
    lines = [line.rstrip() for line in source.text[:_LONGEST_OPENING].split("\n")]
    if "$" in lines and _measure_tagged_share(lines, _INMAGIC) > _LEAST_TAGGED_SHARE:
        return _INMAGIC
    for layout in (_LABELLED, _TWO_LETTERS):
        if _measure_tagged_share(lines, layout) > _LEAST_TAGGED_SHARE and _has_like_records(
            lines, layout
        ):
            return layout
    return None


def _measure_tagged_share(lines: list[str], layout: _Layout) -> float:
    """Return the share of the lines at the margin that begin with a tag."""
    at_margin = [
        line for line in lines if line[:1] not in " \t;>" and not layout.divider.fullmatch(line)
    ]
    tagged = [line for line in at_margin if layout.field.fullmatch(line)]
    return len(tagged) / max(1, len(at_margin))


def _has_like_records(lines: list[str], layout: _Layout) -> bool:
    """Return whether the first two records share tags, or the only one has a title and authors."""
    tag_lists = [[tag for tag, _ in fields] for _, fields, _ in _split_records(lines, layout)]
    if len(tag_lists) == 1:
        known = {guess.field for guess in headings.guess_columns(tag_lists[0]) if guess.sure}
        # Many a text begins with its title and author, so nothing else may follow them.
        is_one_block = "\n\n" not in "\n".join(lines).strip()
        is_all_tagged = _measure_tagged_share(lines, layout) == 1
        return {"title", "authors"} <= known and is_one_block and is_all_tagged
    return any(len(set(one) & set(other)) > 1 for one, other in pairwise(tag_lists[:3]))


def _split_records(lines: list[str], layout: _Layout) -> Iterator[Entry]:
    first_line = 0
    fields: list[tuple[str, str]] = []
    for number, line in enumerate(lines, 1):
        line = line.replace("\ufeff", "").rstrip()
        if layout.divider.fullmatch(line):
            if fields and (line or _is_field(lines[number : number + 1], layout)):
                yield first_line, fields, _describe_fault(fields)
                fields = []
        elif match := layout.field.fullmatch(line):
            if not fields:
                first_line = number
            fields.append((match[1].strip("'\""), match[2] or ""))
        elif fields and line:
            tag, value = fields[-1]
            if line.startswith(";"):
                fields.append((tag, line[1:]))
            elif line.startswith(">"):
                fields[-1] = (tag, f"{value}\n{line[1:].strip()}")
            else:
                fields[-1] = (tag, f"{value} {line.strip()}")
    if fields and layout is _INMAGIC:
        yield first_line, fields, "The record has no $ line to end it: the file may be cut short."
    elif fields:
        yield first_line, fields, _describe_fault(fields)


def _is_field(lines: list[str], layout: _Layout) -> bool:
    return any(layout.field.fullmatch(line.rstrip()) for line in lines)


def _describe_fault(fields: list[tuple[str, str]]) -> str:
    """Return a fault if a title comes again after other tags, as when nothing divides records."""
    positions = [index for index, (tag, _) in enumerate(fields) if tag.lower() in ("title", "ti")]
    if positions and positions[-1] - positions[0] >= len(positions):
        return "This seems to be several records. Put an empty line between them."
    return ""
