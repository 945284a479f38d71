"""Takes out what labels a formula and adds no atom: phases, polytypes and oxidation states."""

import re

from catalog.chemistry.elements import ELEMENTS, NON_METALS
from catalog.chemistry.formulas.charges import get_highest_charge
from catalog.chemistry.formulas.draft import Draft
from catalog.chemistry.formulas.spelling import SYMBOLS

_GREEK = r"(?:[α-ωΔΛ]|alpha|beta|gamma|delta|epsilon|theta|kappa|lambda)['′\"]*"
_POLYTYPE = r"[0-9]{1,2}[HRCTM][a-d]?['′]?"
_STACKING = r"[OP]['′]?[23](?:/[OP][23])?(?=-(?:Na|Li|K))"  # Of a layered oxide.
_FORM = r"[aghrw]|nano|fcc|bcc|hcp|amorphous|cubic"
_CONFIGURATION = r"[DL]|DL|dl|rac|meso|fac|mer|\((?:[0-9]?[RSEZ],?)+\)|\([-+±]\)"
_LOCANTS = r"[0-9]['′]?(?:,[0-9]['′]?)+"
_LEADING_LABEL = re.compile(
    rf"(?:{_GREEK}|{_POLYTYPE}|{_STACKING}|{_FORM}|{_CONFIGURATION}|{_LOCANTS})-(?=[A-Z(\[])"
    r"|[α-ω]['′]* ?(?=[A-Z])"
    r"|[cmot]-(?=[A-Z][^H]*$)(?!Bu|Pr|Tol|Ts)"  # A crystal system; before a group it is a locant.
)
_STATE = r"aq|s|l|g|c|cr|am|liq|sln|ads|solid|liquid|gas|aqueous"
_TRAILING_LABEL = re.compile(
    rf" ?_?\((?:{_STATE}|{_GREEK}|{_POLYTYPE})\.?\)(?=$| ?[,·])"
    rf"| \((?!acac|bipy|phen|dpp|dmso|edta|tmeda|terpy|salen|hfac|dien)[a-z]{{4,}}[a-z ]*\)$"
    rf"|(?<=[A-Za-z0-9])-[0-9]{{1,2}}[HR]$"
)
_ISOTOPE = re.compile(r"\[([0-9]{1,3})([A-Z][a-z]?)\]|^([0-9]{2,3})([A-Z][a-z]?)(?=[^,·-]*$)")
_ATOMIC_NUMBERS = {element.symbol: element.number for element in ELEMENTS}
_STATES = {"0": 0, "I": 1, "II": 2, "III": 3, "IV": 4, "V": 5, "VI": 6, "VII": 7, "VIII": 8}
_ROMAN = "VIII|VII|III|II|IV|VI"
_OXIDATION_STATE = re.compile(
    rf"(?P<symbol>[A-Z][a-z]?)(?P<count>_?[0-9]*)"
    rf"(?: ?\([-+]?(?P<bracketed>{_ROMAN}|V|I|0)(?:[,/] ?(?:{_ROMAN}|V))*\)"
    rf"|\^(?P<raised>{_ROMAN}|V|I|0)\^?(?![a-z])|(?P<bare>{_ROMAN})(?![a-z]))"
)
_OFTEN_UNIVALENT = {"Cu", "Ag", "Au", "Hg", "Tl", "Li", "Na", "K", "Rb", "Cs"}


def remove_labels(draft: Draft) -> None:
    """Remove the marks of phase, polytype and isotope. Such a formula is printed as typed."""
    text = draft.text
    while label := _LEADING_LABEL.match(text):
        if re.match(f"{_POLYTYPE}-|{_STACKING}|D-", label.string):
            draft.add_doubt(f"“{label[0]}” is read as a label of the form, not as atoms.")
        text = text[label.end() :]
    text = _TRAILING_LABEL.sub("", text)
    text = _ISOTOPE.sub(lambda match: _remove_mass_number(match, draft), text)
    if text != draft.text:
        draft.keeps_spelling = True
        draft.text = text


def _remove_mass_number(match: re.Match[str], draft: Draft) -> str:
    mass = match[1] or match[3]
    symbol = match[2] or match[4]
    protons = _ATOMIC_NUMBERS.get(symbol, 0)
    if not 1.8 * protons <= int(mass) <= 2.6 * protons + 2 or not protons:
        return match[0]
    if match[3]:
        draft.add_doubt(f"“{mass}” is read as a mass number, not as a multiplier.")
    return symbol


def remove_oxidation_states(draft: Draft) -> None:
    """Remove the Roman numerals in `Fe(II)SO4` and `FeIIICl3`."""
    draft.text = _OXIDATION_STATE.sub(lambda match: _remove_state(match, draft), draft.text)


def _remove_state(match: re.Match[str], draft: Draft) -> str:
    symbol = match["symbol"]
    state = match["bracketed"] or match["raised"] or match["bare"]
    if symbol not in SYMBOLS or not _is_oxidation_state(match, state):
        if match["bracketed"] == "I" and symbol not in NON_METALS:
            draft.add_doubt("“(I)” is read as iodine, not as an oxidation state.")
        return match[0]
    if state != "0" and not match["raised"]:
        elements = " and ".join(SYMBOLS[letter].lower() for letter in dict.fromkeys(state))
        draft.add_doubt(f"“{state}” after {symbol} is read as an oxidation state, not {elements}.")
    return symbol + match["count"]


def _is_oxidation_state(match: re.Match[str], state: str) -> bool:
    symbol = match["symbol"]
    has_count = bool(re.match("_?[0-9]", match.string[match.end() :]))
    if match["raised"]:
        return True
    if match["bare"]:
        if symbol in NON_METALS or match["count"] or _STATES[state] > get_highest_charge(symbol):
            return False
        return "II" in state or not has_count
    if state == "I":
        return symbol in _OFTEN_UNIVALENT or (symbol not in NON_METALS and not has_count)
    if state == "V" and symbol not in NON_METALS and get_highest_charge(symbol) < 3:
        return False
    return symbol not in ("H", "O")
