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
_HORIZONTAL_RULE = re.compile(r"\s*[-_=*]{4,}\s*")
_MAX_TITLE_LINES = 15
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
    """A line that begins with a tag."""

    written: str  # The tag as the file spells it.
    tag: Tag
    has_colon: bool
    value: str


def recognises(source: Source) -> bool:
    """Accept any text with tags, and also a bare list of terms, but not a table or markup."""
    lines = source.opening
    if is_markup(lines):
        return False
    if any(map(is_tag_line, lines)):
        return True
    table_rows = [line for line in lines if _COLUMNS.search(line)]
    return len(table_rows) * 2 <= len(lines)


def is_markup(opening: list[str]) -> bool:
    return any(_OTHER_FORMAT.match(line) or _DOCUMENTS.match(line) for line in opening[:5])


def is_tag_line(raw: str) -> bool:
    """Return whether the line is a tag beyond doubt.

    "Use of force" and "Trade policy" might be terms, even when indented.
    """
    tag_line = _parse_tag_line(raw)
    if not tag_line:
        return False
    if raw[0].isspace():
        return tag_line.has_colon or tag_line.written.isupper() or tag_line.written.islower()
    return _is_tag_at_margin(tag_line)


def can_be_heading(label: str) -> bool:
    return not (is_tag_line(label) or is_markup([label]) or _HORIZONTAL_RULE.fullmatch(label))


def read(source: Source) -> Thesaurus:
    lines, warnings = read_numbered_lines(source)
    thesaurus = assemble(_read_clusters(_restore_indents(lines)), source.use_means_all)
    thesaurus.warnings[:0] = warnings
    return thesaurus


def write(clusters: Iterable[Cluster]) -> str:
    lines = []
    for heading, _, statements in clusters:
        lines.append(heading)
        for tag, value, _, language in statements:
            first, *continuations = value.split("\n")
            lines.append(_format_tag_line(tag, language, first))
            for text in continuations:
                lines.append(f"    {_NEW_LINE}{text}")
        lines.append("")
    return "\n".join(lines)


def _format_tag_line(tag: str, language: str, value: str) -> str:
    line = f"  {format_tag(tag, language)} {value}" if value else f"  {tag}"
    # Without a colon, SEE followed by "Also-rans" would be another tag.
    read_back = _parse_tag_line(line)
    if read_back and read_back.value != value:
        return f"  {format_tag(tag, language)}: {value}"
    return line


def read_numbered_lines(source: Source) -> tuple[list[tuple[int, str]], list[str]]:
    """Return the lines with content, and a warning if a report's ruled-off title is left out."""
    lines = [(line, raw) for line, raw in enumerate(source.lines, 1) if words.tidy(raw)]
    warnings = []
    for index, (line, raw) in enumerate(lines[:_MAX_TITLE_LINES]):
        if raw[0].isspace() and is_tag_line(raw):
            break
        if index and _HORIZONTAL_RULE.fullmatch(raw):
            warnings.append(f"Line {line}: What stands above is taken for a title.")
            lines = lines[index:]
            break
    return [(line, raw) for line, raw in lines if not _HORIZONTAL_RULE.fullmatch(raw)], warnings


def measure_indent(raw: str) -> int:
    spaced = raw.expandtabs()
    return len(spaced) - len(spaced.lstrip())


