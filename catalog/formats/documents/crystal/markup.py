r"""Converts CIF's markup to Unicode: `\m~2~` is μ₂, and `Bour\'ee` is Bourée."""

import re
import unicodedata

from catalog.formats.documents.bibliographic.markup import strip_html, to_script

_GREEK = dict(zip("abcdefghiklmnopqrstuwxyz", "αβχδεφγηικλμνοπθρστυωξψζ", strict=True))
_GREEK |= {latin.upper(): greek.upper() for latin, greek in _GREEK.items()}
_ACCENTS = {"`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", "=": "\u0304"}
_ACCENTS |= {"(": "\u0306", ".": "\u0307", '"': "\u0308", ">": "\u030b", "<": "\u030c"}
_ACCENTS |= {",": "\u0327", ";": "\u0328"}
_SIGNS = {"%a": "å", "%A": "Å", "/o": "ø", "/O": "Ø", "/l": "ł", "/L": "Ł", "/d": "đ", "/D": "Đ"}
_SIGNS |= {"?i": "ı", "&s": "ß", "%": "°", r"\db": "=", r"\tb": "≡", r"\ddb": "⎓", r"\times": "×"}
_SIGNS |= {r"\sim": "∼", r"\simeq": "≈", r"\infty": "∞", r"\neq": "≠", r"\square": "□"}
_SIGNS |= {r"\langle": "⟨", r"\rangle": "⟩", r"\rightarrow": "→", r"\leftarrow": "←"}
# Some authors write TeX's names.
_SIGNS |= {"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "kappa": "κ"}
_CODES = _GREEK | _SIGNS

_ACCENTED = re.compile(rf"\\([{re.escape(''.join(_ACCENTS))}])(?:\\\?)?([A-Za-z])")
_CODE = re.compile(rf"\\({'|'.join(map(re.escape, sorted(_CODES, key=len, reverse=True)))})")
_BOND_AND_SPACE = re.compile(r"(\\\\(?:db|tb|ddb)) ")
_STYLE = re.compile(r"</?(?:i|b|small)>", re.IGNORECASE)
_RAISED = re.compile(r"<sup>([^<]{1,20})</sup>|\^\{([^{}]{1,20})\}|\^([^\s^]{1,20})\^")
_LOWERED = re.compile(r"<sub>([^<]{1,20})</sub>|~([^\s~]{1,20})~|(?<=[A-Za-z)])_([0-9xn]{1,3})_")
_OUTSIDE_SCRIPT = re.compile(r"""[^,.'"′/]+""")
_DASHES = re.compile(r"(?<=[\w)\]>~^])---?(?=[\w(\[<])|(?<= )---?(?= )")
_CONTINUED_LINE = re.compile(
    r"(?<!\\)\\\s+"
)  # A backslash at the end of a line joins it to the next.
# Where a long name was broken to fit the line.
_BREAK_IN_NAME = re.compile(
    r"(?<=\S-)[ \t]*\n\s*(?!(?:and|or) )|(?<=[0-9'′]-) (?!(?:and|or) )(?=[a-z])"
)


def to_unicode(text: str) -> str:
    text = _BREAK_IN_NAME.sub("", _CONTINUED_LINE.sub("", text))
    if "\\" in text:
        text = _ACCENTED.sub(lambda match: match[2] + _ACCENTS[match[1]], text)
        text = _BOND_AND_SPACE.sub(r"\1", text)
        text = _CODE.sub(lambda match: _CODES[match[1]], text)
    text = _STYLE.sub("", text).replace("^.^", "·").replace("$l^", "λ^").replace("(+-)", "(±)")
    text = _RAISED.sub(lambda match: _convert_script("^", match), text)
    text = _LOWERED.sub(lambda match: _convert_script("_", match), text)
    text = strip_html(_DASHES.sub("–", text))
    return unicodedata.normalize("NFC", " ".join(text.split()))


def convert_lines(text: str) -> str:
    """Convert each line to Unicode by itself, for a list that has an item on each line."""
    return "\n".join(to_unicode(line) for line in text.split("\n"))


def _convert_script(sign: str, match: re.Match[str]) -> str:
    """Raise or lower the matched text. Commas and primes stay on the line: `1²,⁵`."""
    text = "".join(match.groups(""))
    return _OUTSIDE_SCRIPT.sub(lambda run: to_script(sign, run[0]), text)
