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
    tag_count = sum(map(tagged.is_tag_line, lines))
    # Among many terms indented by tabs, "RT PCR" is one more. Elsewhere it marks tagged text.
    has_tabs = all(line.startswith("\t") for line in indented)
    return tag_count == 0 or (has_tabs and tag_count * 4 < len(indented))


def read(source: Source) -> Thesaurus:
    lines, warnings = tagged.read_numbered_lines(source)
    terms = []
    for line, raw in lines:
        label = words.tidy(raw)
        terms.append((tagged.measure_indent(raw), label, line))
        if tagged.is_tag_line(raw) and raw.split()[0].isupper():
            warnings.append(
                f"Line {line}: “{label}” is taken for a term, though it begins like a tag."
            )
    thesaurus = assemble(nest_terms(terms))
    thesaurus.warnings += warnings
    return thesaurus


def nest_terms(terms: Iterable[tuple[int, str, int]]) -> list[Cluster]:
    """Return a cluster for each (depth, label, line), posted on the last term that is less deep."""
    clusters = []
    children: defaultdict[str, LabelIndex[str]] = defaultdict(LabelIndex)
    path: list[tuple[int, str]] = []
    for depth, label, line in terms:
        while path and path[-1][0] >= depth:
            path.pop()
        parent = ""
        statements = []
        if path:
            _, parent = path[-1]
            statements.append(Statement("PO", parent, line))
        # Paths repeat their terms, and not always in the same case.
        siblings = children[parent]
        if known := siblings.find(label):
            label = known[0]
        else:
            siblings.add(label, label)
        clusters.append(Cluster(label, line, statements))
        path.append((depth, label))
    return clusters
