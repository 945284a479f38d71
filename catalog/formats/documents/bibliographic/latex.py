r"""Converts LaTeX to Unicode and back.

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
    "`": "\N{COMBINING GRAVE ACCENT}",
    "grave": "\N{COMBINING GRAVE ACCENT}",
    "'": "\N{COMBINING ACUTE ACCENT}",
    "acute": "\N{COMBINING ACUTE ACCENT}",
    "^": "\N{COMBINING CIRCUMFLEX ACCENT}",
    "hat": "\N{COMBINING CIRCUMFLEX ACCENT}",
    "~": "\N{COMBINING TILDE}",
    "tilde": "\N{COMBINING TILDE}",
    "=": "\N{COMBINING MACRON}",
    "bar": "\N{COMBINING MACRON}",
    "u": "\N{COMBINING BREVE}",
    "breve": "\N{COMBINING BREVE}",
    ".": "\N{COMBINING DOT ABOVE}",
    "dot": "\N{COMBINING DOT ABOVE}",
    '"': "\N{COMBINING DIAERESIS}",
    "ddot": "\N{COMBINING DIAERESIS}",
    "r": "\N{COMBINING RING ABOVE}",
    "H": "\N{COMBINING DOUBLE ACUTE ACCENT}",
    "v": "\N{COMBINING CARON}",
    "check": "\N{COMBINING CARON}",
    "d": "\N{COMBINING DOT BELOW}",
    "c": "\N{COMBINING CEDILLA}",
    "k": "\N{COMBINING OGONEK}",
    "b": "\N{COMBINING MACRON BELOW}",
    "vec": "\N{COMBINING RIGHT ARROW ABOVE}",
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
    | {"textless": "<", "textgreater": ">", "textbar": "|", "textunderscore": "_"}
    | {"textquotedbl": '"', "textdollar": "$", "textendash": "–", "textemdash": "—"}
    | dict.fromkeys(("\\", "", ",", ";", ":"), " ")
)
_LIGATURES = {"---": "—", "--": "–", "``": "“", "''": "”", "~": " "}
# What is surely TeX in text that is otherwise plain.
_STRAY_SIGN = re.compile(
    r"\$(?=[^$]{0,200}[\\^_])(?![ ,.])(?![0-9][0-9,.]* [a-z])[^$\n]{1,200}(?<![ \\])\$"
    r"|\{\\(?:[^{}]|\{[^{}]*\}){1,200}\}"
    r"|\\(?:text(?:it|bf|rm|sc|subscript|superscript)|emph|[cvuHk])\{[^{}]*\}"
    r"|\\text(?:less|greater|bar|endash|emdash|quotesingle|degree)\b(?:\{\})?"
    r"""|\\['"`^~]\{[A-Za-z]\}|(?<=[A-Za-z])\\['"`^~][aeiouyn]|\\[&%]"""
)


def convert_stray_signs(text: str) -> str:
    r"""Convert the TeX that other formats carry, as in `$\alpha$` or `M{\"u}ller`, and no more."""
    if "\\" not in text and "$" not in text:
        return text
    return _STRAY_SIGN.sub(lambda match: to_unicode(match[0]), text)


def to_unicode(source: str) -> str:
    if not _NEEDS_READING.search(source):
        return source
    return unicodedata.normalize("NFC", _Reader(source).read_group())


def from_unicode(text: str) -> str:
    """Escape LaTeX's own signs. Accented letters stay as they are, in UTF-8."""
    escaped = "".join(_ESCAPES.get(character, character) for character in text)
    return re.sub(r"([-`'])(?=\1)", r"\1{}", escaped).replace("\n", r" \par ")


