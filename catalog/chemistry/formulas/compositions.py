"""Reads compositions that are open or mixed: `Fe1-xO`, `(Mg,Fe)2SiO4` and `70Li2S-30P2S5`."""

import re

from catalog.chemistry.elements import NON_METALS
from catalog.chemistry.formulas.draft import Draft
from catalog.chemistry.formulas.spelling import SYMBOLS

_NUMBER = r"[0-9]+(?:\.[0-9]+)?(?:/[1-9][0-9]*)?"
_SYMBOL = re.compile(r"[A-Z][a-z]?")
_SYMBOLS = "|".join(sorted(SYMBOLS, key=len, reverse=True))
_LETTER = r"(?:delta|[xyzδε]|(?<=[-+±])[dw])"
_TERM = rf"(?:(?:{_NUMBER})?{_LETTER}(?:/[1-9])?)"
_SIGN = r"(?:[-+±]| [-+±] )"
_SUM = rf"(?:(?:{_NUMBER})?{_SIGN})?{_TERM}(?:{_SIGN}{_TERM})*(?:{_SIGN}{_NUMBER})?"
_COUNT = rf"_?(?:\({_SUM}\)(?:/[1-9])?|{_SUM}(?![a-z0-9]))"
_VARIABLE_ATOM = re.compile(rf"(Dy|(?!Dy)(?:{_SYMBOLS})){_COUNT}")
_VARIABLE_GROUP = re.compile(rf"(\([^()]*[A-Z][^()]*\)){_COUNT}")
_VARIABLE_MULTIPLIER = re.compile(rf"(^| ?[-+·,] ?)\({_SUM}\) ?(?=[A-Z(\[])")
_LAST_MULTIPLIER = re.compile(r"(.*[^ ]) ?[-+] ?([xyz][A-Z(\[])")
_HAS_VARIABLE = re.compile(r"[xδε]|[-+±][0-9.]*(?:[yzdw]|delta)(?![a-z])|[A-Za-z](?<![CPB])[yz]")
_OPEN_SUM = re.compile(rf"[0-9]{_SIGN}{_TERM}")
_CONDITION = re.compile(r",? ?\([^()]*[xyzδ] ?[=<>≤≥≈~][^()]*\)$|, ?[xyzδ] ?[=≈][ 0-9.,-]+$")
_HOMOLOGUES = re.compile(r"CnH_?\(?[0-9]?[nm](?:[-+][0-9])?\)?")
_OCCUPANT = rf"(?:(?:{_SYMBOLS}|□)(?:_?[0-9]+(?:\.[0-9]+)?)?){{1,3}}(?:\^?[0-9]?\+ ?)?"
_MIXED_SITE = re.compile(rf"[(\[]({_OCCUPANT}(?:, ?{_OCCUPANT})+)[)\]]")
_SITE_CHARGE = re.compile(r"\^?[0-9]?\+ ?")
_FRACTION = re.compile(r"(?<=[A-Za-z)_])([0-9]{1,6})/([1-9][0-9]*)(?![0-9.])")
_COMPONENT_SIGN = re.compile(
    r" ?[-:/] ?(?=[0-9.]*[xyz]? ?[A-Z(\[])| \+ (?=[0-9.]*[A-Z][a-z0-9A-Z])"
)
# The spaces in 0.5 SiS2-0.5 Li2S do not make it a spaced formula.
_SPACE_AFTER_SHARE = re.compile(r"((?:^|[-(\[]) ?[0-9.]+) (?=[A-Z(\[])")
_TERMINATIONS = re.compile(r"(?<=[CN])(_?[0-9.]*)T_?[xz](?![a-z])")  # Of an MXene: Ti3C2Tx.
_PERCENTAGE = re.compile(
    r"(?:^| ?[-+:/·] ?)[0-9]+(?:\.[0-9]+)? ?(?:(?:wt|mol|at|vol)\.? ?)?% ?(?=[A-Z(\[])"
)
_LOCANT = re.compile(r"(?:^|[(\[ ,·])(?:[0-9]|[a-zα-ω]+[0-9]?)$")


def remove_percentages(draft: Draft) -> None:
    """Read `Li3PS4-10 wt% ZnO` as a mixture whose shares are open, as they count no atoms."""
    text = _PERCENTAGE.sub("·x", draft.text)
    if text != draft.text:
        draft.is_variable = True
        draft.text = text.removeprefix("·")


