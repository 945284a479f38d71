"""A classified schedule as Kokoropoulos and Kanakkanatt print it: each term after its code."""

import re
from collections.abc import Iterator

from catalog import words
from catalog.errors import BadFile
from catalog.formats.thesaurus.clusters import Cluster, Statement, assemble
from catalog.formats.thesaurus.records import Thesaurus
from catalog.formats.thesaurus.source import Source

_CODED_LINE = re.compile(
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
_MAX_TITLE_LINES = 5

NumberedLine = tuple[int, str]


def recognises(source: Source) -> bool:
    lines = source.opening
    coded = [index for index, line in enumerate(lines) if _CODED_LINE.fullmatch(line)]
    return bool(coded) and coded[0] <= _MAX_TITLE_LINES and len(coded) * 4 >= len(lines)


def read(source: Source) -> Thesaurus:
    lines = []
    for line, raw in _join_columns(source.lines):
        if text := words.tidy(raw):
            lines.append((line, text))
    start = _find_first_code(lines)
    clusters = _read_clusters(lines[start:])
    thesaurus = assemble([cluster for cluster in clusters if cluster.heading])
    for heading, line, statements in clusters:
        if not heading:
            code = statements[0].value
            thesaurus.warnings.append(
                f"Line {line}: The code {code} has no term after it, and is left out."
            )
    if start:
        line, _ = lines[start]
        thesaurus.warnings.insert(0, f"Line {line}: What stands above is taken for a title.")
    thesaurus.hierarchical_notation = True
    return thesaurus


def _find_first_code(lines: list[NumberedLine]) -> int:
    """Return the index of the first line that begins with a code."""
    for index, (_, text) in enumerate(lines):
        if _CODED_LINE.fullmatch(text):
            return index
    raise BadFile("No line begins with a code such as 01.1.3.1.01 or 01.131.01.")


def _join_columns(raw_lines: list[str]) -> list[NumberedLine]:
    """Return the lines in one column. Where tabs set two side by side, the left comes first."""
    rows = [raw.split("\t") for raw in raw_lines]
    if not any(map(_has_two_columns, rows)):
        return [(line, " ".join(cells)) for line, cells in enumerate(rows, 1)]
    left = []
    right = []
    for line, cells in enumerate(rows, 1):
        left.append((line, " ".join(cells[:2])))
        right.append((line, " ".join(cells[2:])))
    return left + right


def _has_two_columns(cells: list[str]) -> bool:
    if len(cells) < 4:
        return False
    return bool(_CODED_LINE.fullmatch(cells[0]) and _CODED_LINE.fullmatch(cells[2]))


def _read_clusters(lines: list[NumberedLine]) -> list[Cluster]:
    """Return the clusters. The heading is empty for a code that no term follows."""
    clusters: list[Cluster] = []
    for line, text in lines:
        if coded := _CODED_LINE.fullmatch(text):
            clusters.append(Cluster("", line, [Statement("CODE", coded["code"], line)]))
            text = coded["rest"] or ""
        heading, *captioned = _CAPTION.split(text)
        if heading and clusters[-1].heading:
            clusters.append(Cluster(heading, line, []))
        elif heading:
            # The last code is still without its term, which may stand on the line after it.
            clusters[-1] = Cluster(heading, line, clusters[-1].statements)
        for caption, value in zip(captioned[::2], captioned[1::2], strict=True):
            clusters[-1].statements.extend(_read_statements(caption.lower(), value.strip(), line))
    return clusters


def _read_statements(caption: str, value: str, line: int) -> Iterator[Statement]:
    tag = _TAGS[caption]
    if tag == "SN":
        values = [value]
    elif tag == "USE+":
        values = re.split(r";| \+ ", value)
        if len(values) == 1:
            tag = "USE"
    elif ";" in value or caption == "synonym":
        values = value.split(";")
    else:
        values = _BETWEEN_NAMES.split(value)
    for text in map(str.strip, values):
        if text:
            yield Statement(tag, text, line)
