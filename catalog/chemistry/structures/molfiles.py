"""Reads the atoms and bonds of a MOL file without RDKit. Stereochemistry is not read."""

import re
from collections import Counter
from dataclasses import dataclass, field

from catalog.chemistry.formulas import SYMBOLS
from catalog.chemistry.formulas.residue import build_residue, join_residues
from catalog.errors import Refusal

_BOND_SIGNS = {1: "", 2: "=", 3: "#"}
_ISOTOPES = {"D": "2H", "T": "3H"}
_NEEDS_NO_BRACKETS = {"B", "C", "N", "O", "P", "S", "F", "Cl", "Br", "I"}
# The outer electrons of the atoms whose hydrogens a file may leave out.
_ELECTRONS = {"B": 3, "C": 4, "Si": 4, "Ge": 4, "N": 5, "P": 5, "As": 5, "O": 6, "S": 6}
_ELECTRONS |= {"Se": 6, "Te": 6, "F": 7, "Cl": 7, "Br": 7, "I": 7}
_SECOND_PERIOD = {"B", "C", "N", "O", "F"}
_CHARGE_CODES = {1: 3, 2: 2, 3: 1, 5: -1, 6: -2, 7: -3}
_RADICAL_CODE = 4
_UNUSED_BONDS = {0: 0, 1: 2, 2: 1, 3: 2}  # By a radical's multiplicity.
_NO_BONDS = 15  # In the valence column.
_PROPERTIES = {"CHG": "charge", "RAD": "radical", "ISO": "mass", "MASS": "mass", "VAL": "valence"}
_MOST_ATOMS = 999
_MOST_OPEN_RINGS = 99


class BadMolfile(Refusal):
    """The atoms and bonds are damaged, or describe no definite molecule."""


@dataclass
class Atom:
    symbol: str
    charge: int = 0
    radical: int = 0
    mass: int = 0
    valence: int = 0  # Only where the file overrules the usual one.
    bonds: dict[int, int] = field(default_factory=dict)  # The order, by the neighbour's number.

    def count_hydrogens(self) -> int:
        """Return the number of hydrogens that the file leaves out."""
        used = sum(self.bonds.values())
        if self.valence in (_NO_BONDS, -1):
            return 0
        if self.valence:
            return max(self.valence - used, 0)
        if self.symbol not in _ELECTRONS:
            return 0
        used += _UNUSED_BONDS[self.radical]
        electrons = _ELECTRONS[self.symbol] - self.charge
        valence = min(electrons, 8 - electrons)
        while valence < used and valence + 2 <= electrons and self.symbol not in _SECOND_PERIOD:
            valence += 2
        return max(valence - used, 0)


Atoms = dict[int, Atom]  # By number.


def read_atoms(lines: list[str]) -> Atoms:
    """Return the atoms in a MOL file's lines, from its counts line on. Raises `BadMolfile`."""
    try:
        atoms = _read_v3000(lines) if "V3000" in lines[0] else _read_v2000(lines)
    except (ValueError, LookupError) as error:
        raise BadMolfile("its table of atoms and bonds is damaged") from error
    if len(atoms) > _MOST_ATOMS:
        raise BadMolfile(f"it has more than {_MOST_ATOMS} atoms")
    for atom in atoms.values():
        if atom.symbol not in SYMBOLS or atom.radical not in _UNUSED_BONDS:
            raise BadMolfile(f"“{atom.symbol}” is no definite atom")
        if not set(atom.bonds.values()) <= set(_BOND_SIGNS):
            raise BadMolfile("it has bonds that are not single, double or triple")
    return atoms


def _read_v2000(lines: list[str]) -> Atoms:
    atom_count = int(lines[0][:3])
    bond_count = int(lines[0][3:6])
    atoms = {}
    for number in range(1, atom_count + 1):
        line = lines[number]
        code = int(line[36:39].strip() or 0)
        atom = Atom(line[31:34].strip(), _CHARGE_CODES.get(code, 0))
        atom.valence = int(line[48:51].strip() or 0)
        if code == _RADICAL_CODE:
            atom.radical = 2
        atoms[number] = atom
    for number in range(atom_count + 1, atom_count + bond_count + 1):
        line = lines[number]
        _add_bond(atoms, int(line[:3]), int(line[3:6]), int(line[6:9]))
    for line in lines[atom_count + bond_count + 1 :]:
        if line.startswith(("M  CHG", "M  RAD", "M  ISO")):
            values = [int(value) for value in line[9:].split()]
            for number, value in zip(values[::2], values[1::2], strict=True):
                setattr(atoms[number], _PROPERTIES[line[3:6]], value)
    return atoms


