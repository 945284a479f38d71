"""Finds the names of a work's authors among the lines below its title."""

import re

from catalog import names, words

_BY = re.compile(r"((written|prepared|compiled) )?by\b:?|authors?\s*:", re.IGNORECASE)
_MARKS = re.compile(r"\S+@\S+|\{?\bet al\b\.?\}?|[*∗†‡§¶⋆✉¹²³⁴⁵⁶⁷⁸⁹⁰]|(?<=[^\W\d]{2})\d(,\d)*\b")
_DEGREES = re.compile(r"\b(Ph\.?\s?D|MSc|MPH|Dr|Prof)\b\.?|(?<=, )MD\b|\b(Senior )?Member, IEEE")
_BETWEEN_NAMES = re.compile(r"[\t;·•&]|\b(?:and|AND|und)\b")
_LAST_NAME = re.compile(r"\band\s+\S+\s+\S+[^,]*$")
_PARTICLES = {"al", "bin", "da", "de", "del", "della", "den", "der", "di", "dos", "du", "el", "la"}
_PARTICLES |= {"le", "ten", "ter", "van", "von", "y", "zu"}
_BODY = re.compile(
    r"\b(univ|institu|depart|dept\b|labora|college|school|facult|hospital|cent(er|re)\b|division"
    r"|research|academ|corporat|company|inc\b|ltd\b|gmbh|foundation|societ|agency|office|ministr"
    r"|works\b|industr|plc\b|llc\b|corp\b"
    r"|council|committee|group|team|project|national|international|technolog|scien|engineering)",
    re.IGNORECASE,
)
_NO_NAME = re.compile(
    r"\b(report|manual|guide|edition|version|volume|draft|final|annual|paper|article|review|study"
    r"|analysis|results|methods|introduction|summary|contents|chapter|journal|press|street|road"
    r"|avenue|united|new york|usa|user|owner|administrator|admin|author|unknown|microsoft|adobe"
    r"|the|of|for|in|on|with|to|from|january|february|july|september|october|november|december)\b",
    re.IGNORECASE,
)
_MOST_LINES_BEFORE = 4  # Between the title and the first name: a subtitle, a number or a date.


def choose_authors(lines: list[tuple[str, float]], recorded: list[str], page: str) -> list[str]:
    """Return inverted names, from the lines with their sizes or from the file's properties."""
    printed = _find_printed_names(lines)
    from_properties = []
    for text in recorded:
        if re.fullmatch(r"[^\s,]+, [^,;]+", text.strip()):
            text += ";"  # "Doe, Jane" is one name.
        from_properties += _split_names(text)
    page_words = set(words.split_words(_MARKS.sub(" ", page)))
    are_on_page = all(_get_surname_words(name) <= page_words for name in from_properties)
    if not printed:
        return from_properties
    if from_properties and are_on_page:
        printed_surnames = [_get_surname_words(name) for name in printed]
        is_part = _get_surname_words(from_properties[0]) in printed_surnames
        if not is_part or len(from_properties) > len(printed):
            return from_properties
    return printed


def names_a_body(text: str) -> bool:
    """Return whether the text seems to name an institution."""
    return bool(_BODY.search(text))


def _find_printed_names(lines: list[tuple[str, float]]) -> list[str]:
    """Return the names in the first line that has only names, and in later ones of its size."""
    found: list[str] = []
    byline_size = None
    for position, (text, size) in enumerate(lines):
        if byline_size is None and position > _MOST_LINES_BEFORE:
            break
        if byline_size is not None and size != byline_size:
            continue
        if line_names := _split_names(text):
            byline_size = size
            found += [name for name in line_names if name not in found]
            if _LAST_NAME.search(text):
                break
        elif found:
            break  # Addresses are in the same type, and a town can look like a name.
    return found


def _split_names(text: str) -> list[str]:
    """Return the inverted names in a line, or none if it holds anything but names."""
    if by := _BY.match(text):
        text = text[by.end() :]
    text = _MARKS.sub("\t", _DEGREES.sub("", text))
    found = []
    for part in _BETWEEN_NAMES.split(text):
        pieces = [words.tidy(piece) for piece in part.split(",") if piece.strip()]
        for name in _pair_pieces(pieces, is_one_name=";" in text):
            if not _may_be_name(name):
                return []
            found.append(name if "," in name else names.split_words(name.split()).inverted)
    return found


def _pair_pieces(pieces: list[str], is_one_name: bool) -> list[str]:
    """Put together the pieces between commas that are one name, as in "Horvath, P.J."."""
    if is_one_name and len(pieces) == 2:
        return [", ".join(pieces)]
    paired: list[str] = []
    for piece in pieces:
        if paired and names.is_suffix(piece) and "," not in paired[-1]:
            paired[-1] += f" {piece}"
        elif paired and "." in piece and names.is_only_initials(piece):
            paired[-1] += f", {piece}"
        else:
            paired.append(piece)
    return paired


def _may_be_name(text: str) -> bool:
    name_words = text.replace(",", " ").split()
    if len(text) > 100 or not 2 <= len(name_words) <= 5:
        return False
    if names_a_body(text) or _NO_NAME.search(text):
        return False
    for word in name_words:
        if not re.fullmatch(r"[^\W\d_](?:[^\W\d_]|[.'’‐-])*", word):
            return False
        if word.islower() and word not in _PARTICLES:
            return False
    return any(len(word.strip(".")) > 1 and "." not in word for word in name_words)


def _get_surname_words(name: str) -> set[str]:
    return set(words.split_words(name.partition(",")[0]))
