"""The process in which one file is read, so that no file can take the worker down.

It writes a JSON line for each thing that it learns. What it has written is kept if it dies.
"""

import json
import resource
import signal
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from catalog import limits
from catalog.errors import BadFile
from catalog.formats.files import kinds, title_page, word
from catalog.formats.files.contents import Outcome, Page, Unreadable

OPENING_PAGES = 4  # A report's abstract may follow a cover and a title page.


def main() -> None:
    request = json.loads(sys.argv[1])
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(ValueError, OSError):  # The system's own limit may be lower, or not be settable.
        resource.setrlimit(resource.RLIMIT_AS, (request["memory"], request["memory"]))
    path = Path(request["path"])
    signal.alarm(request["seconds"])
    try:
        if request["kind"] == kinds.PDF:
            findings = _read_pdf(path, request)
        else:
            findings = _read_unpaged(path, request)
        character_count = 0
        for name, value in findings:
            signal.alarm(request["seconds"])  # Ends the process, even inside PDFium.
            _report(name, value)
            if name == "page":
                character_count += len(value["text"])
            if character_count > request["characters"]:
                raise word.TooLarge
    except Unreadable as error:
        _report("unreadable", [error.outcome, str(error)])
    except (word.TooLarge, MemoryError):
        _report("end", "too large")
    except ImportError:
        _report("end", "not installed")
    except Exception:  # Damage can raise anything in the libraries that read a file.
        _report("end", "damaged")
    else:
        _report("end", "done")


def _report(name: str, value: Any) -> None:
    print(json.dumps([name, value]), flush=True)


def _read_pdf(path: Path, request: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    from catalog.formats.files import pdf

    document = pdf.open_pdf(path)
    yield "page_count", len(document)
    if not request["describe"]:
        numbers = range(request["first_page"], len(document) + 1)
        for page in pdf.read_pages(document, numbers, request["with_ocr"]):
            yield "page", asdict(page)
        return

    from catalog.formats.files import pdf_layout

    opening: list[list[title_page.TextLine]] = []
    is_scan = False
    numbers = range(1, min(len(document), OPENING_PAGES) + 1)
    for page in pdf.read_pages(document, numbers, request["with_ocr"]):
        yield "page", asdict(page)
        if page.has_failed or page.is_unread_scan:
            continue
        is_scan |= page.is_read_by_ocr and not opening
        lines = []
        if not page.is_read_by_ocr:
            lines = pdf_layout.read_lines(document, page.number or 1)
        opening.append(lines or title_page.split_lines(page.text))
    properties = pdf_layout.read_properties(document, path)
    description = title_page.describe_work(opening, properties)
    if is_scan and description.title:
        description.doubts.append("The record was read from a scan, so check it.")
    yield "description", asdict(description)


def _read_unpaged(path: Path, request: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    opening = ""
    for text in _read_texts(path, request["kind"], request["characters"]):
        yield "page", asdict(Page(text[: request["characters"] + 1]))
        opening += text[: max(0, 20_000 - len(opening))]
        if request["describe"] and len(opening) >= 20_000:
            break
    if request["describe"]:
        properties = title_page.Properties()
        if request["kind"] == kinds.ZIP:
            properties = word.read_properties(path)
        lines = title_page.split_lines(opening)
        yield "description", asdict(title_page.describe_work([lines], properties))


def _read_texts(path: Path, kind: str, most_characters: int) -> Iterable[str]:
    if kind == kinds.ZIP:
        return word.read_texts(path)
    if kind == kinds.OLE:
        from catalog.formats.files import word97

        return [word97.read_text(path)]
    if kind == kinds.RTF:
        from striprtf.striprtf import rtf_to_text

        return [rtf_to_text(path.read_text("cp1252", "replace"), errors="replace")]
    return [_read_plain_text(path, most_characters)]


def _read_plain_text(path: Path, most_characters: int) -> str:
    from catalog.formats.text import decode

    with path.open("rb") as file:
        data = file.read(min(4 * most_characters + 8, limits.LARGEST_UNPACKED))
    try:
        return decode(data).text
    except BadFile as error:
        if error.line is None:
            raise Unreadable(Outcome.UNSUPPORTED, word.UNSUPPORTED) from error
    # A few bad bytes cost only themselves.
    is_utf16 = data.startswith((b"\xff\xfe", b"\xfe\xff"))
    return data.decode("utf-16" if is_utf16 else "utf-8", "replace")


if __name__ == "__main__":
    main()
