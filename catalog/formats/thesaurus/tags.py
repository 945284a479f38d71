"""The tags of a cluster, and the names that text files and spreadsheets give them."""

import re
from functools import lru_cache
from typing import NamedTuple

from catalog.formats.tables import column_key
from catalog.formats.thesaurus import details
from catalog.formats.thesaurus.languages import find_common_language, parse_language
from catalog.formats.thesaurus.records import EntryKind, NoteKind, RelationKind

RELATIONS: dict[str, RelationKind] = {
    "PO": "post_on",
    "GT": "post_on",
    "LOOP": "post_on",
    "GHOST": "ghost",
    "RT": "related",
    "SEE ALSO": "see_also",
    "ALSO": "index_also",
}
REFERENCES: dict[str, EntryKind] = {"USE": "synonym", "USE+": "part"}
ENTRIES: dict[str, EntryKind] = {
    "UF": "synonym",
    "UF+": "part",
    "HIDDEN": "hidden",
    "TRANSLATION": "translation",
}
NOTES: dict[str, NoteKind] = {
    "SN": "scope",
    "DF": "definition",
    "NOTE": "note",
    "EXAMPLE": "example",
    "HN": "history",
    "EDITORIAL": "editorial",
    "CHANGE": "change",
}
# Top terms follow from the hierarchy; the rest is MultiTes's own bookkeeping.
IGNORED = ("TT", "TNR", "STA", "INP", "APP", "UPD")
SETTINGS = ("HIERARCHICAL", "DECIMAL SORT", "ROLE")  # Of the vocabulary, and not of a term.
TAGS = (
    *(*RELATIONS, *REFERENCES, *ENTRIES, *NOTES, *details.TAGS, *IGNORED),
    *("LABEL", "CATEGORY", "REPLACED BY", *SETTINGS),
)

# Those of ISO 25964, MultiTes and TemaTres, in English, Spanish and French.
ABBREVIATIONS = {
    **{"BT": "PO", "BTG": "PO", "BTP": "PO", "BTI": "PO", "TG": "PO"},
    **{"NT": "GT", "NTG": "GT", "NTP": "GT", "NTI": "GT", "TE": "GT", "TS": "GT"},
    **{"SEE": "USE", "EM": "USE", "SF": "UF", "UP": "UF", "EP": "UF"},
    **{"TR": "RT", "TA": "RT", "SA": "SEE ALSO", "SC": "CATEGORY", "TRADE NAME": "TRADE"},
    **{"NA": "SN", "DEF": "DF", "NH": "HN", "NB": "NOTE", "NC": "EDITORIAL", "NP": "EDITORIAL"},
}
_IN_WORDS = {
    "PO": "broader, parent, post on",
    "GT": "narrower, child, children, generic to",
    "GHOST": "ghost post on",
    "RT": "related",
    "ALSO": "index also",
    "USE": "use instead",
    "UF": "used for, use for, seen from, synonym, alt, alternative, alternate, non-preferred, "
    "entry, variant",
    "SN": "scope, scope note",
    "DF": "definition, description",
    "NOTE": "comment, source, source note",
    "HN": "history, history note, historical note",
    "EDITORIAL": "editorial note",
    "CHANGE": "change note",
    "CODE": "notation",
    "ABBR": "short code",
    "CATEGORY": "subject category, categories, subject categories",
    "RETIRED": "deprecated",
    "TT": "top",
}
# "Broader terms", "altLabel", "parent_id" and "Synonym 2" all say no more than their first word.
_PADDING = re.compile(r"^(skos|has)|(term|label|concept|descriptor|name|id|uri)?s?[0-9]*$")
_PARENTHESIS = re.compile(r"\s*\(.*\)$")
_LANGUAGE_AFTER = re.compile(r"(?P<name>.+?)\s*(?:@(?P<code>\S+)|[_ (\[](?P<word>\w+)[)\]]?)")


def _index_tags() -> dict[str, str]:
    """Return each tag under the column key of every name that it has."""
    tags = {}
    for tag, names in _IN_WORDS.items():
        for name in names.split(","):
            tags[column_key(name)] = tag
    for abbreviation, tag in ABBREVIATIONS.items():
        tags[column_key(abbreviation)] = tag
    for tag in TAGS:
        if "+" not in tag:
            tags[column_key(tag)] = tag
    return tags


_TAGS_BY_COLUMN_KEY = _index_tags()


class Tag(NamedTuple):
    name: str  # One of TAGS.
    language: str = ""


@lru_cache(maxsize=1024)
def parse_tag(written: str) -> Tag | None:
    """Return the tag that `BT`, `Broader term`, `UF@fr`, `altLabel (fr)` or `French` stands for."""
    if len(written) > 60:
        return None
    name, language = split_language(written)
    key = column_key(_PARENTHESIS.sub("", name))
    if tag := _TAGS_BY_COLUMN_KEY.get(key) or _TAGS_BY_COLUMN_KEY.get(_PADDING.sub("", key)):
        if name.endswith("+") and f"{tag}+" in TAGS:
            tag += "+"
        return Tag(tag, language)
    if language := find_common_language(re.sub(r"(?i) (term|label|equivalent)$", "", written)):
        return Tag("TRANSLATION", language)
    return None


def split_language(written: str) -> tuple[str, str]:
    """Split a name such as `UF@fr` or `Term (French)` into the bare name and a language code."""
    parts = _LANGUAGE_AFTER.fullmatch(written)
    if not parts:
        return written, ""
    if parts["code"]:
        language = parse_language(parts["code"])
    else:
        language = find_common_language(parts["word"])
    if not language:
        return written, ""
    return parts["name"], language


def format_tag(tag: str, language: str) -> str:
    return f"{tag}@{language}" if language else tag
