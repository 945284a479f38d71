"""Decides whether the digits before a sign count atoms (`O2+`) or are the charge (`Fe3+`)."""

from collections.abc import Mapping
from decimal import Decimal

from catalog.chemistry.elements import NON_METALS

# The highest usual oxidation states. Beyond them an ion is a cluster: Na3+ has three atoms.
_METALS_BY_HIGHEST_CHARGE = {
    2: "Be Mg Ca Sr Ba Ra Zn Cd Hg",
    3: "B Al Ga In Tl Sc Y La Pm Sm Eu Gd Ho Er Tm Yb Lu Ac Cu Ag Au Es Fm Md No Lr",
    4: "Si Ge Sn Pb Po Ti Zr Hf Co Ni Pd Ce Pr Nd Tb Dy Th Cm Bk Cf",
    5: "Sb Bi V Nb Ta Pa",
    6: "Cr Mo W Fe Rh Ir Pt U Am",
    7: "Mn Tc Re Np Pu",
    8: "Ru Os",
}


def get_highest_charge(symbol: str) -> int:
    for charge, symbols in _METALS_BY_HIGHEST_CHARGE.items():
        if symbol in symbols.split():
            return charge
    return 1


def split_count_and_charge(
    earlier: Mapping[str, Decimal], symbol: str, digits: str, sign: str
) -> tuple[str, str]:
    """Split the digits between a residue's last symbol and its sign into a count and a charge.

    `earlier` holds the atoms before that symbol. Either result may be empty.
    """
    if not digits.isdigit():
        return digits, ""
    if not earlier and sign == "+" and int(digits) <= get_highest_charge(symbol):
        return "", digits
    count, charge = digits[:-1], digits[-1]
    if symbol == "C" or count in ("", "1") or charge in "01":
        return digits, ""
    # SO42- has lost its typesetting: so few atoms cannot hold forty-two of oxygen.
    atoms = sum(earlier.values())
    is_too_many = int(digits) > 4 * atoms + 4
    if (atoms and is_too_many) or (digits == "22" and not atoms):
        return count, charge
    return digits, ""


def describe_doubt(
    earlier: Mapping[str, Decimal], symbol: str, count: str, charge: str, sign: str
) -> str:
    """Return which reading of the digits before a sign was taken, or "" if one alone is likely."""
    written = f"{symbol}{count}{charge}{sign}"
    if count and charge:
        return f"In “{written}”, {count} is read as a count and {charge}{sign} as the charge."
    has_metal = not earlier.keys() <= NON_METALS
    is_oxo_cation = sign == "+" and has_metal and len(earlier) <= 2 and symbol in ("O", "H")
    if count in ("2", "3", "4") and (not earlier or is_oxo_cation):
        return (
            f"In “{written}”, {count} is read as a count. If it is the charge, "
            "put a space before it."
        )
    return ""
