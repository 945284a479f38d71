"""The MeSH tree file: `Heading;TreeNumber`, with each heading's parents implied by its numbers."""

import re

from catalog import words
from catalog.errors import BadFile
from catalog.formats.tables import has_content
from catalog.formats.thesaurus.records import Concept, Thesaurus
from catalog.formats.thesaurus.source import Source
from catalog.formats.thesaurus.tree_numbers import add_post_ons

# A spreadsheet may have changed the delimiter, quoted the cells or added empty ones.
_ROW = re.compile(
    r'[;,\t ]*(?P<heading>.+?) *[;,\t|] *"?(?P<number>[A-Z](?:\d\d(?:\.\d+)*)?)"?[;,\t ]*'
)
# "Vitamin, B12" might be a row too, so a file is known by rows that are beyond doubt.
_CERTAIN_ROW = re.compile(r';\s*"?[A-Z]|[A-Z]\d\d\.\d')
_MAX_TITLE_LINES = 5
_MAX_ROW_LENGTH = 600


def recognises(source: Source) -> bool:
    lines = [line for line in source.opening if has_content([line])]
    rows = [line for line in lines if _parse_row(line)]
    return any(map(_CERTAIN_ROW.search, rows)) and len(rows) * 2 >= len(lines)


def read(source: Source) -> Thesaurus:
    thesaurus = Thesaurus()
    headings: dict[str, str] = {}  # By tree number.
    titles: list[str] = []
    for line, text in enumerate(source.lines, 1):
        if not has_content([text]) or text in titles:
            continue
        row = _parse_row(text)
        if not row and not headings and len(titles) < _MAX_TITLE_LINES:
            titles.append(text)
            thesaurus.warnings.append(f"Line {line}: “{text[:80]}” is taken for a title.")
            continue
        if not row:
            raise BadFile(
                f"“{text[:80]}” is not a heading and a tree number, as in Breast;A01.236.", line
            )
        heading, number = row
        if headings.setdefault(number, heading) != heading:
            raise BadFile(f"{number} is already the tree number of “{headings[number]}”.", line)
        if heading not in thesaurus.concepts:
            thesaurus.concepts[heading] = Concept(heading, heading, line=line)
        if number not in thesaurus.concepts[heading].tree_numbers:
            thesaurus.concepts[heading].tree_numbers.append(number)
    add_post_ons(thesaurus)
    return thesaurus


def _parse_row(text: str) -> tuple[str, str] | None:
    """Return a line's heading and tree number, or None if it is no such row."""
    if len(text) >= _MAX_ROW_LENGTH:
        return None
    row = _ROW.fullmatch(text.strip())
    if not row:
        return None
    heading = words.tidy(row["heading"])
    if heading.startswith('"'):  # The cell is quoted, or the whole row.
        heading = heading[1:].removesuffix('"').replace('""', '"')
    return heading, row["number"]
