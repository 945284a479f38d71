"""Finds the molecules that contain a pattern. Fingerprints rule most out before any is matched."""

import re
from collections.abc import Sequence
from typing import Any

from catalog.chemistry.structures import toolkit
from catalog.errors import Refusal
from catalog.limits import LONGEST_SUBSTRUCTURE

# RDKit reads these in a SMILES too, but not as the wildcards that they are meant to be.
_WILDCARD = re.compile(r"\[#|[*~]")


class MoleculeIndex:
    """Molecules in RDKit's binary form, with their fingerprints."""

    def __init__(self, fingerprints: Sequence[bytes], molecules: Sequence[bytes]) -> None:
        import numpy  # Slow to load, and most commands never need it.

        words = numpy.frombuffer(b"".join(fingerprints), dtype=numpy.uint64)
        self._fingerprints = words.reshape(-1, toolkit.FINGERPRINT_BITS // 64).T.copy()
        self._molecules = molecules
        self._loaded: dict[int, Any] = {}

    def find(self, pattern: Any) -> list[int]:
        """Return the positions of the molecules that contain a pattern from `read_pattern`."""
        chem = toolkit.load_module()
        positions = []
        for position in self._list_candidates(pattern):
            molecule = self._loaded.get(position)
            if molecule is None:
                molecule = chem.Mol(self._molecules[position])
                self._loaded[position] = molecule
            if molecule.HasSubstructMatch(pattern):
                positions.append(position)
        return positions

    def _list_candidates(self, pattern: Any) -> list[int]:
        """Return the positions of the fingerprints that have every bit of the pattern's."""
        import numpy

        wanted = numpy.frombuffer(toolkit.make_fingerprint(pattern), dtype=numpy.uint64)
        is_candidate = numpy.ones(len(self._molecules), dtype=bool)
        for words, wanted_word in zip(self._fingerprints, wanted, strict=True):
            if wanted_word:
                is_candidate &= (words & wanted_word) == wanted_word
        return list(numpy.flatnonzero(is_candidate).tolist())


def read_pattern(typed: str) -> Any:
    """Return the pattern that a SMILES or else a SMARTS spells, or raise `Refusal`."""
    chem = toolkit.load_module()
    if len(typed) > LONGEST_SUBSTRUCTURE:
        raise Refusal(f"A substructure can have at most {LONGEST_SUBSTRUCTURE} characters.")
    pattern = None
    if re.fullmatch(r"[!-~]+", typed):  # RDKit would ignore whatever follows a space.
        pattern = _read_smiles_pattern(typed)
        if pattern is None:
            pattern = chem.MolFromSmarts(typed, mergeHs=True)
    if pattern is None:
        raise Refusal(f"“{typed}” is neither a SMILES nor a SMARTS. Benzene is “c1ccccc1”.")
    return pattern


def _read_smiles_pattern(typed: str) -> Any:
    """Return the pattern, in which a hydrogen that is spelt out must be there; or None."""
    if _WILDCARD.search(typed):
        return None
    chem = toolkit.load_module()
    options = chem.SmilesParserParams()
    options.removeHs = False
    molecule = chem.MolFromSmiles(typed, options)
    if molecule is None or any(atom.GetNumRadicalElectrons() for atom in molecule.GetAtoms()):
        return None
    for atom in molecule.GetAtoms():
        # A SMILES cannot leave out the H of [C@H] or [nH], so it asks for none.
        if atom.GetChiralTag() or atom.GetIsAromatic():
            atom.SetNumExplicitHs(0)
    return chem.MergeQueryHs(chem.AddHs(molecule, explicitOnly=True))
