"""Sets of elements by which an index is chosen or permuted, by their symbols."""

import re

from catalog.chemistry.elements import ELEMENTS
from catalog.chemistry.formulas import SYMBOLS
from catalog.errors import Refusal

ALL_ELEMENTS = frozenset(SYMBOLS)
# Allen 1979: all but nine. Deuterium counts as an element, and a rare one.
RARER_ELEMENTS = ALL_ELEMENTS - {"C", "H", "N", "O", "S", "P", "Cl", "Br", "I"}
# Groups 3 to 12, with the lanthanides and actinides.
TRANSITION_METALS = frozenset(
    each.symbol
    for first, last in ((21, 30), (39, 48), (57, 80), (89, 112))
    for each in ELEMENTS[first - 1 : last]
)
_NOT_METALS = "H D T He B C N O F Ne Si P S Cl Ar As Se Br Kr Te I Xe At Rn Ts Og"
METALS = ALL_ELEMENTS.difference(_NOT_METALS.split())

_BY_SPELLING = {word.lower(): symbol for symbol, name in SYMBOLS.items() for word in (symbol, name)}


def read_elements(text: str) -> frozenset[str]:
    """From symbols or names in any case, such as `Pt, ru cobalt`."""
    typed = re.findall(r"[^\s,;]+", text)
    for word in typed:
        if word.lower() not in _BY_SPELLING:
            raise Refusal(f"“{word}” is not an element. Give symbols such as Pt, Ru.")
    return frozenset(_BY_SPELLING[word.lower()] for word in typed)
