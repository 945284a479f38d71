"""Chooses the residues that are the compound itself, and so are given a class and indexed."""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from catalog.chemistry.formulas.formula import Formula
from catalog.chemistry.formulas.parser import parse
from catalog.chemistry.formulas.spelling import BadFormula

_LINES = Path(__file__).with_name("solvents.tsv").read_text(encoding="utf-8").splitlines()
# The formulas of common solvents and counter-ions.
BUILT_IN = tuple(line.split("\t")[0] for line in _LINES)


def get_default_classified(formula: Formula, solvents: Iterable[str] = BUILT_IN) -> list[int]:
    """Return the numbers of the residues that have carbon and are no solvent or counter-ion.

    They are counted from 1, and there is always at least one. `solvents` are formulas in any
    spelling. Charges are ignored, as many files leave them out.
    """
    if len(formula.residues) == 1:
        return [1]
    solvent_formulas = _parse_solvents(tuple(solvents))
    organic = []
    not_solvents = []
    for number, residue in enumerate(formula.residues, start=1):
        if residue.has_carbon:
            organic.append(number)
        if residue.polymer or residue.hill not in solvent_formulas:
            not_solvents.append(number)
    both = [number for number in organic if number in not_solvents]
    return both or organic or not_solvents or [1]


@lru_cache(maxsize=8)
def _parse_solvents(solvents: tuple[str, ...]) -> frozenset[str]:
    """Return the Hill formula of each residue of the solvents."""
    hill_formulas = set()
    for solvent in solvents:
        with suppress(BadFormula):  # One error in a curator's list must not stop all saving.
            for residue in parse(solvent).residues:
                hill_formulas.add(residue.hill)
    return frozenset(hill_formulas)
