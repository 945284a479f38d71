"""The words that a chemical name does not file under: tert, cis, alpha and their like."""

from collections.abc import Mapping
from pathlib import Path

GREEK = dict(
    zip(
        "αβγδεζηθικλμνξοπρστυφχψω",
        (
            *("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota"),
            *("kappa", "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "sigma", "tau"),
            *("upsilon", "phi", "chi", "psi", "omega"),
        ),
        strict=True,
    )
)


class Prefixes:
    """Prefixes with their surrogates. Results are cached by table, so make one and keep it."""

    def __init__(self, surrogates: Mapping[str, str]) -> None:
        self.surrogates = {word.lower(): short.upper() for word, short in surrogates.items()}

    def extended(self, surrogates: Mapping[str, str]) -> "Prefixes":
        """Return a new table that has these prefixes too."""
        return Prefixes({**self.surrogates, **surrogates})

    def surrogate(self, word: str, next_mark: str) -> str | None:
        """Return what stands for a lower-case prefix in the secondary key, or None for a word."""
        if word in self.surrogates:
            return self.surrogates[word]
        if next_mark == "-":
            return self.surrogates.get(word + "-")
        return None


def read_prefixes(text: str) -> dict[str, str]:
    """Read a table that has a prefix and its surrogate on each line, and `#` before a comment."""
    surrogates = {}
    for line in text.splitlines():
        columns = line.partition("#")[0].split()
        if columns:
            surrogates[columns[0]] = "".join(columns[1:])
    return surrogates


_BUILT_IN_FILE = Path(__file__).with_suffix(".tsv")
PREFIXES = Prefixes(read_prefixes(_BUILT_IN_FILE.read_text(encoding="utf-8")))
