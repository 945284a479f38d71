"""Reads a file in a process of its own, and says plainly what could not be read."""

import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from catalog import limits
from catalog.errors import Refusal
from catalog.formats.files import kinds, ocr
from catalog.formats.files.contents import Description, FileContents, Outcome, Page, Piece
from catalog.formats.files.pieces import clean_text, cut_text
from catalog.words import format_count

_PACKAGE_ROOT = Path(__file__).resolve().parents[3]
_MOST_RESTARTS = 3  # Each after a page that crashed or stalled the process.
_MOST_PAGES_NAMED = 8


@dataclass
class _Findings:
    """What the reading process has reported."""

    page_count: int | None = None
    pages: list[Page] = field(default_factory=list)
    description: Description = field(default_factory=Description)
    unreadable: list[str] | None = None
    end: str = ""  # Empty if the process died.


def extract_text(path: Path, with_ocr: bool = True) -> FileContents:
    """Return the whole text of a file. A file that cannot be read raises nothing."""
    return _read_file(path, with_ocr, describe=False)


def describe_file(path: Path) -> FileContents:
    """Return a file's description, and the text and the state of its opening pages only."""
    return _read_file(path, with_ocr=True, describe=True)


def _read_file(path: Path, with_ocr: bool, describe: bool) -> FileContents:
    kind = kinds.detect_file_kind(path)
    request: dict[str, Any] = {
        "path": str(path.resolve()),
        "kind": kind,
        "describe": describe,
        "with_ocr": with_ocr and ocr.find_tesseract() is not None,
        "first_page": 1,
        "memory": limits.MEMORY_PER_FILE,
        "seconds": limits.SECONDS_PER_PAGE,
        "characters": limits.LONGEST_FILE_TEXT,
    }
    findings = _Findings()
    deadline = time.monotonic() + limits.SECONDS_PER_FILE
    for _ in range(1 + _MOST_RESTARTS):
        _run_process(request, findings, deadline)
        if findings.end or describe or len(findings.pages) >= (findings.page_count or 0):
            break
        findings.pages.append(Page(number=len(findings.pages) + 1, has_failed=True))
        request["first_page"] = len(findings.pages) + 1
    if findings.end == "not installed":
        raise Refusal("A package that reads files is missing. Install requirements.txt again.")

    contents = FileContents(kind, page_count=findings.page_count)
    contents.pieces = _make_pieces(findings.pages)
    contents.description = _clean_description(findings.description)
    contents.outcome, contents.message = _judge(findings, bool(contents.pieces))
    return contents


def _run_process(request: dict[str, Any], findings: _Findings, deadline: float) -> None:
    command = [sys.executable, "-m", "catalog.formats.files.reading_process", json.dumps(request)]
    with tempfile.TemporaryFile() as output:
        try:
            subprocess.run(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.DEVNULL,
                cwd=_PACKAGE_ROOT,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                timeout=max(deadline - time.monotonic(), 0),
            )
        except subprocess.TimeoutExpired:
            findings.end = "too slow"
        output.seek(0)
        for line in output:
            with suppress(json.JSONDecodeError):  # It may have died within a line.
                _add_finding(findings, *json.loads(line))


def _add_finding(findings: _Findings, name: str, value: Any) -> None:
    if name == "page":
        findings.pages.append(Page(**value))
    elif name == "description":
        findings.description = Description(**value)
    else:
        setattr(findings, name, value)


def _make_pieces(pages: list[Page]) -> list[Piece]:
    if pages and pages[0].number is None:
        pages = [Page("".join(page.text for page in pages))]
    pieces = []
    for page in pages:
        for text in cut_text(clean_text(page.text)):
            pieces.append(Piece(page.number, text))
    return pieces


def _clean_description(description: Description) -> Description:
    for name, value in vars(description).items():
        if isinstance(value, str):
            setattr(description, name, clean_text(value))
        elif isinstance(value, list):
            setattr(description, name, [clean_text(item) for item in value])
    return description


def _judge(findings: _Findings, has_text: bool) -> tuple[Outcome, str]:
    """Return how the reading went, with a message that names whatever was not read."""
    if findings.unreadable:
        outcome, message = findings.unreadable
        return Outcome(outcome), message
    losses = _describe_losses(findings, has_text)
    scans = [page for page in findings.pages if page.is_unread_scan]
    if scans:
        return Outcome.SCAN, " ".join([_describe_scans(scans, findings), *losses])
    if losses:
        return Outcome.PARTLY_READ if has_text else Outcome.DAMAGED, " ".join(losses)
    recognised_count = sum(page.is_read_by_ocr for page in findings.pages)
    if recognised_count and not has_text:
        return Outcome.NO_TEXT, "This is a scan with no text, and Tesseract found no words in it."
    if not has_text:
        return Outcome.NO_TEXT, "The file has no text."
    if recognised_count:
        pages = format_count(recognised_count, "scanned page")
        return Outcome.READ, f"Tesseract read {pages}, and may have misread some words."
    return Outcome.READ, ""


def _describe_losses(findings: _Findings, has_text: bool) -> list[str]:
    sentences = []
    if failed := [page for page in findings.pages if page.has_failed]:
        sentences.append(f"The text of {_name_pages(failed)} could not be read.")
    if failed := [page for page in findings.pages if page.has_ocr_failed]:
        sentences.append(f"Tesseract could not read the scan on {_name_pages(failed)}.")
    is_complete = findings.end == "done" or len(findings.pages) == findings.page_count
    if is_complete:
        return sentences
    cause = "is damaged or too complex"
    if findings.end == "too large":
        cause = "is too large"
    elif findings.end == "too slow":
        cause = "takes too long to read"
    if not has_text:
        result = "its text cannot be read"
    elif findings.page_count:
        result = f"only {len(findings.pages):,} of its {findings.page_count:,} pages were read"
    else:
        result = "only the beginning of its text was read"
    return [*sentences, f"The file {cause}, so {result}."]


def _describe_scans(scans: list[Page], findings: _Findings) -> str:
    advice = "Tesseract reads it, if that is installed on the server."
    if len(scans) == len(findings.pages):
        return f"This is a scan with no text. {advice}"
    return f"There is a scan or a picture with no text on {_name_pages(scans)}. {advice}"


def _name_pages(pages: list[Page]) -> str:
    numbers = ", ".join(str(page.number) for page in pages[:_MOST_PAGES_NAMED])
    if len(pages) == 1:
        return f"page {numbers}"
    if len(pages) > _MOST_PAGES_NAMED:
        return f"pages {numbers} and {len(pages) - _MOST_PAGES_NAMED:,} more"
    return f"pages {numbers}"
