"""Reads a PDF as one record, which describes the file and carries it."""

import hashlib
import re
import tempfile
import weakref
from dataclasses import dataclass, field
from pathlib import Path

from catalog import words
from catalog.formats.documents.record import DocumentRecord
from catalog.formats.files import kinds
from catalog.formats.files.contents import Outcome
from catalog.formats.files.extraction import describe_file

_TROUBLES = (Outcome.LOCKED, Outcome.DAMAGED, Outcome.SCAN, Outcome.UNSUPPORTED)


class CarriedFile:
    """A copy of a file on the disk, so that a large import need not hold them all in memory."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name = name.encode(errors="replace").decode()
        self.checksum = hashlib.sha256(data).hexdigest()
        with tempfile.NamedTemporaryFile(prefix="dualdex-", delete=False) as copy:
            self.path = Path(copy.name)
            weakref.finalize(self, self.path.unlink, missing_ok=True)
            copy.write(data)


@dataclass
class RecordWithFile(DocumentRecord):
    file: CarriedFile = field(kw_only=True)


def is_pdf(data: bytes) -> bool:
    return kinds.detect_kind(data[: kinds.OPENING_BYTES]) == kinds.PDF


def read(name: str, data: bytes) -> RecordWithFile:
    """Return the record of a file. A damaged or locked one has a record too, with a warning."""
    file = CarriedFile(name, data)
    return RecordWithFile(**vars(make_record(file.path, file.name)), file=file)


def make_record(path: Path, name: str) -> DocumentRecord:
    """Return what a file says of itself. If it gives no title, its name stands in."""
    contents = describe_file(path)
    found = contents.description
    record = DocumentRecord(
        title=found.title,
        authors=found.authors,
        doi=found.doi,
        abstract=found.abstract,
        year=found.year,
        keywords=found.keywords,
        warnings=found.doubts,
    )
    if contents.outcome in _TROUBLES:
        record.warnings.append(contents.message)
    if not record.title:
        record.title = words.tidy(re.sub(r"\.\w{2,4}$|_", " ", name))
        record.warnings.append("No title was found in the file, so its name is the title.")
    return record
