"""The MeSH tree file: `Heading;TreeNumber`, with each heading's parents implied by its numbers."""

import re

from catalog import words
from catalog.errors import BadFile
from catalog.formats.thesaurus.records import Concept, Relation, Thesaurus
from catalog.formats.thesaurus.source import Source

_ROW = re.compile(r"(?P<heading>.+?) ?; ?(?P<number>[A-Z](?:\d\d(?:\.\d+)*)?)")


def recognises(source: Source) -> bool:
    rows = sum(bool(_ROW.fullmatch(words.tidy(line))) for line in source.opening)
    return rows > 0 and rows * 2 >= len(source.opening)


def read(source: Source) -> Thesaurus:
    thesaurus = Thesaurus()
    headings: dict[str, str] = {}  # By tree number.
    for line, text in enumerate(map(words.tidy, source.lines), 1):
        if not text:
            continue
        row = _ROW.fullmatch(text)
        if not row:
            raise BadFile(
                f"“{text[:80]}” is not a heading and a tree number, as in Breast;A01.236.", line
            )
        heading, number = row.groups()
        if headings.setdefault(number, heading) != heading:
            raise BadFile(f"{number} is already the tree number of “{headings[number]}”.", line)
        if heading not in thesaurus.concepts:
            thesaurus.concepts[heading] = Concept(heading, heading, line=line)

    for number, heading in headings.items():
        parent = above = _parent(number)
        while above and above not in headings:
            above = _parent(above)
        if above:
            thesaurus.relations.append(Relation(heading, "post_on", headings[above]))
        # The published file has no rows for the lettered categories.
        if above != parent and len(parent) > 1:
            place = f"posts on “{headings[above]}”" if above else "has no broader term there"
            thesaurus.warnings.append(
                f"The file lacks {parent}, so “{heading}” ({number}) {place}."
            )
    return thesaurus


def _parent(number: str) -> str:
    """A01.236 → A01 → A → nothing."""
    if "." in number:
        return number.rpartition(".")[0]
    return number[0] if len(number) > 1 else ""
