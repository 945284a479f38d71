"""The input that every file reader is given."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from catalog.formats.text import DecodedText, decode, describe_encoding


@dataclass
class Source:
    """A file to be read. It is decoded once, and only if a format asks for its text."""

    data: bytes
    encoding: str | None = None
    # What its reader has to say about the file as a whole.
    warnings: list[str] = field(default_factory=list, kw_only=True)

    @property
    def encoding_used(self) -> str:
        """The encoding to name in a summary, or "" for a binary file, which is never decoded."""
        if "decoded" not in vars(self):
            return ""
        return self.encoding or describe_encoding(self.decoded)

    @cached_property
    def decoded(self) -> DecodedText:
        return decode(self.data, self.encoding)

    @property
    def text(self) -> str:
        return self.decoded.text

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def opening(self) -> list[str]:
        """The first lines that are not blank: enough to tell the format by."""
        return list(islice(filter(str.strip, self.lines), 200))
