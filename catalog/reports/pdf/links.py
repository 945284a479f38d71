"""The links from accession numbers to their references, appended to a finished PDF.

A large volume has millions. As objects in pikepdf they would fill the memory, so they are written
a page at a time, as an incremental update (ISO 32000-1, 7.5.6).
"""

import struct
import zlib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import BinaryIO, NamedTuple

from catalog.reports.pdf.page_model import Link

_XREF_ENTRY = struct.Struct(">BQH")
_IN_FILE = 1
_IN_OBJECT_STREAM = 2
_TRAILER_LENGTH = 1024


class Anchor(NamedTuple):
    """Where a reference stands, in points from the lower left corner of its page."""

    page: int  # From 1.
    left: float
    top: float


def append_links(
    path: Path, links_by_page: Iterable[tuple[int, Sequence[Link]]], anchors: Mapping[str, Anchor]
) -> None:
    """Add the links of each numbered page. A number with no reference stays plain."""
    import pikepdf  # Slow to load, and most commands never need it.

    with pikepdf.open(path) as pdf:
        pages = [(page.obj.objgen[0], page.obj.unparse(resolved=True)) for page in pdf.pages]
        size = int(pdf.trailer.Size)
        trailer = b""
        for key in ("/Root", "/Info", "/ID"):
            trailer += key.encode() + b" " + pdf.trailer[key].unparse()
    destinations = {}
    for accession, (page, left, top) in anchors.items():
        destinations[accession] = f"[{pages[page - 1][0]} 0 R/XYZ {left:.0f} {top:.0f} null]"
    with path.open("r+b") as file:
        update = _Update(file, size)
        for page, links in links_by_page:
            annotations = []
            for accession, rectangle in links:
                if accession in destinations:
                    annotations.append(
                        f"<</Type/Annot/Subtype/Link/F 4/Border[0 0 0]/Rect[{rectangle}]"
                        f"/Dest{destinations[accession]}>>"
                    )
            if annotations:
                update.add_annotations(*pages[page - 1], annotations)
        update.finish(trailer)


class _Update:
    def __init__(self, file: BinaryIO, size: int) -> None:
        self._file = file
        self._first_number = size
        self._next_number = size
        self._new_entries = bytearray()
        self._page_offsets: dict[int, int] = {}
        length = file.seek(0, 2)
        file.seek(max(length - _TRAILER_LENGTH, 0))
        self._previous_xref = int(file.read().rpartition(b"startxref")[2].split()[0])

    def add_annotations(self, page_number: int, page: bytes, annotations: list[str]) -> None:
        """Write the annotations and their array as one object stream, and the page afresh."""
        stream_number = self._next_number
        numbers = range(stream_number + 1, stream_number + len(annotations) + 2)
        array = "[" + " ".join(f"{number} 0 R" for number in numbers[:-1]) + "]"
        objects = [*annotations, array]
        self._new_entries += _XREF_ENTRY.pack(_IN_FILE, self._file.tell(), 0)
        index = []
        offset = 0
        for position, (number, text) in enumerate(zip(numbers, objects, strict=True)):
            index.append(f"{number} {offset} ")
            offset += len(text) + 1
            self._new_entries += _XREF_ENTRY.pack(_IN_OBJECT_STREAM, stream_number, position)
        head = "".join(index)
        keys = f"/Type/ObjStm/N {len(objects)}/First {len(head)}"
        self._write_stream(stream_number, keys.encode(), (head + "\n".join(objects)).encode())
        self._next_number = numbers[-1] + 1

        self._page_offsets[page_number] = self._file.tell()
        page = page.rstrip().removesuffix(b">>") + b"/Annots %d 0 R>>" % numbers[-1]
        self._file.write(b"%d 0 obj\n%b\nendobj\n" % (page_number, page))

    def finish(self, trailer: bytes) -> None:
        start = self._file.tell()
        self._new_entries += _XREF_ENTRY.pack(_IN_FILE, start, 0)
        size = self._next_number + 1
        entries = b""
        ranges = ""
        for number, offset in sorted(self._page_offsets.items()):
            entries += _XREF_ENTRY.pack(_IN_FILE, offset, 0)
            ranges += f"{number} 1 "
        ranges += f"{self._first_number} {size - self._first_number}"
        keys = f"/Type/XRef/W[1 8 2]/Size {size}/Index[{ranges}]/Prev {self._previous_xref}"
        self._write_stream(self._next_number, keys.encode() + trailer, entries + self._new_entries)
        self._file.write(b"startxref\n%d\n%%%%EOF\n" % start)

    def _write_stream(self, number: int, keys: bytes, content: bytes) -> None:
        packed = zlib.compress(content)
        head = b"<<%b/Filter/FlateDecode/Length %d>>" % (keys, len(packed))
        self._file.write(b"%d 0 obj\n%b\nstream\n%b\nendstream\nendobj\n" % (number, head, packed))
