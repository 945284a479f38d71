"""Expands abbreviations such as Ph and THF, and tells Ac, Pr and Ts from the elements."""

import re
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from catalog.chemistry.elements import NON_METALS
from catalog.chemistry.formulas.draft import Draft
from catalog.chemistry.formulas.spelling import SYMBOLS


class _Abbreviation(NamedTuple):
    atoms: str
    meaning: str


def _read_table() -> dict[str, _Abbreviation]:
    table = {}
    for line in Path(__file__).with_suffix(".tsv").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            short, atoms, meaning = line.split("\t")
            table[short] = _Abbreviation(atoms, meaning)
    return table


_TABLE = _read_table()
_ACETATE = _Abbreviation("C2H3O2", "acetate")
_TRIFLUOROACETATE = _Abbreviation("C2F3O2", "trifluoroacetate")
_SHORTS = "|".join(sorted(_TABLE, key=len, reverse=True))
# The isomer is told by i-Pr, iPr, Pr-i or Pr^i; it changes no count.
_ISOMER = r"(?:iso|sec|tert|[nistc])"
_ABBREVIATION = re.compile(
    rf"(?P<isomer>(?:-?{_ISOMER}-?)(?=Pr|Bu|Hex|Oct)|[omp]-?(?=[Tt]ol|Ts))?"
    rf"(?P<short>{_SHORTS})(?P<suffix>(?:(?<=Pr)|(?<=Bu))[-^]?[nist])?(?![a-z])"
    r"(?:_?(?P<count>[0-9]+(?:\.[0-9]+)?))?"
)
_ATOM = re.compile(r"([A-Z][a-z]?)([0-9]*)")
_PROPYL_AFTER = re.compile(
    r"(?:OH|SH|CN|CHO|COOH|CO2H|NH2|NO2|Li|Mg(?:Cl|Br|I)|Cl|Br|I)(?![A-Za-z0-9_])"
    r"|_?[234]N(?![a-z0-9_])|_?2O$|O(?:Me|Et|Ac|Ph|Na|K)"
)
_PROPYL_BEFORE = re.compile(r"(?:[A-Za-z0-9]\([ONSP]?|(?:^|H)[NP](?=Pr_?[234]))Pr")
_ACTINIUM_AFTER = re.compile(
    r"_?2(?:[OS]_?3|\()|(?:F|Cl|Br|I|H)_?[23]|\(.*\)_?3|PO_?4|O(?:F|Cl|Br|I)$|\^?[0-9]?\+"
)
# These could be something else, so the reading is always told.
_OTHER_MEANINGS = {
    "Bz": "benzyl",
    "COD": "C, O and D",
    "BOB": "B, O and B",
    "FSI": "F, S and I",
    "TPP": "triphenylphosphine",
    "EDTA": "the acid",
    "edta": "the acid",
    "Py": "pyridyl",
}
# The abbreviations of polymers that also spell elements.
_POLYMER = re.compile(r"(?:Na|Li)?(?:PVC|PV[BFKP]|PSS|PSU|PBS|PBI|PIB|PP[OSV]?|P[CSU]|S[BI]S|HIPS)")
_ANY_METAL = re.compile(r"_?[0-9.]*(?:[OF]_?[2-9]|PO_?4|SO_?4|Cl_?[2-9])")


def expand_abbreviations(draft: Draft) -> None:
    """Replace each abbreviation with its atoms, whose counts are marked as subscripts."""
    text = draft.text
    if _POLYMER.fullmatch(text):
        draft.add_doubt(f"“{text}” is read as elements. For the polymer, type its repeat unit.")
    expanded = ""
    position = 0
    while match := _ABBREVIATION.search(text, position):
        abbreviation = _choose_meaning(match, draft)
        if abbreviation is None:
            expanded += text[position : match.start() + 1]
            position = match.start() + 1
            continue
        expanded += text[position : match.start()]
        expanded += _write_atoms(abbreviation.atoms, Decimal(match["count"] or 1))
        position = match.end()
    draft.text = expanded + text[position:]


def _write_atoms(atoms: str, multiplier: Decimal) -> str:
    written = ""
    for symbol, digits in _ATOM.findall(atoms):
        written += f"{symbol}_{int(digits or 1) * multiplier:f}"
    return written


