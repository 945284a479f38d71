"""BibTeX's lists of names. They are stored surname first, which is how they are filed."""

import re

from catalog.formats.documents import values
from catalog.formats.documents.bibliographic import latex

_AND = r"\s+(?:\\?(?:and|AND)\s+)+"
_SUFFIX = re.compile(r"[JS]r\.?|II|III|IV")


def split_outside_braces(source: str, separator: str) -> list[str]:
    """At each separator that is outside braces."""
    parts, start, depth = [], 0, 0
    for found in re.finditer(rf"{separator}|\\.|[{{}}]", source):
        if found[0] in "{}":
            depth += 1 if found[0] == "{" else -1
        elif depth == 0 and not found[0].startswith("\\"):
            parts.append(source[start : found.start()])
            start = found.end()
    return [part.strip() for part in (*parts, source[start:]) if part.strip()]


def read_names(source: str) -> list[str]:
    names: list[str] = []
    for part in split_outside_braces(source, rf"{_AND}|;"):
        listed = split_outside_braces(part, ",")
        # "A. Roe, B. Doe" is a list where "and" was forgotten.
        is_list = all(re.match(r"[A-Z]\.\S* .*\w\w", name) for name in listed)
        for name in map(_surname_first, listed if is_list else [part]):
            if names and _SUFFIX.fullmatch(name):
                names[-1] += f", {name}"
            elif name:
                names.append(name)
    return names


def _surname_first(name: str) -> str:
    parts = [_plain(part) for part in split_outside_braces(name, ",")]
    if len(parts) == 3 and _SUFFIX.fullmatch(parts[1]):
        return ", ".join((parts[0], parts[2], parts[1]))
    if len(parts) != 1:
        return ", ".join(parts)
    words = [_plain(word) for word in split_outside_braces(name.rstrip(", "), r"[\s~]+")]
    suffix = [words.pop()] if len(words) > 2 and _SUFFIX.fullmatch(words[-1]) else []
    if len(words) < 2:
        return parts[0]
    if re.fullmatch(r"([A-Z][.-]*){1,3}", words[-1]) and not words[0].endswith("."):
        return f"{' '.join(words[:-1])}, {words[-1]}"  # "Horvath PJ"
    # The surname begins at a particle, as in "van der Waals".
    cut = next((at for at, word in enumerate(words) if word[:1].islower()), len(words) - 1)
    return ", ".join(filter(None, (" ".join(words[cut:]), " ".join(words[:cut]), *suffix)))


def _plain(source: str) -> str:
    return values.read_text(latex.to_unicode(source))


def write_names(names: list[str]) -> str:
    """Braces keep a body's name, or any that is not "Surname, Forenames", in one piece."""
    written = map(latex.from_unicode, names)
    return " and ".join(
        name if name.count(",") == 1 and not re.search(rf"(?i){_AND}|;", name) else f"{{{name}}}"
        for name in written
    )
