"""Several authors or terms in one piece of text, in the ways that they are divided."""

import re

from catalog.formats.documents import values

# EndNote divides by two slashes, DSpace by two bars.
_DIVIDER = re.compile(r"[;\n]|(?<!:)//|\|+")
_COMMA_OUTSIDE_BRACKETS = re.compile(r",(?![0-9'′]|[A-Z]['′]?-)(?![^(\[]*[)\]])")
_URIS = re.compile(r"(?:\s*<[^<>\s]+:[^<>\s]+>)+")
_AND = re.compile(r",? (?:and|AND|&) ")
_SUFFIX = re.compile(r",? ?\b(?:Jr|Sr|JR|SR|II|III|IV|2nd|3rd|[4-9]th)\.?$")
_INITIALS = re.compile(r"[^\W\d_]{1,3}\.?|(?:[^\W\d_](?:[-. ]+|$))+")
# PubMed ends its list with a full stop, which belongs to no initial.
_PUBMED_LIST = re.compile(r"[^.]*(?:[a-z] [A-Z]{1,3}[,;] [^.]*|[a-z] [A-Z]{2,3})\.")
_ET_AL = re.compile(r"[,;]? ?\bet al\.?$")


def split_authors(text: str) -> list[str]:
    """A comma or "and" divides only names that are plainly people's: `Ash P, Birch R`."""
    if _is_json(text):
        return values.read_text_list(text)
    if _PUBMED_LIST.fullmatch(text):
        text = text.removesuffix(".")
    parts = _parts(_DIVIDER, _ET_AL.sub("", text))
    if len(parts) == 1:
        joined = _AND.split(parts[0])
        if all(map(_is_personal, joined)):
            parts = joined
    return [name for part in parts for name in _divided_by_commas(part)]


def split_terms(text: str, by_commas: bool = False) -> list[object]:
    """Each is the term's words, or an object as in JSON Lines."""
    if _is_json(text):
        return values.read_list(text)
    if _URIS.fullmatch(text):
        return [{"uri": uri} for uri in re.findall("<(.*?)>", text)]
    parts = _parts(_DIVIDER, text)
    if by_commas:
        parts = [term for part in parts for term in _parts(_COMMA_OUTSIDE_BRACKETS, part)]
    return list(parts)


def _is_json(text: str) -> bool:
    return text.startswith("[") and text.endswith("]") and text[1:].lstrip()[0] in '"{]'


def _parts(divider: re.Pattern[str], text: str) -> list[str]:
    return [part.strip() for part in divider.split(text) if part.strip()]


def _divided_by_commas(text: str) -> list[str]:
    names: list[str] = []
    for part in filter(None, map(str.strip, text.split(","))):
        if names and (_are_initials(part) or not _SUFFIX.sub("", part)):
            names[-1] += f", {part}"
        else:
            names.append(part)
    # One name in a long list may be a team's, or a person's only name.
    are_people = sum(map(_has_initials, names)) * 2 > len(names)
    are_in_full = len(names) > 2 and all(" " in name for name in names)
    return names if len(names) > 1 and (are_people or are_in_full) else [text]


def _is_personal(name: str) -> bool:
    return _has_initials(name) or name.count(",") == 1


def _has_initials(name: str) -> bool:
    first, *others = _SUFFIX.sub("", name).split() or [""]
    return bool(others) and (_are_initials(first) or _are_initials(others[-1]))


def _are_initials(text: str) -> bool:
    return text.isupper() and bool(_INITIALS.fullmatch(text))
