"""Decides whether a full stop is a decimal point (`Fe0.95O`) or divides residues (`CrCl3.6H2O`)."""

import re

from catalog.chemistry.elements import NON_METALS
from catalog.chemistry.formulas.draft import Draft

_FULL_STOP = re.compile(r"(_?[0-9]*)\.([0-9]*)")
_SYMBOL = re.compile("[A-Z][a-z]?")
_SOLVENT = (
    r"[HD]_?2 ?O|H2O2|NH3|H3N|HF|HCl|ClH|HBr|BrH|HI|THF|thf|DMF|dmf|DMSO|dmso|DME|dme|DCM|TFA|py"
    r"|MeOH|EtOH|MeCN|Et2O|AcOH|HOAc|CH2Cl2|CHCl3|CCl4|CS2"
)
_ADDUCT = re.compile(rf"(?:{_SOLVENT})(?![A-Za-z0-9])|[(\[](?:{_SOLVENT})[)\]](?![_0-9A-Z(])")
_SPACED_WATER = re.compile(r" [HD]2O\b")
_ORGANIC = re.compile(r"[(\[]?C[0-9]* ?H(?![a-z])|C[0-9]+(?:[DFN]|Cl|$)")
_EVIDENT_DECIMAL = re.compile(r"[A-Za-z)_][01]\.[0-9]|[A-Za-z)_][0-9]+\.[0-9]+$")
_LAST_GROUP = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_MOST_USUAL_SOLVENTS = 24  # The waters of an alum.
_ANIONS = {"O", "S", "F", "Cl", "Br", "I"}


def replace_dividing_stops(draft: Draft) -> None:
    """Replace each full stop that is no decimal point with `·`."""
    position = 0
    while stop := _FULL_STOP.search(draft.text, position):
        if _is_decimal_point(stop, draft):
            position = stop.end()
        else:
            position = stop.start(2)
            draft.text = f"{draft.text[: position - 1]}·{draft.text[position:]}"


def _is_decimal_point(stop: re.Match[str], draft: Draft) -> bool:
    whole = stop[1].lstrip("_")
    fraction = stop[2]
    before = re.split("[·,]", stop.string[: stop.start()])[-1]
    after = stop.string[stop.end() :]
    if not whole or not fraction or re.match("/[0-9]", after):
        return False
    is_count = before[-1:].isalpha() or before.endswith((")", "]", "}"))
    if re.match(r"\.[0-9]", after):  # One of two stops divides: CaSO4.0.5H2O, Fe0.9O1.1.2H2O.
        return is_count and _is_first_of_two_a_point(whole, fraction, before, after)
    if not is_count or whole == "0" or fraction.startswith("0"):
        return True
    if _ADDUCT.match(after) or (_SPACED_WATER.match(after) and " " not in before):
        could_be_decimal = whole == "1" or "." in before or int(fraction) > _MOST_USUAL_SOLVENTS
        if could_be_decimal:
            draft.add_doubt(f"The full stop in “{stop[0]}” is read as dividing two residues.")
        return False
    if whole == "1" or not re.match(r"[A-Z(\[]", after):
        return True
    return _weigh_readings(stop[0].lstrip("_"), before, re.split("[·,]", after)[0], draft)


def _is_first_of_two_a_point(whole: str, fraction: str, before: str, after: str) -> bool:
    if whole == "0" or re.match(r"\.[0-9]+\.[0-9]", after):
        return True
    if fraction == "0" or " " in before:  # A spaced formula may write a count of 1.
        return False
    return whole == "1" or ("." in before and len(fraction) > 1)


def _weigh_readings(number: str, before: str, after: str, draft: Draft) -> bool:
    """Return whether a stop between a count and more atoms is more likely a decimal point."""
    is_organic = bool(_ORGANIC.match(after))
    has_decimals = "." in before or _EVIDENT_DECIMAL.search(after)
    if has_decimals and (not is_organic or " " not in before + after):
        return True
    symbols_before = _SYMBOL.findall(before)
    symbols_after = _SYMBOL.findall(after.partition(".")[0])
    if not symbols_before:
        return True
    ends_like_a_compound = symbols_before[-1] in _ANIONS and len(symbols_before) > 1
    is_one_group = _LAST_GROUP.fullmatch(after)
    # One residue written without spaces or brackets names each element once.
    repeats = not set(symbols_before).isdisjoint(symbols_after)
    if after[0] in "([":
        divides = bool(is_one_group) and is_organic and (repeats or ends_like_a_compound)
        is_doubtful = divides or (bool(is_one_group) and ends_like_a_compound)
    else:
        begins_like_a_compound = len(symbols_after) > 1 and symbols_after[0] not in NON_METALS
        is_double_salt = ends_like_a_compound and begins_like_a_compound
        follows_group = before.endswith((")", "]")) and len(symbols_after) > 1
        can_be_whole = len(symbols_before) > 1 or symbols_before == ["C"]
        divides = can_be_whole and (is_organic or follows_group or (repeats and is_double_salt))
        divides = divides or (repeats and ends_like_a_compound and len(symbols_after) > 1)
        is_doubtful = divides or is_double_salt
    if is_doubtful:
        reading = "dividing two residues" if divides else "a decimal point"
        draft.add_doubt(f"The full stop in “{number}” is read as {reading}.")
    return not divides
