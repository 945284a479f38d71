"""A hierarchy as thesauri print it: a dot before a term for each level below the top."""

import re
from collections.abc import Iterable

from catalog import words
from catalog.formats.thesaurus import tagged
from catalog.formats.thesaurus.clusters import assemble
from catalog.formats.thesaurus.outline import nest_terms
from catalog.formats.thesaurus.records import Thesaurus
from catalog.formats.thesaurus.source import Source

_SPACED_DOTS = re.compile(r"\s*(?:[.·]+\s+)+(?=\S)")
_CLOSE_DOTS = re.compile(r"\s*[.·]+(?=[^\s.·])")


def recognises(source: Source) -> bool:
    lines = source.opening
    if tagged.is_markup(lines) or any(map(tagged.is_tag_line, lines)):
        return False
    return _choose_dots(lines) is not None


def read(source: Source) -> Thesaurus:
    lines, warnings = tagged.read_numbered_lines(source)
    thesaurus = read_lines(lines)
    thesaurus.warnings += warnings
    return thesaurus


def read_lines(lines: list[tuple[int, str]]) -> Thesaurus:
    pattern = _choose_dots(raw for _, raw in lines) or _SPACED_DOTS
    terms = []
    for line, raw in lines:
        match = pattern.match(raw)
        dots = match[0] if match else ""
        depth = len("".join(dots.split()))
        terms.append((depth, words.tidy(raw.removeprefix(dots)), line))
    return assemble(nest_terms(terms))


def has_spaced_dots(raw: str) -> bool:
    return bool(_SPACED_DOTS.match(raw))


def _choose_dots(lines: Iterable[str]) -> re.Pattern[str] | None:
    """Return how the file sets its dots, if it has any. A lone ".NET" is a term."""
    close = []
    count = 0
    for raw in lines:
        count += 1
        if has_spaced_dots(raw):
            return _SPACED_DOTS
        if match := _CLOSE_DOTS.match(raw):
            close.append(match[0].strip())
    if len(set(close)) > 1 or len(close) * 2 > count:
        return _CLOSE_DOTS
    return None
