"""Interest profiles as JSON Lines, or as the cards of `profile_cards`."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from catalog import words
from catalog.errors import BadFile, Refusal
from catalog.formats.nesting import json_fault, shallow_json
from catalog.formats.profile_cards import ProfileCard, is_profile_deck, read_profile_cards
from catalog.formats.source import Source

FORMATS = ("jsonl", "cards")

_PROFILE_KEYS = ("user", "email", "name", "hit_level", "terms")
_TERM_KEYS = ("term", "role", "weight", "vocabulary")
# Before, between and after the objects; brackets and commas let a JSON array through too.
_GAP = re.compile(r"[\s,\[\]\ufeff\x1a]*")


@dataclass(frozen=True)
class WeightedTerm:
    term: str
    weight: int
    role: str = ""
    vocabulary: str = ""  # A slug, where it is not the import's own.


@dataclass(frozen=True)
class ProfileRecord:
    line: int
    user: str
    name: str
    hit_level: int
    terms: tuple[WeightedTerm, ...]
    email: str = ""
    unread_keys: tuple[str, ...] = ()


@dataclass(frozen=True)
class ProfileFile:
    records: list[ProfileRecord]
    cards: list[ProfileCard]
    encoding: str
    warnings: list[str]


def read_profiles(
    data: bytes, encoding: str | None = None, format: str | None = None
) -> ProfileFile:
    source = Source(data, encoding)
    is_deck = format == "cards" if format else is_profile_deck(source)
    records = [] if is_deck else list(_records(source.text))
    cards = read_profile_cards(source) if is_deck else []
    if not records and not cards:
        raise BadFile("The file holds no profiles.")
    return ProfileFile(records, cards, source.decoded.encoding, source.warnings)


def _records(text: str) -> Iterator[ProfileRecord]:
    for line, given in _values(text):
        try:
            yield _profile(line, given)
        except Refusal as fault:
            raise BadFile(str(fault), line) from None


def _values(text: str) -> Iterator[tuple[int, Any]]:
    """Each JSON value with the line where it starts. It may run over several lines."""
    decoder = json.JSONDecoder()
    line, start, end = 1, 0, 0
    while (gap := _GAP.match(text, end)) and gap.end() < len(text):
        line += text.count("\n", start, gap.end())
        start = gap.end()
        try:
            value, end = decoder.raw_decode(text, start)
            shallow_json(value)
        except (ValueError, RecursionError) as error:
            reason = json_fault(error)
            raise BadFile(f"This is not a profile in JSON ({reason}).", line) from None
        yield line, value


def _profile(line: int, given: Any) -> ProfileRecord:
    fields = _fields(given, "A profile")
    user = _required(fields, "user")
    if not isinstance(fields.get("terms"), list):
        raise Refusal("A profile needs “terms”: a list of terms with their weights.")
    terms = [_fields(term, "Each of the “terms”") for term in fields["terms"]]
    unread = fields.keys() - _PROFILE_KEYS
    unread.update(key for term in terms for key in term.keys() - _TERM_KEYS)
    return ProfileRecord(
        line=line,
        user=user,
        name=_required(fields, "name"),
        hit_level=_whole_number(fields, "hit_level", "The profile"),
        terms=tuple(map(_term, terms)),
        email=_text(fields, "email"),
        unread_keys=tuple(sorted(unread)),
    )


def _term(fields: dict[str, Any]) -> WeightedTerm:
    term = _required(fields, "term")
    weight = _whole_number(fields, "weight", f"“{term}”")
    return WeightedTerm(term, weight, _text(fields, "role"), _text(fields, "vocabulary"))


def _fields(given: Any, subject: str) -> dict[str, Any]:
    if not isinstance(given, dict):
        raise Refusal(f"{subject} must be a JSON object, in braces.")
    return {words.tidy(key).lower().replace(" ", "_"): value for key, value in given.items()}


def _text(fields: dict[str, Any], key: str) -> str:
    value = fields.get(key)
    if isinstance(value, bool | list | dict):
        raise Refusal(f"“{key}” must be text or a number.")
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else words.tidy(str(value))


def _required(fields: dict[str, Any], key: str) -> str:
    if text := _text(fields, key):
        return text
    raise Refusal(f"“{key}” is missing or empty.")


def _whole_number(fields: dict[str, Any], key: str, subject: str) -> int:
    text = words.spelling(_text(fields, key))
    if not re.fullmatch(r"[+-]?[0-9]{1,9}", text):
        found = f", not “{text}”" if text else ""
        raise Refusal(f"{subject} needs a whole number as its “{key}”{found}.")
    return int(text)
