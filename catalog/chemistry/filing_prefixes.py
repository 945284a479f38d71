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
        return Prefixes({**self.surrogates, **surrogates})

    def surrogate(self, word: str, next_mark: str) -> str | None:
        """What stands for a lower-case word in the secondary key; None if it is no prefix."""
        if word in self.surrogates:
            return self.surrogates[word]
        return self.surrogates.get(word + "-") if next_mark == "-" else None


def read_prefixes(text: str) -> dict[str, str]:
    """A prefix and its surrogate on each line, with `#` before a comment."""
    rows = (line.partition("#")[0].split() for line in text.splitlines())
    return {row[0]: "".join(row[1:]) for row in rows if row}


PREFIXES = Prefixes(read_prefixes(Path(__file__).with_suffix(".tsv").read_text(encoding="utf-8")))
