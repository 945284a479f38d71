"""Whether the digits before a sign count atoms, as in `O2+`, or are the charge, as in `Fe3+`."""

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
_HIGHEST_CHARGE = {
    symbol: charge
    for charge, symbols in _METALS_BY_HIGHEST_CHARGE.items()
    for symbol in symbols.split()
}


def split_count_and_charge(
    earlier: Mapping[str, Decimal], symbol: str, digits: str, sign: str
) -> tuple[str, str]:
    """Divides the digits between the last symbol of a residue and its sign."""
    if not digits.isdigit():
        return digits, ""
    if not earlier and sign == "+" and int(digits) <= _HIGHEST_CHARGE.get(symbol, 1):
        return "", digits
    # SO42- has lost its typesetting: so few atoms cannot hold forty-two of oxygen.
    is_small = 0 < sum(earlier.values()) <= 4
    if is_small and len(digits) == 2 and digits[0] > "1" and digits[1] in "234":
        return (digits[0], digits[1]) if symbol != "C" else (digits, "")
    return digits, ""