def _read_v3000(lines: list[str]) -> Atoms:
    text = "\n".join(line.removeprefix("M  V30 ") for line in lines).replace("-\n", "")
    atoms = {}
    for line in _list_section(text, "ATOM"):
        number, symbol, *_ = line.split()
        atom = Atom(symbol)
        for name, value in re.findall(r" (CHG|RAD|MASS|VAL)=(-?[0-9]+)", line):
            setattr(atom, _PROPERTIES[name], int(value))
        atoms[int(number)] = atom
    for line in _list_section(text, "BOND"):
        _, order, first, second, *_ = line.split()
        _add_bond(atoms, int(first), int(second), int(order))
    return atoms


def _list_section(text: str, name: str) -> list[str]:
    _, _, rest = text.partition(f"BEGIN {name}\n")
    section, _, _ = rest.partition(f"END {name}")
    return section.splitlines()


def _add_bond(atoms: Atoms, first: int, second: int, order: int) -> None:
    if first == second:
        raise ValueError("An atom is bonded to itself.")
    atoms[first].bonds[second] = order
    atoms[second].bonds[first] = order


def write_formula(atoms: Atoms) -> str:
    """Return the formula, with a residue for each kind of molecule or ion."""
    residues = []
    for tree in _list_trees(atoms):
        counts: Counter[str] = Counter()
        charge = 0
        for number in tree:
            atom = atoms[number]
            counts[_get_formula_symbol(atom)] += 1
            counts["H"] += atom.count_hydrogens()
            charge += atom.charge
        residues.append(build_residue(+counts, charge))
    return join_residues(residues)


def _get_formula_symbol(atom: Atom) -> str:
    if atom.symbol == "H":
        return {2: "D", 3: "T"}.get(atom.mass, "H")
    return atom.symbol


def write_smiles(atoms: Atoms) -> str:
    """Return a SMILES of the atoms, which is neither canonical nor stereochemical."""
    return ".".join(_write_tree(atoms, tree) for tree in _list_trees(atoms))


def _list_trees(atoms: Atoms) -> list[dict[int, int | None]]:
    """Return each molecule's atoms in depth-first order, each with the atom that leads to it."""
    trees = []
    seen = set()
    for root in atoms:
        tree: dict[int, int | None] = {}
        waiting: list[tuple[int, int | None]] = [(root, None)]
        while waiting:
            number, parent = waiting.pop()
            if number in seen:
                continue
            seen.add(number)
            tree[number] = parent
            for neighbour in reversed(atoms[number].bonds):
                waiting.append((neighbour, number))
        if tree:
            trees.append(tree)
    return trees


def _write_tree(atoms: Atoms, tree: dict[int, int | None]) -> str:
    last_children = {parent: number for number, parent in tree.items()}
    open_rings: dict[frozenset[int], int] = {}
    open_branches = 0
    smiles = ""
    for number, parent in tree.items():
        atom = atoms[number]
        if parent is not None:
            if last_children[parent] != number:
                smiles += "("
                open_branches += 1
            smiles += _BOND_SIGNS[atom.bonds[parent]]
        smiles += _write_atom(atom)
        for neighbour, order in atom.bonds.items():
            if neighbour != parent and tree[neighbour] != number:
                smiles += _BOND_SIGNS[order]
                smiles += _write_ring_number(frozenset((number, neighbour)), open_rings)
        if number not in last_children and open_branches:
            smiles += ")"
            open_branches -= 1
    return smiles


def _write_ring_number(bond: frozenset[int], open_rings: dict[frozenset[int], int]) -> str:
    """Return the number that opens or closes a ring at this bond, and keep `open_rings` true."""
    if bond in open_rings:
        number = open_rings.pop(bond)
    else:
        free = set(range(1, _MOST_OPEN_RINGS + 1)) - set(open_rings.values())
        if not free:
            raise BadMolfile("it has too many rings")
        number = min(free)
        open_rings[bond] = number
    if number > 9:
        return f"%{number}"
    return str(number)


def _write_atom(atom: Atom) -> str:
    is_plain = not (atom.charge or atom.radical or atom.mass or atom.valence)
    if is_plain and atom.symbol in _NEEDS_NO_BRACKETS:
        return atom.symbol
    text = _ISOTOPES.get(atom.symbol) or f"{atom.mass or ''}{atom.symbol}"
    if hydrogens := atom.count_hydrogens():
        text += f"H{hydrogens}"
    if atom.charge:
        text += f"{atom.charge:+}"
    return f"[{text}]"