def _restore_indents(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Indent the tags again where pasting has stripped all indents.

    Many lines such as "BT Belts" are no list of terms.
    """
    tags = []
    for _, raw in lines:
        if raw[0].isspace() or is_tag_line(raw):
            return lines
        if match := _COMMONEST_TAG.match(raw):
            tags.append(match[1])
    if len(set(tags)) < 2 or len(tags) * 4 < len(lines):
        return lines
    restored = []
    for line, raw in lines:
        tag_line = _parse_tag_line(raw)
        if tag_line and tag_line.written.isupper() and tag_line.value:
            raw = f" {raw}"
        restored.append((line, raw))
    return restored


def _read_clusters(lines: list[tuple[int, str]]) -> list[Cluster]:
    margin = min((measure_indent(raw) for _, raw in lines), default=0)
    blocks: list[tuple[str, int, list[tuple[int, str]]]] = []
    for line, raw in lines:
        if measure_indent(raw) == margin and not _is_tag_at_margin(_parse_tag_line(raw)):
            blocks.append((words.tidy(raw), line, []))
        elif blocks:
            blocks[-1][2].append((line, raw))
        else:
            raise BadFile(f"“{words.tidy(raw)[:80]}” has no heading above it, at the margin.", line)
    clusters: list[Cluster] = []
    for heading, start, block in blocks:
        clusters += _read_block(heading, start, block)
    return clusters


def _read_block(heading: str, start: int, lines: list[tuple[int, str]]) -> Iterator[Cluster]:
    """Yield the heading's cluster, and one for each `NT2` or `BT2` under the level before it."""
    cluster = Cluster(heading, start, [])
    yield cluster
    path = [heading]
    for line, tag_line in _join_continuations(lines):
        tag, language = tag_line.tag
        value = tag_line.value.strip() if tag in NOTES else words.tidy(tag_line.value)
        if not value and tag not in details.MARKS:
            raise BadFile(f"{tag_line.written.upper()} has nothing after it.", line)
        if tag == "TRANSLATION" and not language:
            raise BadFile("TRANSLATION needs a language, as in TRANSLATION@fr.", line)
        statement = Statement(tag, value, line, language)
        level = 1
        if re.fullmatch("(?i)[BN]T[1-9]", tag_line.written):
            level = int(tag_line.written[2])
        if level > len(path):
            raise BadFile(f"{tag_line.written} has no level {level - 1} above it.", line)
        if level == 1:
            cluster.statements.append(statement)
        else:
            yield Cluster(path[level - 1], line, [statement])
        path[level:] = [value]


def _join_continuations(lines: list[tuple[int, str]]) -> list[tuple[int, TagLine]]:
    """Return the tag lines of a block, with their line numbers.

    A line indented beyond its tag goes on with a note, or gives the tag another value.
    """
    joined: list[tuple[int, TagLine]] = []
    tag_indent = 0
    for line, raw in lines:
        tag_line = _parse_tag_line(raw)
        text = raw.lstrip()
        if not joined or measure_indent(raw) <= tag_indent:
            if not tag_line:
                raise BadFile(_describe_unknown_tag(text), line)
            tag_indent = measure_indent(raw)
            joined.append((line, tag_line))
            continue
        start, above = joined[-1]
        # In a list of values, "RT PCR" is a term if the report gives its tags colons.
        if tag_line and tag_line.written.isupper() and (tag_line.has_colon or not above.has_colon):
            joined.append((line, tag_line))
        elif above.tag.name in NOTES:
            joined[-1] = (start, above._replace(value=_continue_note(above.value, text)))
        elif above.value.strip() or above.tag.name in details.MARKS:
            joined.append((line, above._replace(value=text)))
        else:
            joined[-1] = (line, above._replace(value=text))
    return joined


def _continue_note(note: str, text: str) -> str:
    if text.startswith(_NEW_LINE):
        return f"{note}\n{text.removeprefix(_NEW_LINE)}"
    return f"{note.rstrip()} {text}"


def _parse_tag_line(raw: str) -> TagLine | None:
    for pattern in (_TAG_IN_WORDS, _SHORT_TAG):
        match = pattern.fullmatch(raw.lstrip())
        if not match:
            continue
        if tag := parse_tag(match["tag"]):
            return TagLine(match["tag"], tag, bool(match["colon"]), match["value"])
    return None


def _is_tag_at_margin(tag_line: TagLine | None) -> bool:
    """Return whether the line reads `TAG: value`. "RT PCR" and "Use: a study" are terms there."""
    if tag_line is None:
        return False
    return tag_line.has_colon and tag_line.written.partition("@")[0].isupper()


def _describe_unknown_tag(text: str) -> str:
    word = text.split()[0].rstrip(":")[:40]
    return (
        f"“{word}” is not a tag. Headings stand at the margin; "
        "the usual tags are BT, NT, RT, USE, UF and SN."
    )
