"""The output formats of every index: PDF, fixed-width text and JSON Lines."""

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


def _write_json_lines(printout: Printout) -> Iterator[bytes]:
    for part in printout.parts():
        part_fields = {}
        if part is not printout:
            part_fields["index"] = part.index.kind
        for rows in chunked(part.rows, ROWS_PER_CHUNK):
            printout.progress(0, 0)
            lines = []
            for row in rows:
                record = part_fields | part.index.record(row)
                lines.append(json.dumps(record, ensure_ascii=False) + "\n")
            yield "".join(lines).encode()


def _write_text(printout: Printout) -> Iterator[bytes]:
    for lines in chunked(format_text_lines(printout), ROWS_PER_CHUNK):
        printout.progress(0, 0)
        yield "".join(f"{line}\n" for line in lines).encode()


OUTPUT_FORMATS = {
    "pdf": OutputFormat("PDF", ".pdf", "application/pdf", write_pdf),
    "text": OutputFormat("Text", ".txt", "text/plain; charset=utf-8", _write_text),
    "jsonl": OutputFormat(
        "JSON Lines", ".jsonl", "application/jsonl; charset=utf-8", _write_json_lines
    ),
}


def guess_format(file_name: str) -> str:
    """Return the name of the format that a file's extension stands for, or else "text"."""
    extension = Path(file_name).suffix.lower()
    for name, output_format in OUTPUT_FORMATS.items():
        if output_format.extension == extension:
            return name
    return "text"
