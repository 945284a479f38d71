"""The exceptions whose messages are shown to users."""


class Refusal(Exception):
    """Something cannot be done as asked. The message says why, and nothing has changed."""


class BadFile(Refusal):
    """A file, or one record in it, cannot be read."""

    def __init__(self, reason: str, line: int | None = None) -> None:
        message = reason
        if line:
            message = f"Line {line}: {reason}"
        super().__init__(message)
        self.reason = reason
        self.line = line
