"""Finds the solvents of crystallisation in a name, which are no keywords."""

import re
from pathlib import Path


def _make_solvent_pattern() -> str:
    path = Path(__file__).parent / "lists" / "solvents.txt"
    names = []
    for line in path.read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            names += line.split(", ")
    names.sort(key=len, reverse=True)
    return "|".join(name.replace(" ", "[ -]?") for name in names)


_AMOUNT = r"(?:mono|di|tri|tetra|penta|hexa|hepta|octa|hemi|sesqui|bis|tris|tetrakis)"
_LOCANTS = r"(?:(?:[0-9Nnompt][0-9Nn,.']{0,8}|tert|iso|sec)-)"
_SOLVENT = (
    rf"(?:{_AMOUNT}[ -]?)?\(?{_LOCANTS}?(?:deutero|perdeutero)?(?:{_make_solvent_pattern()})"
    rf"(?:-?d[0-9₀-₉]{{1,2}})?\)?"
)
_SOLVENTS = rf"{_SOLVENT}(?:(?:[ ,/–—-]{{1,3}}| and )(?:[0-9.]{{1,5}} ?)?{_SOLVENT}){{0,4}}"
_SOLVATE = r"[ -]\(?(?:[0-9./]{1,6}-? ?)?[a-z]{0,12}-?(?:solvate|clathrate)|\s(?:di|tri)?solvent"
_RATIO = r" ?\([0-9.]+(?:[/:][0-9.]+)+\)"
_HINT = re.compile(rf"solvate|solvent|clathrate|{_RATIO}", re.I)
_SOLVATION = re.compile(
    rf"(?<=[ ,.·–—-])(?<![0-9,]-)(?<!yl[ -]|xy[ -]|[a-z]o[ -])"
    rf"(?:{_SOLVENTS})(?={_SOLVATE}|{_RATIO})"
    rf"|(?<=solvate with ){_SOLVENTS}\b|(?<=solvated with ){_SOLVENTS}\b",
    re.I,
)


def blank_solvents(name: str) -> str:
    """Return the name with spaces for the solvent in `… benzene solvate` or `…–methanol (1/1)`."""
    if not _HINT.search(name):
        return name
    return _SOLVATION.sub(lambda match: " " * len(match[0]), name)
