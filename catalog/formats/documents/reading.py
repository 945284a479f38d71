"""The formats that can be imported, and which of them a file is in."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from catalog.errors import BadFile
from catalog.formats.documents import delimited, jsonl
from catalog.formats.documents.record import Entry
from catalog.formats.text import decode


class Format(NamedTuple):
    label: str
    recognises: Callable[[str], bool]
    read: Callable[[str], Iterable[Entry]]


# Tried in this order: the formats with the plainest marks come first.
FORMATS = {
    "jsonl": Format("JSON Lines", jsonl.recognises, jsonl.read),
    "csv": Format("CSV", delimited.recognises, delimited.read),
}
_OTHER_NAMES = {"json": "jsonl", "tsv": "csv"}


class DocumentFile(NamedTuple):
    name: str
    entries: list[Entry]
    read_as: str = ""  # The format and the encoding, for the summary.


def read_documents(
    name: str, data: bytes, format_name: str | None = None, encoding: str | None = None
) -> DocumentFile:
    """The content decides the format; the name serves only in messages."""
    try:
        text, encoding = decode(data, encoding)
        if not text.strip():
            raise BadFile("The file is empty.")
        chosen = _format_named(format_name) if format_name else _format_of(text)
        return DocumentFile(name, list(chosen.read(text)), f"{chosen.label}, {encoding}")
    except BadFile as fault:
        raise BadFile(f"{place(name, fault.line)}: {fault.reason}") from fault


def place(file_name: str, line: int | None) -> str:
    return f"{file_name}, line {line}" if line else file_name


def _format_named(name: str) -> Format:
    if chosen := FORMATS.get(_OTHER_NAMES.get(name.lower(), name.lower())):
        return chosen
    raise BadFile(f"There is no format “{name}”. Choose from: {', '.join(FORMATS)}.")


def _format_of(text: str) -> Format:
    for candidate in FORMATS.values():
        if candidate.recognises(text):
            return candidate
    labels = ", ".join(each.label for each in FORMATS.values())
    raise BadFile(
        f"The file is in none of the formats that can be imported ({labels}). "
        "A table needs a row of column names, such as title, authors and terms."
    )
