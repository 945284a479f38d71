"""Makes a document from the fields of a UNIMARC record, and decodes its character set."""

import re
import unicodedata
from collections.abc import Sequence

from catalog import names
from catalog.formats.documents.bibliographic import roles
from catalog.formats.documents.bibliographic.named_values import Pairs, build_record
from catalog.formats.documents.record import RecordOrError

Subfields = list[tuple[str, str]]
Field = tuple[str, str, Subfields]  # A tag, its indicators and its subfields.

# By tag and subfield code.
_NAMES = {
    **{"010a": "isbn", "011a": "issn", "015a": "report_number", "022b": "report_number"},
    **{"040a": "coden", "101a": "language", "205a": "edition", "225a": "series"},
    **{"210a": "place", "210c": "publisher", "210d": "date"},
    **{"214a": "place", "214c": "publisher", "214d": "date"},
    **{"300a": "notes", "320a": "notes", "327a": "notes", "328a": "notes", "330a": "abstract"},
    **{"600a": "terms", "601a": "terms", "605a": "terms", "606a": "terms", "607a": "terms"},
    **{"610a": "keywords", "856u": "url", "852j": "shelfmark", "995k": "shelfmark"},
    **{"930a": "shelfmark", "463t": "journal", "463v": "volume", "463p": "pages"},
}
_PEOPLE = ("700", "701", "702")
_BODIES = ("710", "711", "712")
_TYPES = {"am": "Book", "aa": "Journal Article", "as": "Serial", "bm": "Unpublished"}
_TYPES_OF_MEDIA = {
    **{"c": "Score", "e": "Map", "g": "Video Recording"},
    **{"i": "Sound Recording", "j": "Sound Recording"},
}
_NOT_FILED = re.compile("<<|>>|[\x88\x89\x98\x9c]")  # Round an article, as in "<<The >>fig".
_UNKNOWN = re.compile(r"\[?s\. ?[ln]\.?\]?", re.IGNORECASE)
# ISO 5426 puts an accent before its letter.
_ACCENTS = dict(
    zip(
        "\xc1\xc2\xc3\xc4\xc5\xc6\xc7\xc8\xc9\xca\xcd\xcf\xd0\xd2\xd3\xd6",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u030b\u030c\u0327\u0326\u0328\u0323",
        strict=True,
    )
)
_LETTERS = str.maketrans(
    "\xe1\xe2\xe8\xe9\xea\xec\xf1\xf2\xf3\xf5\xf8\xf9\xfa\xfb\xfc", "ÆĐŁØŒÞæđðıłøœßþ"
)
_ACCENTED = re.compile(f"([{''.join(_ACCENTS)}]+)(.)")


def is_unimarc(tags: Sequence[str]) -> bool:
    """Return whether a record with these tags is UNIMARC, whose title is in 200 and not 245."""
    return "200" in tags and "245" not in tags


def is_iso5426(data: bytes) -> bool:
    """Return whether the bytes have accents before small letters, as only ISO 5426 has often."""
    accents = re.findall(rb"[\xc1-\xc3\xc8\xc9\xcf\xd0][aeiouycnsz]", data)
    return len(accents) > len(re.findall(rb"[\xe0-\xe9\xed\xf3\xf6\xfc]", data))


def decode_iso5426(data: bytes) -> str:
    text = data.decode("latin-1").translate(_LETTERS)
    text = _ACCENTED.sub(
        lambda match: match[2] + "".join(map(_ACCENTS.__getitem__, match[1])), text
    )
    return unicodedata.normalize("NFC", text)


def read_record(leader: str, fields: Sequence[Field], line: int) -> RecordOrError:
    """Return the document. A field that says more than the record takes from it is kept whole."""
    pairs = [("type", _TYPES.get(leader[6:8]) or _TYPES_OF_MEDIA.get(leader[6:7], ""))]
    coded_dates = []
    for tag, _, written in fields:
        subfields = [(code, _NOT_FILED.sub("", text).strip()) for code, text in written]
        named, used_codes = _read_field(tag, subfields, is_part=leader[7:8] == "a")
        pairs += named
        if any(code not in used_codes for code, _ in subfields):
            parts = [f"${code} {text}" if code else text for code, text in subfields]
            pairs.append((f"UNIMARC {tag}", " ".join(parts)))
        if tag == "100" and (year := re.match(r".{9}([12]\d{3})", dict(written).get("a", ""))):
            coded_dates.append(("date", year[1]))
    if not re.search(r"\d{4}", dict(pairs).get("date", "")):
        pairs += coded_dates
    return build_record(pairs, line)


def _read_field(tag: str, subfields: Subfields, is_part: bool) -> tuple[Pairs, set[str]]:
    """Return the field's named values, and the codes of the subfields that they hold."""
    first = dict(reversed(subfields))
    if tag == "200":
        return [("title", _join_title(subfields))], set("aehi")
    if tag in _PEOPLE + _BODIES:
        return _read_name(tag, subfields), set("ab") if tag[
            2
        ] != "2" and "4" not in first else set()
    if tag == "017" and first.get("2", "").lower() == "doi":
        return [("doi", first.get("a", ""))], set("a2")
    if tag == "461":  # The whole that a part is in, or the set that a book is of.
        title = first.get("t") or first.get("a", "")
        return [("journal" if is_part else "series", title)], {"t"}
    if tag == "600":
        return [("terms", _join_name(first))], set("ab")
    pairs = []
    used_codes = set()
    for code, text in subfields:
        name = _NAMES.get(tag + code)
        if name and not _UNKNOWN.fullmatch(text):
            pairs.append((name, text.rstrip(" ,:;/")))
            used_codes.add(code)
    return pairs, used_codes


def _join_title(subfields: Subfields) -> str:
    separators = {"a": " ; ", "e": " : ", "h": ". ", "i": ". "}
    title = ""
    for code, text in subfields:
        if code in separators:
            title += separators[code] if title else ""
            title += text.rstrip(" /:;=")
    return title


def _read_name(tag: str, subfields: Subfields) -> Pairs:
    first = dict(reversed(subfields))
    given_roles = [text for code, text in subfields if code == "4"]
    field = roles.choose_field(given_roles)
    # 702 and 712 are for secondary responsibility.
    if not field or (tag[2] == "2" and field == "authors" and "070" not in given_roles):
        return []
    if tag in _BODIES:
        return [
            (field, ". ".join(text.rstrip(".") for code, text in subfields if code in ("a", "b")))
        ]
    return [(field, _join_name(first))]


def _join_name(subfields: dict[str, str]) -> str:
    return names.join_inverted(
        subfields.get("a", "").rstrip(" ,"), subfields.get("b", "").rstrip(" ,")
    )
