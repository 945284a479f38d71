"""The tags that a term has at most once: its codes, section, filing and marks."""

import re

from catalog.errors import BadFile
from catalog.formats.thesaurus.languages import parse_language
from catalog.formats.thesaurus.records import Concept, Section

# Each tag with the field of `Concept` that it sets.
TAGS = {
    "CODE": "notation",
    "ABBR": "short_code",
    "SECTION": "section",
    "TRADE": "trade_name",
    "FILE AS": "file_as",
    "QUALIFIER": "qualifier",
    "LANGUAGE": "language",
    "RETIRED": "retired",
    "TERM CODE": "term_code",
    "URI": "uri",
    "RECORD ID": "identifier",
    "TREE NUMBERS": "tree_numbers",
}
# These need no value.
MARKS = {
    "TRADE": "a trade name",
    "RETIRED": "retired",
    "HIERARCHICAL": "hierarchical",
    "DECIMAL SORT": "decimal",
}

_NUMBERED_SECTION = re.compile(r"([0-9]{1,4})(?:[.:]? (.+)|\.)?")
_YES = ("", "yes", "y", "true", "1", "x")
_NO = ("no", "n", "false", "0")


def set_detail(concept: Concept, tag: str, value: str, line: int) -> None:
    """Set the field that the tag stands for, and refuse a second, different value."""
    detail = _parse_detail(tag, value, line)
    if getattr(concept, TAGS[tag]) not in ("", None, False, [], detail):
        raise BadFile(f"“{concept.label}” already has another {tag}.", line)
    setattr(concept, TAGS[tag], detail)


def is_marked(tag: str, value: str, line: int) -> bool:
    """Return whether the value of a tag such as TRADE means yes."""
    answer = value.lower()
    if answer not in _YES + _NO:
        reason = f"{tag} marks its heading as {MARKS[tag]}. Write it alone, or with yes or no."
        raise BadFile(reason, line)
    return answer in _YES


def parse_term_code(value: str, line: int) -> int:
    if not re.fullmatch("[0-9]{1,7}", value):
        raise BadFile(f"“{value}” is not a term code of seven digits.", line)
    return int(value)


def read_language(value: str, line: int) -> str:
    """Return the code of the language, or refuse the file if the value names none."""
    if language := parse_language(value):
        return language
    raise BadFile(f"“{value}” is not a language code, such as en, fi or pt-BR.", line)


def parse_section(value: str) -> Section:
    """Read a section from its number, its name or both: `2`, `Chemicals`, `2 Chemicals`."""
    if numbered := _NUMBERED_SECTION.fullmatch(value):
        return Section(int(numbered[1]), numbered[2] or "")
    return Section(None, value)


def _parse_detail(tag: str, value: str, line: int) -> str | int | Section | list[str]:
    if tag == "TREE NUMBERS":
        return re.findall(r"[^\s,;|]+", value)
    if tag == "TERM CODE":
        return parse_term_code(value, line)
    if tag == "LANGUAGE":
        return read_language(value, line)
    if tag == "SECTION":
        return parse_section(value)
    if tag in MARKS:
        return is_marked(tag, value, line)
    if tag == "ABBR":
        if not re.fullmatch("[A-Za-z]{2,3}", value):
            reason = f"“{value}” is not a short code of two or three letters. Use UF or HIDDEN."
            raise BadFile(reason, line)
        return value.upper()
    return value
