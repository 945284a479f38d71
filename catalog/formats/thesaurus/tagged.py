"""Tagged text: a heading at the margin, and its tags indented below it."""

import re
from collections.abc import Iterator

from catalog import words
from catalog.errors import BadFile
from catalog.formats.thesaurus.records import Thesaurus
from catalog.formats.thesaurus.source import Source
from catalog.formats.thesaurus.statements import NOTES, TAGS, Cluster, Statement, assemble

_ALIASES = {"BT": "PO", "NT": "GT", "SEE": "USE", "SF": "UF", "NA": "SN", "TRADE NAME": "TRADE"}
# Longest first, so that SEE ALSO is not read as SEE.
_SPELLINGS = sorted([*TAGS, *_ALIASES], key=len, reverse=True)
_TAG = re.compile(
    rf"(?P<tag>{'|'.join(map(re.escape, _SPELLINGS))})(?:(?P<colon> ?:) ?| |$)(?P<value>.*)",
    re.IGNORECASE | re.ASCII,
)
# How XML, RDF, JSON and punched cards open.
_OTHER_FORMAT = re.compile(
    r'\s*(<[?!]|<\w+[:> ]|[{]|\[\s*([{"]|$)|@prefix|@base|PREFIX |\d{7} \d )'
)
# Commas within names, as in "1,3-Butanediol" and "Ulcer, Peptic", part no columns.
_COLUMNS = re.compile(r"\S\t+\S|;\S|(?<![\dN']),(?! )")


def recognises(source: Source) -> bool:
    """Any text with tags, and also a bare list of terms, but not a table or markup."""
    lines = source.opening
    if any(_OTHER_FORMAT.match(line) for line in lines[:5]):
        return False
    if any(line[0].isspace() and _TAG.fullmatch(words.tidy(line)) for line in lines):
        return True
    return sum(bool(_COLUMNS.search(line)) for line in lines) * 2 <= len(lines)


def read(source: Source) -> Thesaurus:
    return assemble(list(_clusters(source.lines)))


def _clusters(lines: list[str]) -> Iterator[Cluster]:
    margin = min((_indent(raw) for raw in lines if words.tidy(raw)), default=0)
    statements: list[Statement] | None = None
    tag_indent = margin
    for line, raw in enumerate(lines, 1):
        text, indent = words.tidy(raw), _indent(raw)
        if not text:
            continue
        tagged = _TAG.fullmatch(text)
        in_capitals = tagged is not None and tagged["tag"].isupper()
        # At the margin only `TAG: value` is a tag: "RT PCR" and "Use: a study" are terms.
        if indent == margin and not (tagged and in_capitals and tagged["colon"]):
            statements = []
            yield Cluster(text, line, statements)
        elif statements is None:
            raise BadFile(f"“{text[:80]}” has no heading above it, at the margin.", line)
        elif statements and statements[-1].tag in NOTES and indent > tag_indent and not in_capitals:
            statements[-1] = statements[-1]._replace(value=f"{statements[-1].value} {text}")
        else:
            statements.append(_statement(text, tagged, line))
            tag_indent = indent


def _indent(raw: str) -> int:
    spaced = raw.expandtabs()
    return len(spaced) - len(spaced.lstrip())


def _statement(text: str, tagged: re.Match[str] | None, line: int) -> Statement:
    if not tagged:
        known = ", ".join(sorted(_SPELLINGS))
        word = text.split()[0].rstrip(":")[:40]
        raise BadFile(
            f"“{word}” is not a tag. Headings stand at the margin; the tags are {known}.", line
        )
    spelt = tagged["tag"].upper()
    tag = _ALIASES.get(spelt, spelt)
    if not tagged["value"] and tag != "TRADE":
        raise BadFile(f"{spelt} has nothing after it.", line)
    return Statement(tag, tagged["value"], line)
