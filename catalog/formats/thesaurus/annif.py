"""Annif's subject vocabulary: a URI, a label and perhaps a notation on each line, with tabs."""

import re

from catalog import words
from catalog.errors import BadFile
from catalog.formats.thesaurus.records import Concept, Thesaurus
from catalog.formats.thesaurus.source import Source

_ROW = re.compile(
    r"(?:<(?P<uri>[^\s<>]+)>|(?P<bare>https?://\S+)) *"
    r"\t(?P<label>[^\t]+)(?:\t(?P<notation>[^\t]*))?\s*"
)
_QUOTED_CELL = re.compile(r'"([^"]|"")*"')
_AS_IN_TURTLE = re.compile(r"\t(<\w+:|a\s+\S*:|\w+:\w+\s+[\"<])")


def recognises(source: Source) -> bool:
    lines = list(map(_unquote_cells, source.opening))
    if not lines or _AS_IN_TURTLE.search(lines[0]):
        return False
    rows = [line for line in lines if _ROW.fullmatch(line)]
    return rows[:1] == lines[:1] and len(rows) * 2 >= len(lines)


def read(source: Source) -> Thesaurus:
    thesaurus = Thesaurus()
    for line, text in enumerate(source.lines, 1):
        if not text.strip():
            continue
        row = _ROW.fullmatch(_unquote_cells(text))
        if not row:
            raise BadFile(f"“{text[:80]}” is not a URI, a tab and a label.", line)
        uri = row["uri"] or row["bare"]
        notation = words.tidy(row["notation"] or "")
        concept = Concept(uri, words.tidy(row["label"]), uri, notation=notation, line=line)
        earlier = thesaurus.concepts.setdefault(uri, concept)
        if earlier.label != concept.label:
            raise BadFile(f"{uri} is already “{earlier.label}”, on line {earlier.line}.", line)
    return thesaurus


def _unquote_cells(text: str) -> str:
    """Take off the quotation marks that a spreadsheet puts around cells."""
    cells = []
    for cell in text.split("\t"):
        if _QUOTED_CELL.fullmatch(cell):
            cell = cell[1:-1].replace('""', '"')
        cells.append(cell)
    return "\t".join(cells)
