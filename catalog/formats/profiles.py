"""Reads interest profiles from JSON Lines, or from the cards of `profile_cards`."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from catalog import words
from catalog.errors import BadFile, Refusal
from catalog.formats.depth_limits import check_json_depth, describe_json_error
from catalog.formats.profile_cards import ProfileCard, is_profile_deck, read_profile_cards
from catalog.formats.source import Source

FORMATS = ("jsonl", "cards")

_PROFILE_KEYS = ("user", "email", "name", "hit_level", "terms")
_TERM_KEYS = ("term", "role", "weight", "vocabulary")
# Before, between and after the objects; brackets and commas let a JSON array through too.
_GAP = re.compile(r"[\s,\[\]\ufeff\x1a]*")


@dataclass(frozen=True)
class ProfileTermRecord:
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
    terms: tuple[ProfileTermRecord, ...]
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
    records: list[ProfileRecord] = []
    cards: list[ProfileCard] = []
    if format == "cards" or (not format and is_profile_deck(source)):
        cards = read_profile_cards(source)
    else:
        records = list(_read_records(source.text))
    if not records and not cards:
        raise BadFile("The file holds no profiles.")
    return ProfileFile(records, cards, source.decoded.encoding, source.warnings)


def _read_records(text: str) -> Iterator[ProfileRecord]:
    for line, json_value in _read_json_values(text):
        try:
            yield _read_profile(line, json_value)
        except Refusal as refusal:
            raise BadFile(str(refusal), line) from None


def _read_json_values(text: str) -> Iterator[tuple[int, Any]]:
    """Yield each JSON value with the line where it starts. It may run over several lines."""
    decoder = json.JSONDecoder()
    line = 1
    start = end = 0
    while True:
        gap = _GAP.match(text, end)
        if not gap or gap.end() >= len(text):
            return
        line += text.count("\n", start, gap.end())
        start = gap.end()
        try:
            value, end = decoder.raw_decode(text, start)
            check_json_depth(value)
        except (ValueError, RecursionError) as error:
            reason = describe_json_error(error)
            raise BadFile(f"This is not a profile in JSON ({reason}).", line) from None
        yield line, value


def _read_profile(line: int, json_value: Any) -> ProfileRecord:
    fields = _normalize_keys(json_value, "A profile")
    user = _get_required_text(fields, "user")
    if not isinstance(fields.get("terms"), list):
        raise Refusal("A profile needs “terms”: a list of terms with their weights.")
    terms = [_normalize_keys(term, "Each of the “terms”") for term in fields["terms"]]
    unread_keys = fields.keys() - _PROFILE_KEYS
    for term in terms:
        unread_keys |= term.keys() - _TERM_KEYS
    return ProfileRecord(
        line=line,
        user=user,
        name=_get_required_text(fields, "name"),
        hit_level=_get_whole_number(fields, "hit_level", "The profile"),
        terms=tuple(map(_read_term, terms)),
        email=_get_text(fields, "email"),
        unread_keys=tuple(sorted(unread_keys)),
    )


def _read_term(fields: dict[str, Any]) -> ProfileTermRecord:
    term = _get_required_text(fields, "term")
    weight = _get_whole_number(fields, "weight", f"“{term}”")
    return ProfileTermRecord(
        term, weight, _get_text(fields, "role"), _get_text(fields, "vocabulary")
    )


def _normalize_keys(json_value: Any, subject: str) -> dict[str, Any]:
    """Return a JSON object with "Hit level" as "hit_level". `subject` names it in a refusal."""
    if not isinstance(json_value, dict):
        raise Refusal(f"{subject} must be a JSON object, in braces.")
    fields = {}
    for key, value in json_value.items():
        fields[words.tidy(key).lower().replace(" ", "_")] = value
    return fields


def _get_text(fields: dict[str, Any], key: str) -> str:
    value = fields.get(key)
    if value is None:
        return ""
    if isinstance(value, bool | list | dict):
        raise Refusal(f"“{key}” must be text or a number.")
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return words.tidy(str(value))


def _get_required_text(fields: dict[str, Any], key: str) -> str:
    text = _get_text(fields, key)
    if not text:
        raise Refusal(f"“{key}” is missing or empty.")
    return text


def _get_whole_number(fields: dict[str, Any], key: str, subject: str) -> int:
    text = words.normalize_spelling(_get_text(fields, key))
    if not re.fullmatch(r"[+-]?[0-9]{1,9}", text):
        message = f"{subject} needs a whole number as its “{key}”"
        if text:
            message += f", not “{text}”"
        raise Refusal(f"{message}.")
    return int(text)
