"""Indented text: each term stands below its broader term, one step further in."""

from collections import defaultdict
from collections.abc import Iterable

from catalog import words
from catalog.formats.thesaurus import tagged
from catalog.formats.thesaurus.clusters import Cluster, Statement, assemble
from catalog.formats.thesaurus.labels import LabelIndex
from catalog.formats.thesaurus.records import Thesaurus
from catalog.formats.thesaurus.source import Source


def recognises(source: Source) -> bool:
    lines = source.opening
    margin = min(map(tagged.measure_indent, lines), default=0)
    indented = [line for line in lines if tagged.measure_indent(line) > margin]
    if not indented or tagged.is_markup(lines):
        return False
    tags = sum(map(tagged.is_tag_line, lines))
    # Among many terms indented by tabs, "RT PCR" is one more. Elsewhere it marks tagged text.
    has_tabs = all(line.startswith("\t") for line in indented)
    return tags == 0 or (has_tabs and tags * 4 < len(indented))


def read(source: Source) -> Thesaurus:
    lines, warnings = tagged.read_numbered_lines(source)
    terms = [(tagged.measure_indent(raw), words.tidy(raw), line) for line, raw in lines]
    thesaurus = assemble(nest_terms(terms))
    thesaurus.warnings += warnings + [
        f"Line {line}: “{words.tidy(raw)}” is taken for a term, though it begins like a tag."
        for line, raw in lines
        if tagged.is_tag_line(raw) and raw.split()[0].isupper()
    ]
    return thesaurus


def nest_terms(terms: Iterable[tuple[int, str, int]]) -> list[Cluster]:
    """From depth, label and line: each posts on the last term before it that is less deep."""
    clusters = []
    children: defaultdict[str, LabelIndex[str]] = defaultdict(LabelIndex)
    path: list[tuple[int, str]] = []
    for depth, label, line in terms:
        while path and path[-1][0] >= depth:
            path.pop()
        # Paths repeat their terms, and not always in the same case.
        siblings = children[path[-1][1] if path else ""]
        if known := siblings.find(label):
            label = known[0]
        else:
            siblings.add(label, label)
        clusters.append(Cluster(label, line, [Statement("PO", path[-1][1], line)] if path else []))
        path.append((depth, label))
    return clusters
