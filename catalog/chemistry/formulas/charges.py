"""Decides whether the digits before a sign count atoms (`O2+`) or are the charge (`Fe3+`)."""

from collections.abc import Mapping
from decimal import Decimal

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


def _get_highest_charge(symbol: str) -> int:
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
    if not earlier and sign == "+" and int(digits) <= _get_highest_charge(symbol):
        return "", digits
    # SO42- has lost its typesetting: so few atoms cannot hold forty-two of oxygen.
    is_small = 0 < sum(earlier.values()) <= 4
    if is_small and symbol != "C" and len(digits) == 2:
        count, charge = digits[0], digits[1]
        if count > "1" and charge in "234":
            return count, charge
    return digits, ""
