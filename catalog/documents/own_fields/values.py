"""Reads a value for one of the library's own fields: for the form, the API and imports alike."""

import re
from decimal import Decimal
from typing import Any

from catalog import words
from catalog.documents.own_fields.models import OwnField
from catalog.errors import BadFile, Refusal
from catalog.formats.documents import values
from catalog.formats.documents.fields import write_as_text

_NUMBER = re.compile(r"[+-]?([0-9]{1,30}([.,][0-9]{0,30})?|\.[0-9]{1,30})([eE][+-]?[0-9]{1,2})?")
_THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}((,[0-9]{3})+|( [0-9]{3})+)(\.[0-9]+)?")
_ADDRESS = re.compile(r"https?://[^\s/]\S*", re.IGNORECASE)


def is_empty(value: Any) -> bool:
    if isinstance(value, str):
        return not words.tidy(value)
    return value is None or value in ([], {})


def read_value(field: OwnField, value: Any) -> str | int | float:
    """Return a value that is not empty as it is stored, or raise a `Refusal` that says why not."""
    text = words.tidy(write_as_text(value))
    if field.kind == OwnField.Kind.NUMBER:
        return read_number(text)
    if field.kind == OwnField.Kind.DATE:
        return _read_date(text)
    if field.kind == OwnField.Kind.CHOICE:
        return _read_choice(text, field.list_choices())
    if field.kind == OwnField.Kind.LINK and not is_address(text):
        raise Refusal(f"“{text}” is not an address that begins with https:// or http://.")
    return text


def is_address(text: str) -> bool:
    return bool(_ADDRESS.fullmatch(text))


def read_number(text: str) -> int | float:
    """Return the number. One that could be read in two ways, or would be rounded, is refused."""
    written = text.replace("−", "-")
    if _THOUSANDS_OR_DECIMALS.fullmatch(written):
        whole, decimal = written.replace(",", ""), written.replace(",", ".")
        raise Refusal(f"“{text}” could be {whole} or {decimal}: write one of those.")
    if _GROUPED.fullmatch(written):
        written = re.sub("[, ]", "", written)
    if not _NUMBER.fullmatch(written):
        raise Refusal(f"“{text}” is not a number, such as 12 or 3.5.")
    number = Decimal(written.replace(",", "."))
    if number == number.to_integral_value():
        return int(number)
    if Decimal(str(float(number))) != number:
        raise Refusal(f"“{text}” has more digits than can be stored.")
    return float(number)


def _read_date(text: str) -> str:
    try:
        return values.read_date(text).isoformat()
    except BadFile as fault:
        raise Refusal(f"{fault.reason}.") from None


def _read_choice(text: str, choices: list[str]) -> str:
    if text in choices:
        return text
    for choice in choices:
        if words.match_key(choice) == words.match_key(text):
            return choice
    raise Refusal(f"“{text}” is not one of the choices: {'; '.join(choices)}.")
