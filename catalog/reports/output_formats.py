"""The three ways out for every index: PDF, fixed-width text and JSON Lines."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from catalog.database import chunked
from catalog.reports.pdf.document import write_pdf
from catalog.reports.plain_text import format_text_lines
from catalog.reports.printout import Printout

ROWS_PER_CHUNK = 200


class OutputFormat(NamedTuple):
    label: str
    extension: str
    content_type: str
    produce: Callable[[Printout], Iterator[bytes]]


def _json_lines(printout: Printout) -> Iterator[bytes]:
    for part in printout.parts():
        of_part = {} if part is printout else {"index": part.index.kind}
        for rows in chunked(part.rows, ROWS_PER_CHUNK):
            printout.progress(0, 0)
            records = (of_part | part.index.record(row) for row in rows)
            yield "".join(json.dumps(each, ensure_ascii=False) + "\n" for each in records).encode()


def _text(printout: Printout) -> Iterator[bytes]:
    for lines in chunked(format_text_lines(printout), ROWS_PER_CHUNK):
        printout.progress(0, 0)
        yield "".join(f"{line}\n" for line in lines).encode()


OUTPUT_FORMATS = {
    "pdf": OutputFormat("PDF", ".pdf", "application/pdf", write_pdf),
    "text": OutputFormat("Text", ".txt", "text/plain; charset=utf-8", _text),
    "jsonl": OutputFormat("JSON Lines", ".jsonl", "application/jsonl; charset=utf-8", _json_lines),
}


def guess_format(file_name: str) -> str:
    """The format that the name's extension stands for; text when it stands for none."""
    extension = Path(file_name).suffix.lower()
    return next(
        (name for name, each in OUTPUT_FORMATS.items() if each.extension == extension), "text"
    )
