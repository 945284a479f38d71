"""Which residues are the compound itself, and so are given a class and indexed."""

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
    """Those with carbon, less the solvents and counter-ions; counted from 1, and never none.

    `solvents` are formulas in any spelling. Charges are ignored, as many files leave them out.
    """
    if len(formula.residues) == 1:
        return [1]
    trivial = _atoms_of(tuple(solvents))
    numbered = list(enumerate(formula.residues, start=1))
    organic = [number for number, residue in numbered if residue.has_carbon]
    notable = [number for number, each in numbered if each.polymer or each.hill not in trivial]
    return [number for number in organic if number in notable] or organic or notable or [1]


@lru_cache(maxsize=8)
def _atoms_of(solvents: tuple[str, ...]) -> frozenset[str]:
    atoms: set[str] = set()
    for solvent in solvents:
        with suppress(BadFormula):  # One slip in a curator's list must not stop all saving.
            atoms.update(residue.hill for residue in parse(solvent).residues)
    return frozenset(atoms)
