"""A classified schedule as Kokoropoulos and Kanakkanatt print it: each term after its code."""

import re
from collections.abc import Iterator

from catalog import words
from catalog.errors import BadFile
from catalog.formats.thesaurus.clusters import Cluster, Statement, assemble
from catalog.formats.thesaurus.records import Thesaurus
from catalog.formats.thesaurus.source import Source

_CODED = re.compile(
    r"\s*(?P<code>[0-9]{2}\.[0-9]\.?[0-9]\.?[0-9]\.[0-9]{2})"
    r'(?:[\s,;]+(?P<quote>"?)(?P<rest>.*)(?P=quote))?'
)
_TAGS = {
    "synonym": "UF",
    "synonyms": "UF",
    "index also": "ALSO",
    "see also": "SEE ALSO",
    "note": "SN",
    "use": "USE+",
}
_CAPTION = re.compile(rf"(?:^| )({'|'.join(_TAGS)}):", re.IGNORECASE)
# A comma before a locant belongs to an inverted name: "Ethane, 1,2-Epoxy Polymers".
_BETWEEN_NAMES = re.compile(r", (?![0-9]+[,-])")
_MOST_TITLE_LINES = 5

NumberedLine = tuple[int, str]


def recognises(source: Source) -> bool:
    lines = source.opening
    coded = [place for place, line in enumerate(lines) if _CODED.fullmatch(line)]
    return bool(coded) and coded[0] <= _MOST_TITLE_LINES and len(coded) * 4 >= len(lines)


def read(source: Source) -> Thesaurus:
    lines = [
        (line, text) for line, raw in _in_one_column(source.lines) if (text := words.tidy(raw))
    ]
    start = next((place for place, (_, text) in enumerate(lines) if _CODED.fullmatch(text)), None)
    if start is None:
        raise BadFile("No line begins with a code such as 01.1.3.1.01 or 01.131.01.")
    clusters = _clusters(lines[start:])
    thesaurus = assemble([cluster for cluster in clusters if cluster.heading])
    thesaurus.warnings += [
        f"Line {line}: The code {statements[0].value} has no term after it, and is left out."
        for heading, line, statements in clusters
        if not heading
    ]
    if start:
        thesaurus.warnings.insert(
            0, f"Line {lines[start][0]}: What stands above is taken for a title."
        )
    thesaurus.hierarchical_notation = True
    return thesaurus


def _in_one_column(raw_lines: list[str]) -> list[NumberedLine]:
    """Where tabs set two columns of codes and terms side by side, the right follows the left."""
    rows = [(line, raw.split("\t")) for line, raw in enumerate(raw_lines, 1)]
    has_two = any(len(cells) > 3 and all(map(_CODED.fullmatch, cells[:3:2])) for _, cells in rows)
    halves = (slice(2), slice(2, None)) if has_two else (slice(None),)
    return [(line, " ".join(cells[half])) for half in halves for line, cells in rows]


def _clusters(lines: list[NumberedLine]) -> list[Cluster]:
    """The heading is empty for a code that no term follows."""
    clusters: list[Cluster] = []
    for line, text in lines:
        if coded := _CODED.fullmatch(text):
            clusters.append(Cluster("", line, [Statement("CODE", coded["code"], line)]))
            text = coded["rest"] or ""
        heading, *captioned = _CAPTION.split(text)
        if heading:
            # The term may stand on the line after its code.
            code = [] if clusters[-1].heading else clusters.pop().statements
            clusters.append(Cluster(heading, line, code))
        for caption, value in zip(captioned[::2], captioned[1::2], strict=True):
            clusters[-1].statements.extend(_statements(caption.lower(), value.strip(), line))
    return clusters


def _statements(caption: str, value: str, line: int) -> Iterator[Statement]:
    tag = _TAGS[caption]
    if tag == "SN":
        values = [value]
    elif tag == "USE+":
        values = re.split(r";| \+ ", value)
        tag = tag if len(values) > 1 else "USE"
    elif ";" in value or caption == "synonym":
        values = value.split(";")
    else:
        values = _BETWEEN_NAMES.split(value)
    return (Statement(tag, each.strip(), line) for each in values if each.strip())
