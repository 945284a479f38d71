"""The three ways out for every index: PDF, fixed-width text and JSON Lines."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from catalog.reports.binding import bind
from catalog.reports.leaves import leaves_of
from catalog.reports.pages import blocks
from catalog.reports.printout import Printout


class Outlet(NamedTuple):
    label: str
    extension: str
    content_type: str
    produce: Callable[[Printout], Iterator[bytes]]


def _pdf(printout: Printout) -> Iterator[bytes]:
    printout.index.is_typeset = True
    yield bind(leaves_of(printout), printout.index.title)


def _text(printout: Printout) -> Iterator[bytes]:
    opening = [printout.index.title.upper(), *(line.text for line in printout.preamble()), ""]
    if not printout.is_empty:
        opening += [printout.layout.column_heads, "-" * printout.layout.width]
    yield "".join(f"{text}\n" for text in opening).encode()
    for _, space, heads, lines in blocks(printout.entries()):
        yield "".join(f"{line.text}\n" for line in space + heads + lines).encode()


def _json_lines(printout: Printout) -> Iterator[bytes]:
    for row in printout.rows:
        yield json.dumps(printout.index.record(row), ensure_ascii=False).encode() + b"\n"


OUTLETS = {
    "pdf": Outlet("PDF", ".pdf", "application/pdf", _pdf),
    "text": Outlet("Text", ".txt", "text/plain; charset=utf-8", _text),
    "jsonl": Outlet("JSON Lines", ".jsonl", "application/jsonl; charset=utf-8", _json_lines),
}


def format_of(file_name: str) -> str:
    """The format that the name's extension stands for; text when it stands for none."""
    extension = Path(file_name).suffix.lower()
    return next((name for name, each in OUTLETS.items() if each.extension == extension), "text")
