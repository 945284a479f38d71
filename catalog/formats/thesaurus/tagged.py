"""Tagged text: a heading at the margin, and its tags indented below it."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from catalog import words
from catalog.errors import BadFile
from catalog.formats.thesaurus import details
from catalog.formats.thesaurus.clusters import Cluster, Statement, assemble
from catalog.formats.thesaurus.records import Thesaurus
from catalog.formats.thesaurus.source import Source
from catalog.formats.thesaurus.tags import ABBREVIATIONS, NOTES, TAGS, Tag, format_tag, parse_tag

# Longest first, so that SEE ALSO is not read as SEE.
_SPELLINGS = "|".join(map(re.escape, sorted([*TAGS, *ABBREVIATIONS], key=len, reverse=True)))
_SHORT_TAG = re.compile(
    rf"(?P<tag>(?:[BN]T[1-9]|{_SPELLINGS})(?:@[\w-]+)?)(?:(?P<colon>\s*:)\s*|\s+|$)(?P<value>.*)",
    re.IGNORECASE,
)
_TAG_IN_WORDS = re.compile(r"(?P<tag>[^\W\d][\w +@-]{1,30}?)\s*(?P<colon>:)\s*(?P<value>.*)")
_RULE = re.compile(r"\s*[-_=*]{4,}\s*")
_TITLE_LINES = 15
_NEW_LINE = "|"
# How XML, RDF, JSON and punched cards open.
_OTHER_FORMAT = re.compile(
    r'\s*(<[?!]|<\w+[:> ]|[{]|\[\s*([{"]|$)|@prefix|@base|PREFIX |\d{7} \d )'
)
# How the records of RIS, PubMed and BibTeX open.
_DOCUMENTS = re.compile(r"TY  - |PMID- |@[A-Za-z]+\s*\{")
_COMMONEST_TAG = re.compile(r"(BT|NT|RT|UF|USE|SN|PO|GT|SF) +\S")
# Commas within names, as in "1,3-Butanediol" and "Ulcer, Peptic", part no columns.
_COLUMNS = re.compile(r"\S\t+\S|;\S|(?<![\dN']),(?! )")


class TagLine(NamedTuple):
    written: str
    tag: Tag
    has_colon: bool
    value: str


def recognises(source: Source) -> bool:
    """Any text with tags, and also a bare list of terms, but not a table or markup."""
    lines = source.opening
    if is_markup(lines):
        return False
    if any(map(is_tag_line, lines)):
        return True
    return sum(bool(_COLUMNS.search(line)) for line in lines) * 2 <= len(lines)


def is_markup(opening: list[str]) -> bool:
    return any(_OTHER_FORMAT.match(line) or _DOCUMENTS.match(line) for line in opening[:5])


def is_tag_line(raw: str) -> bool:
    """Beyond doubt: "Use of force" and "Trade policy" might be terms, even when indented."""
    tagged = _tagged(raw)
    if not tagged:
        return False
    if raw[0].isspace():
        return tagged.has_colon or tagged.written.isupper() or tagged.written.islower()
    return _is_tag_at_margin(tagged)


def can_be_heading(label: str) -> bool:
    return not (is_tag_line(label) or is_markup([label]) or _RULE.fullmatch(label))


def read(source: Source) -> Thesaurus:
    lines, warnings = read_numbered_lines(source)
    thesaurus = assemble(_clusters(_with_lost_indents(lines)), source.use_means_all)
    thesaurus.warnings[:0] = warnings
    return thesaurus


def write(clusters: Iterable[Cluster]) -> str:
    lines = []
    for heading, _, statements in clusters:
        lines.append(heading)
        for tag, value, _, language in statements:
            first, *others = value.split("\n")
            # Without a colon, SEE followed by "Also-rans" would be another tag.
            line = f"  {format_tag(tag, language)} {first}" if first else f"  {tag}"
            if (tagged := _tagged(line)) and tagged.value != first:
                line = f"  {format_tag(tag, language)}: {first}"
            lines.extend((line, *(f"    {_NEW_LINE}{other}" for other in others)))
        lines.append("")
    return "\n".join(lines)


def read_numbered_lines(source: Source) -> tuple[list[tuple[int, str]], list[str]]:
    """The lines that say something, and a warning if a report's ruled-off title is left out."""
    lines = [(line, raw) for line, raw in enumerate(source.lines, 1) if words.tidy(raw)]
    start = 0
    for index, (_, raw) in enumerate(lines[:_TITLE_LINES]):
        if raw[0].isspace() and is_tag_line(raw):
            break
        if index and _RULE.fullmatch(raw):
            start = index
            break
    warnings = [f"Line {lines[start][0]}: What stands above is taken for a title."] if start else []
    return [(line, raw) for line, raw in lines[start:] if not _RULE.fullmatch(raw)], warnings


