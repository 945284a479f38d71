"""What reading a file yields."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

SOFT_HYPHEN = "\u00ad"  # Stands where a word was divided at the end of a line.


class Outcome(StrEnum):
    READ = "read"
    PARTLY_READ = "partly_read"
    SCAN = "scan"
    NO_TEXT = "no_text"
    LOCKED = "locked"
    DAMAGED = "damaged"
    UNSUPPORTED = "unsupported"


class Unreadable(Exception):
    """Raised for a file of which nothing can be read."""

    def __init__(self, outcome: Outcome, message: str) -> None:
        super().__init__(message)
        self.outcome = outcome


@dataclass
class Description:
    """What a file says of itself. What it does not say is left empty."""

    title: str = ""
    authors: list[str] = field(default_factory=list)
    doi: str = ""
    abstract: str = ""
    year: int | None = None
    keywords: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # Sentences, for whoever checks the record.


@dataclass
class Page:
    text: str = ""
    number: int | None = None  # From 1. None in a file that has no pages.
    is_unread_scan: bool = False
    is_read_by_ocr: bool = False
    has_ocr_failed: bool = False
    has_failed: bool = False


class Piece(NamedTuple):
    page: int | None
    text: str


@dataclass
class FileContents:
    kind: str = ""  # As `kinds.detect_kind` gives it.
    outcome: Outcome = Outcome.READ
    message: str = ""  # For people. It says why any of the text is missing.
    page_count: int | None = None
    pieces: list[Piece] = field(default_factory=list)
    description: Description = field(default_factory=Description)
