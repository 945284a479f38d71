"""Sets of elements by which an index is chosen or permuted, by their symbols."""

import re

from catalog.chemistry.elements import ELEMENTS, NON_METALS
from catalog.chemistry.formulas import SYMBOLS
from catalog.errors import Refusal

ALL_ELEMENTS = frozenset(SYMBOLS)
# Allen 1979: all but nine. Deuterium counts as an element, and a rare one.
RARER_ELEMENTS = ALL_ELEMENTS - {"C", "H", "N", "O", "S", "P", "Cl", "Br", "I"}
# Groups 3 to 12, with the lanthanides and actinides.
_TRANSITION_NUMBERS = (*range(21, 31), *range(39, 49), *range(57, 81), *range(89, 113))
TRANSITION_METALS = frozenset(ELEMENTS[number - 1].symbol for number in _TRANSITION_NUMBERS)
METALS = ALL_ELEMENTS - NON_METALS

_SYMBOL_BY_SPELLING = {symbol.lower(): symbol for symbol in SYMBOLS}
_SYMBOL_BY_SPELLING |= {name.lower(): symbol for symbol, name in SYMBOLS.items()}


def read_elements(text: str) -> frozenset[str]:
    """Return the symbols for a list of symbols or names in any case, such as `Pt, ru cobalt`."""
    symbols = set()
    for word in re.findall(r"[^\s,;]+", text):
        symbol = _SYMBOL_BY_SPELLING.get(word.lower())
        if symbol is None:
            raise Refusal(f"“{word}” is not an element. Give symbols such as Pt, Ru.")
        symbols.add(symbol)
    return frozenset(symbols)