class _Reader:
    """Converts LaTeX token by token. The tokens are a stack, with the next one last."""

    def __init__(self, source: str) -> None:
        self._tokens = _TOKEN.findall(source)[::-1]
        self._in_maths = False
        self._depth = 0
        self._has_maths = self._tokens.count("$") > 1 and not _is_about_money(source)
        self._has_quotes = "``" in source

    def read_group(self) -> str:
        parts = []
        while self._tokens:
            if self._tokens[-1] == "}" and self._depth:
                self._tokens.pop()
                break
            parts.append(self._read_next())
        return "".join(parts)

    def _read_next(self) -> str:
        token = self._tokens.pop() if self._tokens else ""
        if self._depth > DEEPEST_BIBTEX:
            return token
        self._depth += 1
        text = self._read_token(token)
        self._depth -= 1
        return text

    def _read_token(self, token: str) -> str:
        if token == "{":
            return self.read_group()
        if token in (r"\(", r"\)") or (token == "$" and self._has_maths):
            self._in_maths = not self._in_maths
            return ""
        if token in ("^", "_") and self._in_maths:
            return to_script(token, self._read_argument())
        if token.startswith("\\"):
            return self._read_command(token)
        if token == "''" and not self._has_quotes:  # Primes, as in 2',2''-terpyridine.
            return token
        if token == "}":
            return ""
        return _LIGATURES.get(token, token)

    def _read_argument(self) -> str:
        while self._tokens and self._tokens[-1] == " ":
            self._tokens.pop()
        if self._tokens[-1:] == ["}"]:
            return ""
        return self._read_next().strip()

    def _read_maths_argument(self) -> str:
        was_in_maths = self._in_maths
        self._in_maths = True
        argument = self._read_argument()
        self._in_maths = was_in_maths
        return argument

    def _read_command(self, token: str) -> str:
        name = token[1:].strip()
        if name in _ACCENTS:
            base = self._read_argument().replace("ı", "i").replace("ȷ", "j")
            if not base:
                return name
            return base[0] + _ACCENTS[name] + base[1:]
        if name == "textsuperscript":
            return to_script("^", self._read_argument())
        if name == "textsubscript":
            return to_script("_", self._read_argument())
        if name == "frac":
            numerator = _bracket_expression(self._read_argument())
            denominator = _bracket_expression(self._read_argument())
            return f"{numerator}/{denominator}"
        if name == "sqrt":
            return f"√({self._read_argument()})"
        if name == "ensuremath":
            return self._read_maths_argument()
        if name == "ce":
            formula = self._read_maths_argument()
            return re.sub(
                r"(?<=[A-Za-z)\]])[0-9]+", lambda count: to_script("_", count[0]), formula
            )
        if name == "url":
            return self._read_verbatim()
        if name == "noopsort":
            self._read_argument()
            return ""
        if _STYLES.fullmatch(name):
            return ""
        return self._read_symbol(name, token)

    def _read_symbol(self, name: str, token: str) -> str:
        symbol = _SYMBOLS.get(name) or _look_up_symbol(name)
        if not symbol:
            # An unknown command is replaced by its argument, or else stays in view.
            has_argument = self._tokens[-1:] == ["{"] and self._tokens[-2:-1] != ["}"]
            return "" if has_argument else _fix_slashed_o(token)
        # Only a letter, as in "M\o ller", is meant to join the next word.
        is_letter = len(name) <= 2 and unicodedata.name(symbol[0], "").startswith("LATIN")
        if token.endswith(" ") and not is_letter and not name.startswith("text"):
            return symbol + " "
        return symbol

    def _read_verbatim(self) -> str:
        parts = []
        while self._tokens:
            token = self._tokens.pop()
            if token == "}":
                break
            parts.append(token)
        return "".join(parts).removeprefix("{").replace("\\", "")


def _is_about_money(source: str) -> bool:
    """Return whether the dollar signs are money, as in "from $5 to $10"."""
    has_amount = re.search(r"\$\d", source)
    has_maths = re.search(r"[^\s\\(A-Z]\$(?!\d)|[\\^_]", source)
    return bool(has_amount) and not has_maths


def _bracket_expression(text: str) -> str:
    if re.search("[-+/]", text):
        return f"({text})"
    return text


def _fix_slashed_o(token: str) -> str:
    r"""Fix the common "M\oller", which lacks the braces of "M{\o}ller"."""
    if re.match(r"\\o(ller|rgen|ren)", token):
        return "ø" + token[2:]
    return token


@lru_cache(maxsize=2048)
def _look_up_symbol(name: str) -> str:
    spec = _load_known_commands().get_macro_spec(name)
    replacement = getattr(spec, "simplify_repl", None)
    if isinstance(replacement, str) and "%" not in replacement:
        return replacement
    return ""


@cache
def _load_known_commands() -> Any:
    from pylatexenc.latex2text import get_default_latex_context_db  # Slow to load.

    return get_default_latex_context_db()