def measure_indent(raw: str) -> int:
    spaced = raw.expandtabs()
    return len(spaced) - len(spaced.lstrip())


def _with_lost_indents(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Pasting can strip all indents. Many lines such as "BT Belts" are then no list of terms."""
    tags = [found[1] for _, raw in lines if (found := _COMMONEST_TAG.match(raw))]
    is_flat = not any(raw[0].isspace() or is_tag_line(raw) for _, raw in lines)
    if not is_flat or len(set(tags)) < 2 or len(tags) * 4 < len(lines):
        return lines
    return [
        (
            line,
            f" {raw}"
            if (tagged := _tagged(raw)) and tagged.written.isupper() and tagged.value
            else raw,
        )
        for line, raw in lines
    ]


def _clusters(lines: list[tuple[int, str]]) -> list[Cluster]:
    margin = min((measure_indent(raw) for _, raw in lines), default=0)
    blocks: list[tuple[str, int, list[tuple[int, str]]]] = []
    for line, raw in lines:
        if measure_indent(raw) == margin and not _is_tag_at_margin(_tagged(raw)):
            blocks.append((words.tidy(raw), line, []))
        elif blocks:
            blocks[-1][2].append((line, raw))
        else:
            raise BadFile(f"“{words.tidy(raw)[:80]}” has no heading above it, at the margin.", line)
    return [cluster for block in blocks for cluster in _clusters_under(*block)]


def _clusters_under(heading: str, start: int, lines: list[tuple[int, str]]) -> Iterator[Cluster]:
    """The heading's own, and one for each `NT2` or `BT2`, which speaks of the level before."""
    own = Cluster(heading, start, [])
    yield own
    path = [heading]
    for line, tagged in _joined(lines):
        tag, language = tagged.tag
        value = tagged.value.strip() if tag in NOTES else words.tidy(tagged.value)
        if not value and tag not in details.MARKS:
            raise BadFile(f"{tagged.written.upper()} has nothing after it.", line)
        if tag == "TRANSLATION" and not language:
            raise BadFile("TRANSLATION needs a language, as in TRANSLATION@fr.", line)
        statement = Statement(tag, value, line, language)
        level = int(tagged.written[2]) if re.fullmatch("(?i)[BN]T[1-9]", tagged.written) else 1
        if level > len(path):
            raise BadFile(f"{tagged.written} has no level {level - 1} above it.", line)
        if level == 1:
            own.statements.append(statement)
        else:
            yield Cluster(path[level - 1], line, [statement])
        path[level:] = [value]


def _joined(lines: list[tuple[int, str]]) -> list[tuple[int, TagLine]]:
    """A line indented beyond its tag goes on with a note, or gives the tag another value."""
    found: list[tuple[int, TagLine]] = []
    tag_indent = 0
    for line, raw in lines:
        tagged, text = _tagged(raw), raw.lstrip()
        is_deeper = bool(found) and measure_indent(raw) > tag_indent
        if not is_deeper:
            if not tagged:
                raise BadFile(_not_a_tag(text), line)
            tag_indent = measure_indent(raw)
            found.append((line, tagged))
            continue
        start, above = found[-1]
        # In a list of values, "RT PCR" is a term if the report gives its tags colons.
        if tagged and tagged.written.isupper() and tagged.has_colon >= above.has_colon:
            found.append((line, tagged))
        elif above.tag.name in NOTES:
            is_new_line = text.startswith(_NEW_LINE)
            note = f"{above.value}\n{text[1:]}" if is_new_line else f"{above.value.rstrip()} {text}"
            found[-1] = (start, above._replace(value=note))
        elif above.value.strip() or above.tag.name in details.MARKS:
            found.append((line, above._replace(value=text)))
        else:
            found[-1] = (line, above._replace(value=text))
    return found


def _tagged(raw: str) -> TagLine | None:
    for pattern in (_TAG_IN_WORDS, _SHORT_TAG):
        if (found := pattern.fullmatch(raw.lstrip())) and (tag := parse_tag(found["tag"])):
            return TagLine(found["tag"], tag, bool(found["colon"]), found["value"])
    return None


def _is_tag_at_margin(tagged: TagLine | None) -> bool:
    """At the margin only `TAG: value` is a tag: "RT PCR" and "Use: a study" are terms."""
    return tagged is not None and tagged.has_colon and tagged.written.partition("@")[0].isupper()


def _not_a_tag(text: str) -> str:
    word = text.split()[0].rstrip(":")[:40]
    return (
        f"“{word}” is not a tag. Headings stand at the margin; "
        "the usual tags are BT, NT, RT, USE, UF and SN."
    )
