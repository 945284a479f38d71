"""TemaTres's text exports, the alphabetical and the systematic, in its usual languages."""

import re

from catalog import words
from catalog.errors import BadFile
from catalog.formats.thesaurus import dotted
from catalog.formats.thesaurus.clusters import Cluster, Statement, assemble
from catalog.formats.thesaurus.languages import find_common_language
from catalog.formats.thesaurus.records import Thesaurus
from catalog.formats.thesaurus.source import Source
from catalog.formats.thesaurus.tags import ENTRIES, IGNORED, NOTES, RELATIONS, Tag, parse_tag

_MAX_TITLE_LINES = 30
_RULE = re.compile(r"_{20,}\s*")
_DATE_LINE = re.compile(r"[^\W\d][\w ]{2,30}: \d{4}-\d\d-\d\d( \d\d:\d\d:\d\d)?\s*")
_TAG_LINE = re.compile(r"\t(?P<name>[^:\t]{1,60}):(?P<value>.*)")
# A library's own kind of relation adds its code to the tag, as in UFAB.
_TAG_WITH_CODE = re.compile(r"(USE|BT|NT|RT|UF|TG|TE|TS|TR|TA|UP|EP|EM)[A-Z0-9]{1,4}")
_IN_VOCABULARY = re.compile(r"(?P<label>.+) \((?P<vocabulary>[^()]+)\)")
_EQUIVALENCES = {"EQ", "EQP", "NEQ"}
_TAGS_IN_WORDS = {
    "SN": "nota de alcance, nota de escopo, nota d'abast, note d'application, nota d'ambito",
    "HN": "nota histórica, nota històrica, note historique, nota storica",
    "DF": "nota de definición, nota de definição, definición, définition, definition note",
    "EDITORIAL": "nota del catalogador, nota catalográfica, cataloger's note, nota privada, "
    "private note, note privée",
    "CODE": "código, codi, codice",
    "USE": "usar, véase, employer",
}
_KEPT_TAGS = {*RELATIONS, *ENTRIES, *NOTES, *IGNORED, "USE", "CODE"}
_MIN_SENTENCE_WORDS = 6


def recognises(source: Source) -> bool:
    lines = source.opening
    start = _find_body(lines)
    body = lines[start:]
    if any(line.startswith("  ") or line.startswith("\t\t") for line in body):
        return False
    if any(line.startswith("URI:") for line in lines[:start]):
        return any(_TAG_LINE.fullmatch(line) or dotted.has_spaced_dots(line) for line in body)
    return any(map(_DATE_LINE.fullmatch, body))


def read(source: Source) -> Thesaurus:
    start = _find_body(source.lines)
    lines = list(enumerate(source.lines, 1))[start:]
    has_tags = any(_TAG_LINE.fullmatch(raw) for _, raw in lines)
    if not has_tags and any(dotted.has_spaced_dots(raw) for _, raw in lines):
        thesaurus = dotted.read_lines([(line, raw) for line, raw in lines if words.tidy(raw)])
    else:
        clusters = [_turn_foreign_heading(cluster) for cluster in _read_clusters(lines)]
        thesaurus = assemble(list(map(_read_equivalences, clusters)), source.use_means_all)
    if start:
        thesaurus.warnings.insert(0, f"Line {start}: What stands above is taken for a title.")
    return thesaurus


def _find_body(lines: list[str]) -> int:
    """Return the index of the first line below the title."""
    for index, raw in enumerate(lines[:_MAX_TITLE_LINES]):
        if _TAG_LINE.fullmatch(raw):
            break
        if _RULE.fullmatch(raw):
            return index + 1
    return 0


def _read_clusters(lines: list[tuple[int, str]]) -> list[Cluster]:
    clusters: list[Cluster] = []
    statements: list[Statement] = []
    follows_blank = True
    for line, raw in lines:
        text = words.tidy(raw)
        tag_line = _TAG_LINE.fullmatch(raw)
        is_in_note = bool(statements) and statements[-1].tag in NOTES
        if not text or _DATE_LINE.fullmatch(raw):
            pass
        elif tag_line and clusters:
            statement = _read_statement(tag_line["name"].strip(), tag_line["value"], line)
            if statement.value:
                statements.append(statement)
        elif is_in_note and (not follows_blank or _is_prose(text)):
            statements[-1] = statements[-1]._replace(value=f"{statements[-1].value}\n{text}")
        elif raw.startswith("\t"):
            raise BadFile(f"“{text[:80]}” is not a tag under a heading, as in BT: Rocks.", line)
        else:
            statements = []
            clusters.append(Cluster(text, line, statements))
        follows_blank = not text
    return clusters


def _is_prose(text: str) -> bool:
    """Return whether a line at the margin is one more paragraph of a note, and no heading."""
    return text.endswith(".") and len(text.split()) >= _MIN_SENTENCE_WORDS


def _read_statement(name: str, written: str, line: int) -> Statement:
    """Return the statement. One that has no tag of ours is kept as a note, with its name."""
    value = words.tidy(written)
    if name in _EQUIVALENCES:
        return Statement(name, value, line)
    tag = _find_tag(name)
    if tag and tag.name in _KEPT_TAGS and (tag.name != "TRANSLATION" or tag.language):
        return Statement(tag.name, value, line, tag.language)
    return Statement("NOTE", f"{name}: {value}", line)


def _find_tag(name: str) -> Tag | None:
    for tag, names in _TAGS_IN_WORDS.items():
        if words.match_key(name) in map(words.match_key, names.split(", ")):
            return Tag(tag)
    if tag_of_ours := parse_tag(name):
        return tag_of_ours
    if with_code := _TAG_WITH_CODE.fullmatch(name):
        return parse_tag(with_code[1])
    return None


def _turn_foreign_heading(cluster: Cluster) -> Cluster:
    """Turn "Craie (French)" with "EQ: Chalk", a term of another vocabulary, into Chalk's line."""
    if len(cluster.statements) != 1 or not _IN_VOCABULARY.fullmatch(cluster.heading):
        return cluster
    statement = cluster.statements[0]
    if statement.tag not in _EQUIVALENCES:
        return cluster
    if _IN_VOCABULARY.fullmatch(statement.value) and not _find_language(cluster.heading):
        return cluster
    return Cluster(statement.value, cluster.line, [statement._replace(value=cluster.heading)])


def _read_equivalences(cluster: Cluster) -> Cluster:
    """Make an equivalent a translation where its vocabulary names a language, or else a note."""
    statements = []
    for statement in cluster.statements:
        tag, value, line, _ = statement
        if tag not in _EQUIVALENCES:
            statements.append(statement)
        elif tag == "EQ" and (language := _find_language(value)):
            statements.append(Statement("TRANSLATION", value.rpartition(" (")[0], line, language))
        else:
            statements.append(Statement("NOTE", f"{tag}: {value}", line))
    return cluster._replace(statements=statements)


def _find_language(text: str) -> str:
    named = _IN_VOCABULARY.fullmatch(text)
    return find_common_language(named["vocabulary"]) if named else ""
