r"""LaTeX to Unicode and back.

pylatexenc knows the symbols. Its parser is not used, because reference managers write %, & and $
unescaped, and it would drop them, as it drops every command that it does not know.
"""

import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

from catalog.formats.documents.bibliographic.markup import to_script
from catalog.limits import DEEPEST_BIBTEX

_TOKEN = re.compile(r"\\[A-Za-z]+ *|\\.|-{2,3}|``|''|.", re.DOTALL)
_NEEDS_READING = re.compile(r"[\\{}$~]|--|``")
_ACCENTS = {
    command: unicodedata.lookup(f"COMBINING {name}")
    for name, commands in {
        "GRAVE ACCENT": ("`", "grave"),
        "ACUTE ACCENT": ("'", "acute"),
        "CIRCUMFLEX ACCENT": ("^", "hat"),
        "TILDE": ("~", "tilde"),
        "MACRON": ("=", "bar"),
        "BREVE": ("u", "breve"),
        "DOT ABOVE": (".", "dot"),
        "DIAERESIS": ('"', "ddot"),
        "RING ABOVE": ("r",),
        "DOUBLE ACUTE ACCENT": ("H",),
        "CARON": ("v", "check"),
        "DOT BELOW": ("d",),
        "CEDILLA": ("c",),
        "OGONEK": ("k",),
        "MACRON BELOW": ("b",),
        "RIGHT ARROW ABOVE": ("vec",),
    }.items()
    for command in commands
}
_STYLES = re.compile(
    r"(text|math)?(rm|it|bf|sf|tt|sc|sl|up|cal|bb|frak|scr|normal)|em|emph|text|[mh]box|bm"
    r"|boldsymbol|(it|sc|up)shape|bfseries|(upper|lower)case|relax|protect|left|right|mkbib\w+"
    r"|NoCaseChange|operatorname|underline|overline|small|large|displaystyle|enquote|xspace|[-/!@]"
)
_ESCAPES = {character: f"\\{character}" for character in "&%$#_"} | {
    "\\": r"\textbackslash{}",
    "{": r"\textbraceleft{}",  # BibTeX counts a brace even after a backslash.
    "}": r"\textbraceright{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
}
_SYMBOLS = (
    {escape.strip("\\{}"): character for character, escape in _ESCAPES.items()}
    | {"{": "{", "}": "}", "par": "\n", "textquotesingle": "'", "LaTeX": "LaTeX", "TeX": "TeX"}
    | dict.fromkeys(("\\", "", ",", ";", ":"), " ")
)
_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "~": " "}


def to_unicode(source: str) -> str:
    if not _NEEDS_READING.search(source):
        return source
    return unicodedata.normalize("NFC", _Reader(source).group())


def from_unicode(text: str) -> str:
    """Only LaTeX's own signs are escaped. Accented letters stay as they are, in UTF-8."""
    escaped = "".join(_ESCAPES.get(character, character) for character in text)
    return re.sub(r"([-`'])(?=\1)", r"\1{}", escaped).replace("\n", r" \par ")


class _Reader:
    def __init__(self, source: str) -> None:
        self._tokens = _TOKEN.findall(source)[::-1]
        self._in_maths = False
        self._depth = 0
        # In "from $5 to $10" the signs are money.
        self._has_maths = self._tokens.count("$") > 1 and not (
            re.search(r"\$\d", source) and not re.search(r"[^\s\\(A-Z]\$(?!\d)|[\\^_]", source)
        )
        self._has_quotes = "``" in source

    def group(self) -> str:
        parts = []
        while self._tokens:
            if self._tokens[-1] == "}" and self._depth:
                self._tokens.pop()
                break
            parts.append(self._next())
        return "".join(parts)

    def _next(self) -> str:
        token = self._tokens.pop() if self._tokens else ""
        if self._depth > DEEPEST_BIBTEX:
            return token
        self._depth += 1
        text = self._read(token)
        self._depth -= 1
        return text

    def _read(self, token: str) -> str:
        if token == "{":
            return self.group()
        if token in (r"\(", r"\)") or (token == "$" and self._has_maths):
            self._in_maths = not self._in_maths
            return ""
        if token in ("^", "_") and self._in_maths:
            return to_script(token, self._argument())
        if token.startswith("\\"):
            return self._command(token)
        if token == "''" and not self._has_quotes:  # Primes, as in 2',2''-terpyridine.
            return token
        return "" if token == "}" else _LIGATURES.get(token, token)

    def _argument(self) -> str:
        while self._tokens and self._tokens[-1] == " ":
            self._tokens.pop()
        return "" if self._tokens[-1:] == ["}"] else self._next().strip()

    def _maths_argument(self) -> str:
        outside, self._in_maths = self._in_maths, True
        argument = self._argument()
        self._in_maths = outside
        return argument

    def _command(self, token: str) -> str:
        name = token[1:].strip()
        if name in _ACCENTS:
            base = self._argument().replace("ı", "i").replace("ȷ", "j")
            return base[:1] + _ACCENTS[name] + base[1:] if base else name
        if name in ("textsuperscript", "textsubscript"):
            return to_script("^" if "super" in name else "_", self._argument())
        if name == "frac":
            halves = (self._argument(), self._argument())
            return "/".join(f"({half})" if re.search("[-+/]", half) else half for half in halves)
        if name == "sqrt":
            return f"√({self._argument()})"
        if name == "ensuremath":
            return self._maths_argument()
        if name == "ce":
            formula = self._maths_argument()
            return re.sub(
                r"(?<=[A-Za-z)\]])[0-9]+", lambda count: to_script("_", count[0]), formula
            )
        if name == "url":
            return self._verbatim()
        if name == "noopsort":
            self._argument()
            return ""
        if _STYLES.fullmatch(name):
            return ""
        space = " " if token.endswith(" ") else ""
        if symbol := _SYMBOLS.get(name) or _symbol(name):
            # Only a letter, as in "M\o ller", is meant to join the next word.
            is_letter = len(name) <= 2 and unicodedata.name(symbol[0], "").startswith("LATIN")
            return symbol if is_letter or name.startswith("text") else symbol + space
        # An unknown command gives way to its argument, or else stays in view.
        return "" if self._tokens[-1:] == ["{"] and self._tokens[-2:-1] != ["}"] else _slip(token)

    def _verbatim(self) -> str:
        parts = []
        while self._tokens and (token := self._tokens.pop()) != "}":
            parts.append(token)
        return "".join(parts).removeprefix("{").replace("\\", "")


def _slip(token: str) -> str:
    r"""Mends the common "M\oller", which lacks the braces of "M{\o}ller"."""
    return "ø" + token[2:] if re.match(r"\\o(ller|rgen|ren)", token) else token


@lru_cache(maxsize=2048)
def _symbol(name: str) -> str:
    spec = _known_commands().get_macro_spec(name)
    replacement = getattr(spec, "simplify_repl", None)
    return replacement if isinstance(replacement, str) and "%" not in replacement else ""


@cache
def _known_commands() -> Any:
    from pylatexenc.latex2text import get_default_latex_context_db  # Slow to load.

    return get_default_latex_context_db()
