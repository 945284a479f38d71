"""The input of every thesaurus reader."""

import io
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from catalog.formats import source

OPENING_BYTES = 20_000


@dataclass
class Source(source.Source):
    """A thesaurus file, with the choices that only its owner can make."""

    use_means_all: bool = False  # Several USE lines are the parts of one compound reference.
    language: str = ""  # Whose labels to prefer, where the file has several languages.
    path: Path | None = None  # Of a file that is streamed. `data` is then only its opening.

    def open(self) -> BinaryIO:
        """Open the whole file, to be read as a stream."""
        if self.path:
            return self.path.open("rb")
        return io.BytesIO(self.data)
