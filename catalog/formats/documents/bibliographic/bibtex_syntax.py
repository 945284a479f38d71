"""The entries of a .bib file, with `@string` macros and `#` worked out and the LaTeX untouched."""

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
_MONTHS = {name[:3].lower(): name for name in calendar.month_name if name}


@dataclass
class BibEntry:
    line: int
    kind: str
    key: str = ""
    fields: list[tuple[str, str]] = field(default_factory=list)
    undefined: list[str] = field(default_factory=list)  # Macros that no @string explains.


def parse_entries(text: str) -> Iterator[BibEntry | BadFile]:
    macros = dict(_MONTHS)
    position, counted, line = 0, 0, 1
    while found := _ENTRY_OR_COMMENT.search(text, position):
        position = found.end()
        if found[0].startswith("%"):
            continue
        line, counted = line + text.count("\n", counted, found.start()), found.start()
        if not found[1]:
            yield BadFile("The entry has no opening brace.", line)
            continue
        entry = BibEntry(line, found[1].lower())
        # An entry never reaches into the next, so a missing brace spoils only its own.
        following = ENTRY_AT_MARGIN.search(text, position)
        stop = following.start() if following else len(text)
        if entry.kind in ("comment", "preamble"):
            position = _closing(text, position, len(text), "}") or position
            continue
        scanner = _Scanner(text, position, stop, macros)
        try:
            scanner.read_into(entry, "}" if found[2] == "{" else ")")
        except BadFile as fault:
            named = f"The entry “{entry.key}”" if entry.key else "The entry"
            yield BadFile(f"{named} {fault.reason}.", line)
            position = stop
            continue
        position = scanner.position
        if entry.kind == "string":
            macros.update(entry.fields)
        else:
            yield entry


def _closing(text: str, start: int, stop: int, closer: str) -> int | None:
    r"""Just past the closer. BibTeX counts \{ as a brace; some exporters think that it does not."""
    for pattern in (_DELIMITER, _BRACE):
        depth = 0
        for found in pattern.finditer(text, start, stop):
            if found[0] == closer and depth == 0:
                return found.end()
            depth += {"{": 1, "}": -1}.get(found[0], 0)
            if depth < 0:
                break
    return None


def _is_too_deep(value: str) -> bool:
    if value.count("{") <= DEEPEST_BIBTEX:
        return False
    steps = ({"{": 1, "}": -1}.get(found[0], 0) for found in _DELIMITER.finditer(value))
    return any(depth > DEEPEST_BIBTEX for depth in accumulate(steps))


class _Scanner:
    def __init__(self, text: str, start: int, stop: int, macros: dict[str, str]) -> None:
        self._text, self.position, self._stop, self._macros = text, start, stop, macros

    def read_into(self, entry: BibEntry, closer: str) -> None:
        if entry.kind != "string" and (key := self._match(_KEY)):
            entry.key = key[1].strip()
        while not self._skip(closer):
            if self._skip(","):
                continue
            if name := self._match(_NAME):
                entry.fields.append((name[1].lower(), self._value(entry, name[1])))
            elif self.position >= self._stop:
                raise BadFile("is not closed: a brace is missing, or the file is cut short")
            else:
                unread = self._text[self.position : self.position + 30].split("\n")[0]
                raise BadFile(f"has “{unread}” where a field such as title = {{…}} should be")
        self._skip(",")
        if self._match(_NAME) and self._text[self.position : self._stop].rstrip().endswith(closer):
            raise BadFile("has a closing brace too many, with fields after it")

    def _value(self, entry: BibEntry, name: str) -> str:
        parts = [self._part(entry, name)]
        while self._skip("#"):
            parts.append(self._part(entry, name))
        # Macros that each join the one before to itself would soon fill the memory.
        if len(parts) > 1 and sum(map(len, parts)) > LONGEST_BIBTEX_JOIN:
            raise BadFile(f"joins more than {LONGEST_BIBTEX_JOIN:,} characters in its {name}")
        value = "".join(parts)
        if _is_too_deep(value):
            raise BadFile(f"has braces nested more than {DEEPEST_BIBTEX} deep in its {name}")
        return value

    def _part(self, entry: BibEntry, name: str) -> str:
        for opener, closer in ("{}", '""'):
            if self._skip(opener):
                start = self.position
                if not (end := _closing(self._text, start, self._stop, closer)):
                    raise BadFile(f"has no closing {closer} for its {name}")
                self.position = end
                return self._text[start : end - 1]
        if not (bare := self._match(_BARE)):
            return ""
        if bare[0].lower() not in self._macros and bare[0][0].isalpha() and name.lower() != "month":
            entry.undefined.append(bare[0])
        return self._macros.get(bare[0].lower(), bare[0])

    def _skip(self, sign: str) -> bool:
        return bool(self._match(re.compile(re.escape(sign))))

    def _match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if space := _SPACE.match(self._text, self.position, self._stop):
            self.position = space.end()
        if found := pattern.match(self._text, self.position, self._stop):
            self.position = found.end()
        return found