def remove_variables(draft: Draft) -> None:
    """Remove counts such as `1-x`, and note the elements whose counts they leave open."""
    text = draft.text
    if _HOMOLOGUES.search(text):
        text = _HOMOLOGUES.sub("CxHy", text)
    if not _HAS_VARIABLE.search(text):
        return
    text = _CONDITION.sub("", text)
    if _TERMINATIONS.search(text):
        draft.add_doubt("“T” is read as the groups on an MXene’s surface, not tritium.")
        text = _TERMINATIONS.sub(r"\1", text)

    def remove_count(match: re.Match[str]) -> str:
        draft.variable_elements.update(_SYMBOL.findall(match[1]))
        return match[1]

    has_open_sum = _OPEN_SUM.search(text)
    if _VARIABLE_MULTIPLIER.match(text):  # The hyphen in (1-x)BaTiO3-xBiFeO3 is no minus sign.
        text = _LAST_MULTIPLIER.sub(r"\1·\2", text, count=1)
    text = _VARIABLE_MULTIPLIER.sub("·x", text).removeprefix("·")
    text = _VARIABLE_ATOM.sub(remove_count, text)
    if has_open_sum or draft.variable_elements:  # Otherwise (CH2)x is a polymer.
        text = _VARIABLE_GROUP.sub(remove_count, text)
    if text != draft.text:
        draft.is_variable = True
        draft.text = text


def join_mixed_sites(draft: Draft) -> None:
    """Read `(Mg,Fe)` as one group, of elements whose shares are open unless they are given."""

    def join_site(match: re.Match[str]) -> str:
        occupants = re.split(", ?", _SITE_CHARGE.sub("", match[1]))
        before = match.string[: match.start()]
        after = match.string[match.end() :]
        is_attached = re.search(r"[A-Za-z)][0-9._]*$", before) or re.match("[0-9._]*[A-Z(]", after)
        if not is_attached and not all(occupant in SYMBOLS for occupant in occupants):
            return match[0]
        if not all("." in occupant for occupant in occupants):
            draft.variable_elements.update(_SYMBOL.findall(match[1]))
            draft.is_variable = True
        draft.keeps_spelling = True
        return f"({''.join(occupants)})"

    text = _MIXED_SITE.sub(join_site, draft.text)
    if "□" in text:  # A vacancy.
        draft.keeps_spelling = True
        text = re.sub(r"□_?[0-9.]*", "", text)
    draft.text = text


def convert_fractions(draft: Draft) -> None:
    """Write the counts of `LiNi1/3Co1/3Mn1/3O2` as decimals."""

    def convert(match: re.Match[str]) -> str:
        return f"{int(match[1]) / int(match[2]):.4f}"

    draft.text = _FRACTION.sub(convert, draft.text)


def divide_components(draft: Draft) -> None:
    """Make residues of the parts of a glass, an alloy, a composite or a doped solid."""

    def divide(match: re.Match[str]) -> str:
        sign = match[0].strip()
        before = match.string[: match.start()]
        after = match.string[match.end() :]
        if not before or _LOCANT.search(before) or re.search(r"(?:^|[ ,·(])[0-9.]+$", before):
            return match[0]
        if sign == "-" and not _divides_at_hyphen(before, after):
            return match[0]
        if sign == "/" and before[-1].isdigit() and after[0].isdigit():  # A fraction.
            return match[0]
        if sign == "+" and " " in before:  # The charge of a spaced formula.
            return match[0]
        draft.add_doubt(f"“{sign}” is read as dividing the components of a mixture.")
        draft.keeps_spelling = True
        return "·"

    draft.text = _COMPONENT_SIGN.sub(divide, draft.text)


def _divides_at_hyphen(before: str, after: str) -> bool:
    """Return whether a hyphen is neither a bond (`CH3-OH`) nor a charge (`Cl-Na+`)."""
    before = _SPACE_AFTER_SHARE.sub(r"\1", before)
    if "+" in before + after or before.endswith(("^", "-")) or " " in before.strip():
        return False
    if re.match(r"[0-9.]+ ?[A-Z(\[]|[xyz]", after):
        return True
    symbols = set(_SYMBOL.findall(before + after))
    has_abbreviations = not symbols <= SYMBOLS.keys() or re.search("[-(][nist]$", before)
    if has_abbreviations or {"C", "H"} <= symbols:
        return False
    return not symbols <= NON_METALS
