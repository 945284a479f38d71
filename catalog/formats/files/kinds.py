"""Tells what kind of file this is from its content, never from its name."""

import re
from pathlib import Path

PDF = "pdf"
ZIP = "zip"  # Word since 2007, and OpenDocument.
OLE = "ole"  # Older Word files, and newer ones that have a password.
RTF = "rtf"
TEXT = "text"  # Anything else, until decoding it fails.

OPENING_BYTES = 65_536
_PDF_HEADER = re.compile(rb"%PDF-\d")
_PDF_OBJECT = re.compile(rb"\d+ \d+ obj\b")
_SIGNATURES = {b"PK\x03\x04": ZIP, b"\xd0\xcf\x11\xe0": OLE, b"{\\rtf": RTF, b"%PDF-": PDF}


def detect_kind(opening: bytes) -> str:
    """Return the kind of the file that begins with these bytes."""
    for signature, kind in _SIGNATURES.items():
        if opening.startswith(signature):
            return kind
    # Viewers accept up to a kilobyte before the header, and some web servers leave some there.
    header = _PDF_HEADER.search(opening, 0, 1024)
    if header and _PDF_OBJECT.search(opening, header.end(), header.end() + 1024):
        return PDF
    return TEXT


def detect_file_kind(path: Path) -> str:
    with path.open("rb") as file:
        return detect_kind(file.read(OPENING_BYTES))