def _choose_meaning(match: re.Match[str], draft: Draft) -> _Abbreviation | None:
    """Return what the letters stand for here, or None if they belong to elements."""
    short = match["short"]
    before = match.string[: match.start()]
    after = match.string[match.end("short") :]
    if match[0][0].islower() and before[-1:].isalpha() and not _is_divisible(match, draft):
        return None
    abbreviation = _TABLE[short]
    if short in SYMBOLS:
        if not match["isomer"] and not match["suffix"] and _is_element(match, draft):
            return None
        if short == "Ac" and _is_salt(before, after) and not before.endswith(("O", "N", "NH")):
            abbreviation = _ACETATE
        element = SYMBOLS[short].lower()
        draft.add_doubt(f"“{short}” is read as {abbreviation.meaning}, not {element}.")
    elif short == "TFA" and before and not re.search(r"[·,] ?[0-9.]*$", before):
        abbreviation = _TRIFLUOROACETATE
        draft.add_doubt("“TFA” is read as trifluoroacetate, not the acid.")
    elif short in _OTHER_MEANINGS:
        other = _OTHER_MEANINGS[short]
        draft.add_doubt(f"“{short}” is read as {abbreviation.meaning}, not as {other}.")
    elif short == "Me" and _ANY_METAL.match(after):
        draft.add_doubt("“Me” is read as methyl, not as any metal.")
    return abbreviation


def _is_divisible(match: re.Match[str], draft: Draft) -> bool:
    """Return whether a small letter after another begins the abbreviation: O|iPr, but Sn|Bu3."""
    before = match.string[: match.start()]
    pair = before[-1] + match[0][0]
    if before[-1].islower() and (before[-2:] in SYMBOLS or before[-2:] in _TABLE):
        return True
    if pair not in SYMBOLS:
        return before[-1].isupper()
    group = before[-1] + match[0]
    is_ligand = group.startswith(("PtBu", "OsBu"))
    is_amide = group.startswith("NiPr") and before.endswith(("(N", "LiN", "HN", "EtN"))
    if is_ligand or is_amide:
        draft.add_doubt(f"“{pair}” is read as {pair[0]} and an isomer’s letter, not as {pair}.")
    return is_ligand or is_amide


def _is_salt(before: str, after: str) -> bool:
    """Return whether Ac follows a cation and ends the residue, as in `NaAc` and `Zn(Ac)2`."""
    cation = re.search(r"([A-Z][a-z]?)(?:_?[0-9])?\(?$", before)
    if not cation or not re.match(r"\)?_?[0-9]?(?:$|[·,])", after):
        return False
    is_metal = cation[1] in SYMBOLS and cation[1] not in NON_METALS
    return is_metal or before in ("H", "NH4", "NH_4")


def _is_element(match: re.Match[str], draft: Draft) -> bool:
    """Return whether Ac, Pr or Ts means actinium, praseodymium or tennessine here."""
    short = match["short"]
    before = match.string[: match.start()]
    after = match.string[match.end("short") :]
    stands_apart = not re.search(r"(?:[A-Z][a-z]*|[)\]])_?[0-9.]*\(?$", before) and not re.match(
        r"[A-Za-z(\[]", match.string[match.end() :]
    )
    if stands_apart:  # As in a spaced formula.
        return True
    if short == "Ts":
        return False
    if short == "Ac":
        is_actinium = not before and bool(_ACTINIUM_AFTER.match(after))
        if is_actinium:
            draft.add_doubt("“Ac” is read as actinium, not acetyl.")
        return is_actinium
    if _PROPYL_BEFORE.search(before + short + after[:2]) and re.match(r"_?[234]|\)", after):
        return before.endswith("(") and not after.startswith(")")  # It shares a site.
    if before in ("", "(", "[", "Et") and _PROPYL_AFTER.match(after):
        return False
    if before[-2:] in _TABLE and before[-2:] != "Cp":
        return False
    if "H" in before and re.search(r"(?:OO|CO_?2|Si|Sn|NH)$", before):
        draft.add_doubt("“Pr” is read as praseodymium. For propyl, write nPr or iPr.")
    return True
