"""The one spelling in which names are compared, and their brackets."""

import re
import unicodedata

GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "ω": "omega"}
_MARKS = str.maketrans(
    GREEK
    | dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("′’", "'")
    | dict.fromkeys("[{", "(")
    | dict.fromkeys("]}", ")")
    | dict.fromkeys("®™\u00ad\u200b", "")
)
# These keep their hyphen, or m-ethyl would be methyl.
_LOCANT = re.compile(
    rf"((?<![a-z])(?:[a-z]|dl|tert|sec|cis|trans|{'|'.join(GREEK.values())})'*(?=[- ])|\d'*)"
    r"[- ]*(?=[a-z(])"
)
_SHORT = {"ortho": "o", "meta": "m", "para": "p", "t": "tert", "i": "iso"}


def normalize_name(text: str) -> str:
    """Plain letters, hyphens and round brackets, with single spaces. Case is kept."""
    text = unicodedata.normalize("NFKC", text.translate(_MARKS)).translate(_MARKS)
    return re.sub(r" ?([-/]) ?", r"\1", " ".join(text.split()))


def make_match_key(text: str) -> str:
    """Lower case, with no spaces, and a hyphen only after a locant."""
    text = normalize_name(text).lower().replace("sulph", "sulf").replace("_", "?")
    text = re.sub(r"\b(ortho|meta|para|t|i)(?=-)", lambda found: _SHORT[found[1]], text)
    text = re.sub(r"(?<=\d)[- ](?=\d)", "?", _LOCANT.sub(r"\1_", text))
    return re.sub(r"[- ]", "", text).replace("_", "-")


def capitalize_name(name: str) -> str:
    """A capital on the first word that is no locant: 2-Ethylhexyl, tert-Butyl."""
    word = r"(?<![A-Za-z])(?!tert-|alpha-|beta-|gamma-)(?!sec-)[A-Za-z]{3}"
    return re.sub(word, lambda found: found[0].capitalize(), name, count=1)


def find_closing_bracket(text: str, start: int = 0) -> int:
    """Where the bracket at `start` closes, or -1."""
    depth = 0
    for place in range(start, len(text)):
        depth += (text[place] == "(") - (text[place] == ")")
        if depth <= 0:
            return place if text[start] == "(" else -1
    return -1


def strip_brackets(text: str) -> str:
    """The text without brackets that enclose all of it."""
    text = text.strip(" -")
    while text and find_closing_bracket(text) == len(text) - 1:
        text = text[1:-1].strip(" -")
    return text


def find_outside_brackets(pattern: str, text: str) -> list[re.Match[str]]:
    """The matches that lie outside all brackets."""
    return [
        found
        for found in re.finditer(pattern, text, re.IGNORECASE)
        if text.count("(", 0, found.start()) == text.count(")", 0, found.start())
    ]


def split_outside_brackets(pattern: str, text: str) -> list[str]:
    """Split outside brackets."""
    edges = [
        0,
        *(edge for found in find_outside_brackets(pattern, text) for edge in found.span()),
        len(text),
    ]
    return [text[start:end].strip() for start, end in zip(edges[::2], edges[1::2], strict=True)]


def uninvert_name(text: str) -> str:
    """An index name in spoken order: "propene, 1-chloro" is "1-chloro-propene"."""
    parent, *rest = split_outside_brackets(r", |(?<=[a-z]{3}),(?=\d)", text.replace("-,", ","))
    before: list[str] = []
    after: list[str] = []
    for part in rest:
        if found := re.fullmatch(r"(.*hydroxy) ester", part, re.IGNORECASE):
            part = found[1]
        (after if part.lower().endswith((" ester", " salt", "diol")) else before).append(
            part.strip("-")
        )
    return " ".join(["-".join([*before, strip_brackets(parent) if rest else parent]), *after])
