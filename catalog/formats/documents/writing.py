"""The formats that documents can be exported in."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from catalog.formats.documents.record import DocumentRecord


class Writer(NamedTuple):
    label: str
    extension: str  # With no dot.
    media_type: str
    # Yields the file piece by piece, and tells the callable of whatever the format cannot hold.
    write: Callable[[Iterable[DocumentRecord], Callable[[str], None]], Iterator[str]]


WRITERS: dict[str, Writer] = {}
