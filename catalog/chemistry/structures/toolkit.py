"""Reads and draws structures with RDKit, where it is installed."""

import re
from functools import lru_cache
from importlib import import_module
from typing import Any, NamedTuple

from catalog.chemistry.formulas.residue import Residue, build_residue, join_residues
from catalog.chemistry.identifiers import get_smiles_error
from catalog.errors import Refusal

HOW_TO_INSTALL = "Install dualdex[structures], or start the site with bin/start --structures."
FINGERPRINT_BITS = 2048
_MOST_ATOMS_DRAWN = 400  # Laying out more takes seconds, and nothing could be made out.
_BOND_LENGTH = 20  # In pixels.


class Structure(NamedTuple):
    """What follows from a SMILES."""

    inchikey: str
    formula: str
    fingerprint: bytes  # A bit for each small pattern that the molecule has.
    molecule: bytes  # In RDKit's binary form, which loads several times faster than a SMILES.

    @property
    def skeleton(self) -> str:
        """The InChIKey's first block, which stereoisomers share."""
        return self.inchikey.partition("-")[0]


def get_version() -> str:
    """Return the version of RDKit, or "" if it is not installed."""
    try:
        return str(import_module("rdkit").__version__)
    except ImportError:
        return ""


def is_installed() -> bool:
    return bool(get_version())


def get_advice(smiles: str) -> str:
    """Return what to install, if there is a structure and nothing to read it with; or else ""."""
    if smiles and not is_installed():
        return HOW_TO_INSTALL
    return ""


def load_module(name: str = "Chem") -> Any:
    """Return a module of RDKit, or raise `Refusal` to say how to install it."""
    if not is_installed():
        raise Refusal(f"Structures need RDKit, which is not installed. {HOW_TO_INSTALL}")
    _silence_log()
    return import_module(f"rdkit.{name}")


@lru_cache(maxsize=1)
def _silence_log() -> None:
    import_module("rdkit.RDLogger").DisableLog("rdApp.*")


def read_molecule(smiles: str) -> Any:
    """Return RDKit's molecule, or None if the SMILES is empty or describes none."""
    if not smiles or get_smiles_error(smiles):
        return None
    return load_module().MolFromSmiles(smiles)


def read_structure(smiles: str) -> Structure | None:
    """Return what follows from the SMILES, or None if it is unreadable or RDKit is missing."""
    if not smiles or not is_installed():
        return None
    return _read_structure(smiles)


@lru_cache(maxsize=4096)
def _read_structure(smiles: str) -> Structure | None:
    molecule = read_molecule(smiles)
    if molecule is None:
        return None
    inchikey = ""
    formula = ""
    if "*" not in smiles:  # An open bond stands for atoms that are not known.
        inchikey = load_module().MolToInchiKey(molecule)
        formula = _write_formula(molecule)
    return Structure(inchikey, formula, make_fingerprint(molecule), molecule.ToBinary())


def _write_formula(molecule: Any) -> str:
    """Return the formula with a residue for each kind of molecule or ion."""
    descriptors = load_module("Chem.rdMolDescriptors")
    residues = []
    for fragment in load_module().GetMolFrags(molecule, asMols=True, sanitizeFrags=False):
        written = descriptors.CalcMolFormula(fragment, separateIsotopes=True)
        residues.append(_read_residue(written))
    return join_residues(residues)


def _read_residue(written: str) -> Residue:
    """Read a formula as RDKit writes it: `[13C]H3O-2`."""
    counts: dict[str, int] = {}
    for symbol, digits in re.findall(r"([A-Z][a-z]?)\]?([0-9]*)", written):
        counts[symbol] = counts.get(symbol, 0) + int(digits or 1)
    charge = 0
    if match := re.search(r"([+-])([0-9]*)$", written):
        charge = int(match[1] + (match[2] or "1"))
    return build_residue(counts, charge)


def make_fingerprint(molecule: Any) -> bytes:
    bits = load_module().PatternFingerprint(molecule, fpSize=FINGERPRINT_BITS)
    return bytes(load_module("DataStructs").BitVectToBinaryText(bits))


def convert_molfile(molfile: str) -> str:
    """Return the SMILES of a MOL file, with its stereochemistry, or "" if RDKit rejects it."""
    chem = load_module()
    molecule = chem.MolFromMolBlock(molfile, strictParsing=False)
    if molecule is None:
        return ""
    return str(chem.MolToSmiles(molecule))


def can_draw(smiles: str) -> bool:
    if not smiles or not is_installed():
        return False
    molecule = read_molecule(smiles)
    return molecule is not None and molecule.GetNumAtoms() <= _MOST_ATOMS_DRAWN


def draw_svg(smiles: str, *, in_colour: bool = True) -> str:
    """Return the structure as an SVG document of its natural size, or "" if it cannot be drawn."""
    if not can_draw(smiles):
        return ""
    drawing = load_module("Chem.Draw.rdMolDraw2D")
    drawer = drawing.MolDraw2DSVG(-1, -1)
    options = drawer.drawOptions()
    options.scalingFactor = _BOND_LENGTH / 1.5  # RDKit lays out bonds 1.5 units long.
    options.bondLineWidth = 1
    options.minFontSize = 11
    if not in_colour:
        options.useBWAtomPalette()
    try:
        drawing.PrepareAndDrawMolecule(drawer, read_molecule(smiles))
    except (RuntimeError, ValueError):
        return ""
    drawer.FinishDrawing()
    svg = drawer.GetDrawingText()
    return re.sub(r"style='([^']*)'", _convert_style, svg[svg.index("<svg") :])


def _convert_style(style: re.Match[str]) -> str:
    """Return an inline style as attributes, which the content security policy allows."""
    attributes = []
    for declaration in filter(str.strip, style[1].split(";")):
        name, _, value = declaration.partition(":")
        attributes.append(f"{name.strip()}='{value.strip()}'")
    return " ".join(attributes)
