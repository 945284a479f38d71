"""Parses the entries of a .bib file. `@string` macros and `#` are resolved; LaTeX is not."""

import calendar
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate

from catalog.errors import BadFile
from catalog.limits import DEEPEST_BIBTEX, LONGEST_BIBTEX_JOIN

ENTRY_AT_MARGIN = re.compile(r"^[ \t\ufeff]*@[ \t]*[A-Za-z]+\s*[{(]", re.MULTILINE)
_ENTRY_OR_COMMENT = re.compile(
    r"%.*|(?<![\w.])@[ \t]*([A-Za-z]+)\s*([{(])|^[ \t]*@[A-Za-z]+ +[^\s,]+,[ \t]*$", re.MULTILINE
)
_SPACE = re.compile(r"(?:\s+|%.*)*")
_KEY = re.compile(r"([^,={}\n]*)\s*(?:,|(?=\}))")
_NAME = re.compile(r"([^\s=,{}\"#@][^=,{}\"#\n]*?)\s*=")
_BARE = re.compile(r"[^\s,#{}()\"]+")
_DELIMITER = re.compile(r'\\["\\]|\\?[{}]|"')
_BRACE = re.compile(r'\\"|[{}"]')
_DEPTH_CHANGE = {"{": 1, "}": -1}
_MONTHS = {name[:3].lower(): name for name in calendar.month_name if name}


@dataclass
class BibEntry:
    line: int
    kind: str
    key: str = ""
    fields: list[tuple[str, str]] = field(default_factory=list)
    undefined: list[str] = field(default_factory=list)  # Macros that no @string explains.


def parse_entries(text: str) -> Iterator[BibEntry | BadFile]:
    """Yield each entry, or the fault in place of one that cannot be parsed."""
    macros = dict(_MONTHS)
    position = 0
    line = 1
    counted_to = 0
    while match := _ENTRY_OR_COMMENT.search(text, position):
        position = match.end()
        if match[0].startswith("%"):
            continue
        line += text.count("\n", counted_to, match.start())
        counted_to = match.start()
        kind, opener = match.groups()
        if not kind:
            yield BadFile("The entry has no opening brace.", line)
            continue
        entry = BibEntry(line, kind.lower())
        # An entry never reaches into the next, so a missing brace spoils only its own.
        following = ENTRY_AT_MARGIN.search(text, position)
        stop = following.start() if following else len(text)
        if entry.kind in ("comment", "preamble"):
            position = _find_closer(text, position, len(text), "}") or position
            continue
        scanner = _Scanner(text, position, stop, macros)
        try:
            scanner.read_into(entry, "}" if opener == "{" else ")")
        except BadFile as fault:
            subject = f"The entry “{entry.key}”" if entry.key else "The entry"
            yield BadFile(f"{subject} {fault.reason}.", line)
            position = stop
            continue
        position = scanner.position
        if entry.kind == "string":
            macros.update(entry.fields)
        else:
            yield entry


def _find_closer(text: str, start: int, stop: int, closer: str) -> int | None:
    r"""Return the position just past the closer, if there is one.

    BibTeX counts \{ as a brace, but some exporters do not, so both ways are tried.
    """
    for pattern in (_DELIMITER, _BRACE):
        depth = 0
        for match in pattern.finditer(text, start, stop):
            if match[0] == closer and depth == 0:
                return match.end()
            depth += _DEPTH_CHANGE.get(match[0], 0)
            if depth < 0:
                break
    return None


def _is_too_deep(value: str) -> bool:
    if value.count("{") <= DEEPEST_BIBTEX:
        return False
    steps = (_DEPTH_CHANGE.get(match[0], 0) for match in _DELIMITER.finditer(value))
    return any(depth > DEEPEST_BIBTEX for depth in accumulate(steps))


class _Scanner:
    """Reads the key and the fields of one entry."""

    def __init__(self, text: str, start: int, stop: int, macros: dict[str, str]) -> None:
        self.position = start
        self._text = text
        self._stop = stop
        self._macros = macros

    def read_into(self, entry: BibEntry, closer: str) -> None:
        if entry.kind != "string":
            key = self._match(_KEY)
            if key:
                entry.key = key[1].strip()
        while not self._skip(closer):
            if self._skip(","):
                continue
            if name := self._match(_NAME):
                entry.fields.append((name[1].lower(), self._read_value(entry, name[1])))
            elif self.position >= self._stop:
                raise BadFile("is not closed: a brace is missing, or the file is cut short")
            else:
                unread = self._text[self.position : self.position + 30].split("\n")[0]
                raise BadFile(f"has “{unread}” where a field such as title = {{…}} should be")
        self._skip(",")
        if self._match(_NAME) and self._text[self.position : self._stop].rstrip().endswith(closer):
            raise BadFile("has a closing brace too many, with fields after it")

    def _read_value(self, entry: BibEntry, name: str) -> str:
        parts = [self._read_part(entry, name)]
        while self._skip("#"):
            parts.append(self._read_part(entry, name))
        # Macros that each join the one before to itself would soon fill the memory.
        if len(parts) > 1 and sum(map(len, parts)) > LONGEST_BIBTEX_JOIN:
            raise BadFile(f"joins more than {LONGEST_BIBTEX_JOIN:,} characters in its {name}")
        value = "".join(parts)
        if _is_too_deep(value):
            raise BadFile(f"has braces nested more than {DEEPEST_BIBTEX} deep in its {name}")
        return value

    def _read_part(self, entry: BibEntry, name: str) -> str:
        for opener, closer in ("{}", '""'):
            if self._skip(opener):
                start = self.position
                end = _find_closer(self._text, start, self._stop, closer)
                if not end:
                    raise BadFile(f"has no closing {closer} for its {name}")
                self.position = end
                return self._text[start : end - 1]
        bare = self._match(_BARE)
        if not bare:
            return ""
        word = bare[0]
        if word.lower() in self._macros:
            return self._macros[word.lower()]
        if word[0].isalpha() and name.lower() != "month":
            entry.undefined.append(word)
        return word

    def _skip(self, sign: str) -> bool:
        return bool(self._match(re.compile(re.escape(sign))))

    def _match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Skip white space and comments, then move past the pattern if it matches."""
        if space := _SPACE.match(self._text, self.position, self._stop):
            self.position = space.end()
        if match := pattern.match(self._text, self.position, self._stop):
            self.position = match.end()
        return match
