"""CAS numbers, InChIKeys and SMILES: their spelling, and the checks that need no toolkit."""

import re
from collections import Counter

from catalog.chemistry.formulas import BadFormula, parse
from catalog.limits import LONGEST_SMILES
from catalog.words import normalize_spelling

_CAS_LABEL = re.compile(r"^CAS[ -]?(?:RN|No\.?|Nr\.?|number)?[ :#]*", re.I)
_CAS = re.compile(r"0*([1-9][0-9]{1,6})-([0-9]{2})-([0-9])")
_CAS_IN_ANY_SPELLING = re.compile(r"0*([1-9][0-9]{1,6}) ?-? ?([0-9]{2}) ?-? ?([0-9])")
_INCHIKEY_LABEL = re.compile(r"^InChI ?Key ?[=:] ?", re.I)
_INCHIKEY = re.compile(r"[A-Z]{14}-[A-Z]{8}[SN]A-[A-Z]")
_SMILES = re.compile(r"(?:\[[^\[\]\s]+\]|Cl|Br|[BCNOPSFIbcnops*0-9%()=#$:/\\.~<>-])+")
_BRACKETED_ATOM = re.compile(r"\[[0-9]*([A-Z][a-z]?|[bcnops]|se)@{0,2}(?:H[0-9]?)?[-+]*[0-9]?\]")
# Two elements, one with a count. A lower bar would take B12, CO and NO for formulas.
_TWO_SYMBOLS = re.compile(r"[A-Z].*[A-Z]")
_COUNT = re.compile(r"[A-Za-z)\]][0-9₀-₉]")


def normalize_cas(text: str) -> str:
    """Return a CAS number with plain hyphens and no padding. Other text is returned as it is."""
    plain = _CAS_LABEL.sub("", normalize_spelling(text)).strip("[] ")
    match = _CAS_IN_ANY_SPELLING.fullmatch(plain)
    if not match:
        return text.strip()
    number = "-".join(match.groups())
    if "-" not in plain and get_cas_error(number):  # Perhaps some other number.
        return text.strip()
    return number


def find_cas_numbers(text: str) -> list[str]:
    """Return the CAS numbers in a text that may list several, whatever their check digits."""
    numbers = []
    for match in re.finditer(rf"(?<![0-9]){_CAS.pattern}(?![0-9])", normalize_spelling(text)):
        numbers.append("-".join(match.groups()))
    return numbers


def get_cas_error(number: str) -> str:
    """Return what is wrong with a normalized CAS number, or "" if it is right or empty."""
    if not number:
        return ""
    match = _CAS.fullmatch(number)
    if not match:
        return f"“{number[:80]}” is not a CAS number, which is written like 64-17-5."
    total = 0
    for weight, digit in enumerate(reversed(match[1] + match[2]), start=1):
        total += weight * int(digit)
    if total % 10 != int(match[3]):
        return f"The CAS number {number} has a wrong check digit, so a digit is mistyped."
    return ""


def normalize_inchikey(text: str) -> str:
    """Return an InChIKey in capitals, with no label. Other text is returned as it is."""
    key = _INCHIKEY_LABEL.sub("", normalize_spelling(text)).upper()
    if _INCHIKEY.fullmatch(key):
        return key
    return text.strip()


def get_inchikey_error(key: str) -> str:
    """Return what is wrong with a normalized InChIKey, or "" if it is right or empty."""
    if not key or _INCHIKEY.fullmatch(key):
        return ""
    return f"“{key[:80]}” is not an InChIKey, which is written like LFQSCWFLJHTTHZ-UHFFFAOYSA-N."


def get_smiles_error(smiles: str) -> str:
    """Return why the text cannot be a SMILES, going by its signs alone, or "" if it can."""
    if not smiles:
        return ""
    if len(smiles) > LONGEST_SMILES:
        return f"A SMILES can have at most {LONGEST_SMILES:,} characters."
    notation, _, _ = smiles.partition(" |")  # Extensions stand between bars.
    if not _SMILES.fullmatch(notation) or notation.count("(") != notation.count(")"):
        return f"“{smiles[:80]}” is not a SMILES."
    return ""


def _keep_only_carbon(atom: re.Match[str]) -> str:
    return "[C]" if atom[1] in ("C", "c") else "[]"


def is_likely_smiles(text: str) -> bool:
    """Return whether the text is more likely the SMILES of a carbon compound than anything else."""
    if get_smiles_error(text) or not re.match(r"[A-Za-z\[]", text) or "*" in text:
        return False
    atoms = _BRACKETED_ATOM.sub(_keep_only_carbon, text)
    if re.search(r"\[[^\]]{2}", atoms):  # No atom, but perhaps a tag such as [tiab].
        return False
    atoms = re.sub("Cl|Br", "X", atoms)
    ring_numbers = Counter(re.findall("%[0-9]{2}|[0-9]", atoms))
    if any(count % 2 for count in ring_numbers.values()) or atoms.upper().count("C") < 2:
        return False
    if ring_numbers:
        return True
    if re.search("[a-z]", atoms):  # Aromatic atoms with no ring: a word such as cocoon.
        return False
    return bool(re.search(r"[(=#\[]|^CC.", atoms))


def recognise_identifier(typed: str) -> tuple[str, str] | None:
    """Return the query field and value of a CAS number, an InChIKey, a SMILES or a formula.

    A formula may also be the name of a gene or a virus (H1N1), so search for it as words too.
    """
    if "-" in normalize_spelling(typed) or _CAS_LABEL.match(typed):
        number = normalize_cas(typed)
        if _CAS.fullmatch(number):
            return "cas", number
    key = normalize_inchikey(typed)
    if _INCHIKEY.fullmatch(key):
        return "inchikey", key
    if is_likely_smiles(typed):
        return "smiles", typed
    if not _TWO_SYMBOLS.search(typed):
        return None
    try:
        formula = parse(typed)
    except BadFormula:
        return None
    if _COUNT.search(typed) or (len(formula.elements) > 1 and not typed.isupper()):
        return "formula", typed.strip()
    return None
