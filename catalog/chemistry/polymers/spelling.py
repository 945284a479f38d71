"""Normalizes polymer names for comparison, and searches and splits them around their brackets."""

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
# In a match key, the descriptors of stereochemistry that begin a name.
STEREO = re.compile(
    r"^(?:(?:d,?l|l,l|d,d|[dl]|rac|meso|cis|trans)(?:-|(?=\d))|\((?:r,?s|d,?l|[rsdlez]|±)\))+"
)
_PREFERRED_PREFIXES = {"ortho": "o", "meta": "m", "para": "p", "t": "tert", "i": "iso"}


def normalize_name(text: str) -> str:
    """Return the text with plain letters, hyphens, round brackets and single spaces.

    The case is kept.
    """
    text = unicodedata.normalize("NFKC", text.translate(_MARKS)).translate(_MARKS)
    text = " ".join(text.split())
    return re.sub(r" ?([-/]) ?", r"\1", text)


def make_match_key(text: str) -> str:
    """Return the text in lower case, with no spaces, and a hyphen only after a locant."""
    # Here "_" marks a hyphen that is kept, and "?" keeps a name from matching anything.
    text = normalize_name(text).lower().replace("sulph", "sulf").replace("_", "?")
    text = re.sub(
        r"\b(ortho|meta|para|t|i)(?=-)", lambda match: _PREFERRED_PREFIXES[match[1]], text
    )
    text = _LOCANT.sub(r"\1_", text)
    text = re.sub(r"(?<=\d)[- ](?=\d)", "?", text)
    text = re.sub(r"[- ]", "", text)
    return text.replace("_", "-")


def capitalize_name(name: str) -> str:
    """Capitalize the first word that is no locant: 2-Ethylhexyl, tert-Butyl."""
    word = r"(?<![A-Za-z])(?!tert-|alpha-|beta-|gamma-)(?!sec-)[A-Za-z]{3}"
    name = re.sub(r"(?<=\d)-?h(?=[,-])", "H", name)  # 1H,1H-Perfluorooctyl
    return re.sub(word, lambda match: match[0].capitalize(), name, count=1)


def find_closing_bracket(text: str, start: int = 0) -> int:
    """Return the position at which the bracket at `start` closes, or -1."""
    if not text.startswith("(", start):
        return -1
    depth = 0
    for position in range(start, len(text)):
        if text[position] == "(":
            depth += 1
        elif text[position] == ")":
            depth -= 1
            if depth == 0:
                return position
    return -1


def strip_brackets(text: str) -> str:
    """Return the text without brackets that enclose all of it."""
    text = text.strip(" -")
    while text and find_closing_bracket(text) == len(text) - 1:
        text = text[1:-1].strip(" -")
    return text


def find_outside_brackets(pattern: str, text: str) -> list[re.Match[str]]:
    """Return the pattern's matches that lie outside all brackets, ignoring case."""
    matches = []
    for match in re.finditer(pattern, text, re.IGNORECASE):
        before = text[: match.start()]
        if before.count("(") == before.count(")"):
            matches.append(match)
    return matches


def split_outside_brackets(pattern: str, text: str) -> list[str]:
    parts = []
    start = 0
    for separator in find_outside_brackets(pattern, text):
        parts.append(text[start : separator.start()].strip())
        start = separator.end()
    parts.append(text[start:].strip())
    return parts


def uninvert_name(text: str) -> str:
    """Return an index name in spoken order: "propene, 1-chloro" gives "1-chloro-propene"."""
    parent, *parts = split_outside_brackets(r", |(?<=[a-z]{3}),(?=\d)", text.replace("-,", ","))
    if not parts:
        return parent
    prefixes = []
    suffixes = []
    for part in parts:
        if match := re.fullmatch(r"(.*hydroxy) ester", part, re.IGNORECASE):
            part = match[1]
        if part.lower().endswith((" ester", " salt", "diol")):
            suffixes.append(part.strip("-"))
        else:
            prefixes.append(part.strip("-"))
    name = "-".join([*prefixes, strip_brackets(parent)])
    return " ".join([name, *suffixes])
