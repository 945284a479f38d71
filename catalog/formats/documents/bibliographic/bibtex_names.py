"""Reads and writes BibTeX's lists of names, in which braces keep words together."""

import re

from catalog.formats.documents import values
from catalog.formats.documents.bibliographic import latex
from catalog.names import MOST_CERTAIN_INITIALS, invert_name, is_suffix, split_words

_AND = r"\s+(?:\\?(?:and|AND)\s+)+"
_INITIALS_AND_SURNAME = re.compile(r"[A-Z]\.\S* .*\w\w")


def split_outside_braces(source: str, separator: str) -> list[str]:
    """Split the source at each match of the pattern `separator` that is outside braces."""
    parts = []
    start = 0
    depth = 0
    for match in re.finditer(rf"{separator}|\\.|[{{}}]", source):
        if match[0] == "{":
            depth += 1
        elif match[0] == "}":
            depth -= 1
        elif depth == 0 and not match[0].startswith("\\"):
            parts.append(source[start : match.start()])
            start = match.end()
    parts.append(source[start:])
    return [part.strip() for part in parts if part.strip()]


def read_names(source: str) -> list[str]:
    """Return the names in Unicode and surname first, which is how they are stored."""
    names: list[str] = []
    for written in _split_names(source):
        name = _invert_name(written)
        if names and is_suffix(name):
            names[-1] += f", {name}"
        elif name:
            names.append(name)
    return names


def _split_names(source: str) -> list[str]:
    names = []
    for part in split_outside_braces(source, rf"{_AND}|;"):
        between_commas = split_outside_braces(part, ",")
        # "A. Roe, B. Doe" is a list where "and" was forgotten.
        if all(_INITIALS_AND_SURNAME.match(name) for name in between_commas):
            names += between_commas
        else:
            names.append(part)
    return names


def _invert_name(source: str) -> str:
    parts = [_to_text(part) for part in split_outside_braces(source, ",")]
    if len(parts) == 3 and is_suffix(parts[1]):
        surname, suffix, forenames = parts
        return f"{surname}, {forenames}, {suffix}"
    if len(parts) != 1:
        return ", ".join(parts)
    name_words = split_outside_braces(source.rstrip(", "), r"[\s~]+")
    if len(name_words) < 2:
        return parts[0]
    return split_words([_to_text(word) for word in name_words], MOST_CERTAIN_INITIALS).inverted


def _to_text(source: str) -> str:
    return values.read_text(latex.to_unicode(source))


def write_names(names: list[str]) -> str:
    """Join the names with "and". Braces keep any that is not "Surname, Forenames" in one piece."""
    written_names = []
    for name in names:
        parts = invert_name(name).split(", ")
        if len(parts) == 3 and is_suffix(parts[2]) and not re.search(rf"(?i){_AND}|;", name):
            written_names.append(latex.from_unicode(f"{parts[0]}, {parts[2]}, {parts[1]}"))
            continue
        written = latex.from_unicode(", ".join(parts))
        if written.count(",") != 1 or re.search(rf"(?i){_AND}|;", written):
            written = f"{{{written}}}"
        written_names.append(written)
    return " and ".join(written_names)
