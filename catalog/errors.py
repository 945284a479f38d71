"""The one family of errors that people are meant to read."""


class Refusal(Exception):
    """Something cannot be done as asked. The message says why, and nothing has changed."""


class BadFile(Refusal):
    """A file, or one record in it, cannot be read."""

    def __init__(self, reason: str, line: int | None = None) -> None:
        super().__init__(f"Line {line}: {reason}" if line else reason)
        self.reason = reason
        self.line = line
