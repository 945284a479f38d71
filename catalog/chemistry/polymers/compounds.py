"""Splits a simple compound into a basic structure and substituents (the paper's Appendix A).

Each fragment has a U.D. connector, a two-digit role that gives its level in the compound.
"""

import re
from dataclasses import replace

from catalog.chemistry.polymers import chains, groups
from catalog.chemistry.polymers.groups import Group
from catalog.chemistry.polymers.spelling import strip_brackets
from catalog.chemistry.polymers.terms import Fragment, UnreadableName
from catalog.chemistry.polymers.word_lists import WordLists

ParsedCompound = tuple[str, list[Group]]  # The basic structure, and the groups on it.

# Highest first, in the order of precedence of Chemical Abstracts.
_BENZENES = {
    "Benzoic acid": "Carboxy",
    "Benzenesulfonic acid": "Sulfo",
    "Benzaldehyde": "Formyl",
    "Benzonitrile": "Cyano",
    "Phenol": "Hydroxy",
    "Aniline": "Amino",
    "Toluene": "Methyl",
}
# Parents with so few places that the number in 4-aminophenylacetic acid must be the phenyl's.
_SMALL_PARENTS = ("Acetic acid", "Acetamide", "Acetonitrile", "Acetaldehyde", "Methane", "Methanol")
_UNNUMBERED_PARENTS = ("Formamide", "Urea", "Thiourea", "Hydrazine", "Silane")
# The numbered positions of those parents, where they are not 1 and 2.
_POSITIONS = {"Methane": "1", "Methanol": "1", "Silane": "1", "Urea": "13", "Thiourea": "13"}
_AMINES = {1: "Amine P", 2: "Amine S", 3: "Amine T"}  # Primary, secondary and tertiary.
# The locant that puts a group on the function of these structures, and not on the ring.
_FUNCTION_LOCANTS = {"Aniline": "n", "Toluene": "alpha"}
_HALOGENS = {"fluoride": "Fluoro", "chloride": "Chloro", "bromide": "Bromo", "iodide": "Iodo"}
_FUNCTION = re.compile(
    r"(.+?)(amine|ketone|ether|sulfone|sulfoxide|disulfide|sulfide|peroxide"
    rf"|ammonium(?:salt|hydroxide|{'|'.join(_HALOGENS)})?)"
)
_BRIDGES = {
    "methylene": Group("Methylene"),
    "isopropylidene": Group("Methylene", (Group("Methyl"),)),
    "dimethylmethylene": Group("Methylene", (Group("Methyl"),)),
    "1-methylethylidene": Group("Methylene", (Group("Methyl"),)),
    "propane2,2-diyl": Group("Methylene", (Group("Methyl"),)),
    "ethylidene": Group("Methylene", (Group("Methyl"),)),
    "ethylene": Group("Ethylene"),
    "oxy": Group("Oxy"),
    "thio": Group("Thio"),
    "sulfonyl": Group("Sulfonyl"),
}
_DEEPEST_LEVEL = 8  # The connector 89.


def find_compound_fragments(name: str, lists: WordLists) -> list[Fragment] | None:
    """Return the fragments of a compound, level by level. The name is given as a match key."""
    name = re.sub(r"an(\d+-)ol$", "anol", name)
    bridged = _parse_bridged(name, lists)
    compound = (
        bridged
        or _parse_substituted_structure(name, lists)
        or _parse_radicals_on_function(name, lists)
        or _parse_halide(name)
    )
    if not compound:
        return None

    base, level = _apply_benzene_precedence(*compound)
    fragments = [Fragment(base, "11" if level else "10")]
    depth = 1
    while level:
        if depth > _DEEPEST_LEVEL:
            raise UnreadableName("its groups are nested deeper than the connectors go")
        next_level = []
        for group in level:
            term = f"N-{group.stem}" if group.is_on_nitrogen else group.stem
            fragments.append(Fragment(term, f"{depth}{depth + 1}"))
            next_level += _list_substituents(group)
        level = next_level
        depth += 1

    fragments = list(dict.fromkeys(fragments))
    if bridged:
        fragments.append(Fragment("Bis"))
    return fragments


def _list_substituents(group: Group) -> list[Group]:
    if group.stem == "Amino":
        return list(group.on_it)
    return [groups.drop_normal_prefix(substituent) for substituent in group.on_it]


def _parse_substituted_structure(name: str, lists: WordLists) -> ParsedCompound | None:
    """Parse a basic structure with any prefixes before it: 4-chlorophenol."""
    if species := lists.find("basic_structures", name):
        return species.base, list(groups.get_listed_groups(species))
    for cut in range(len(name)):
        ending = name[cut:]
        parent = lists.parents["basic_structures"].get(ending) or chains.parse_basic_structure(
            ending
        )
        if not parent:
            continue
        substituents = _parse_substituents(name[:cut], parent.base, lists)
        if substituents is not None:
            return parent.base, [*substituents, *groups.get_listed_groups(parent)]
    return None


def _parse_substituents(text: str, base: str, lists: WordLists) -> list[Group] | None:
    """Parse the prefixes before a basic structure. Return None if they do not fit it."""
    # The parent's own locant, as in 2-naphthol, has no fragment.
    text = re.sub(rf"(?<![\d,]){groups.LOCANTS.pattern}$", "", text)
    substituents = groups.parse_prefixes(text, lists, has_no_places=base in _UNNUMBERED_PARENTS)
    if substituents is None and base in _SMALL_PARENTS and re.search(r"[\domp]-[a-z]+yl$", text):
        substituents = groups.parse_prefixes(text, lists, has_no_places=True)
    if substituents is None or not _has_positions_for(base, substituents):
        return None
    if base == "Formamide":
        return [replace(group, locants=("n",)) for group in substituents]
    has_nitrogen = re.search("amide|ine$|ole$|urea|idone|lactam", base.lower())
    if has_nitrogen:
        return substituents
    return [groups.drop_normal_prefix(group) for group in substituents]


def _has_positions_for(base: str, substituents: list[Group]) -> bool:
    """Return whether the parent has every position that the substituents name.

    It has not in 4-chlorodiphenylmethane, whose number belongs to one of the phenyls.
    """
    if base not in _SMALL_PARENTS + _UNNUMBERED_PARENTS:
        return True
    positions = {"n", "n'", "alpha", *_POSITIONS.get(base, "12")}
    return all(positions.issuperset(group.locants) for group in substituents)


def _parse_radicals_on_function(name: str, lists: WordLists) -> ParsedCompound | None:
    """Parse radicals on a function that is itself the basic structure: butyl methyl ketone."""
    match = _FUNCTION.fullmatch(name)
    if not match:
        return None
    prefixes, function = match.groups()
    radicals = groups.parse_prefixes(prefixes, lists, has_no_places=True)
    if not radicals or not all(group.is_radical for group in radicals):
        return None
    for group in radicals[:-1]:
        if not groups.has_no_number(group) and group.stem != "Naphthyl":
            return None  # As in 4-methyldiphenylamine, it is on another, and which is not said.
    has_acyl = any(re.search("Acetyl|oyl|Formyl|carbonyl", group.stem) for group in radicals)
    if has_acyl and function != "peroxide":
        return None  # An amide or an ester, under another name.

    base = _get_function_term(function, radicals)
    if not base:
        return None
    return base, [replace(group, locants=()) for group in radicals]


def _get_function_term(function: str, radicals: list[Group]) -> str | None:
    """Return the function's term, or None if it cannot take this number of radicals."""
    count = sum(group.count for group in radicals)
    if function == "amine":
        return _AMINES.get(count)
    if function.startswith("ammonium"):
        return "Ammonium salt" if count <= 4 else None
    # One radical stands for two alike: ethyl ether.
    is_symmetrical = count == 1 and function != "ketone" and not radicals[0].on_it
    if count == 2 or is_symmetrical:
        return function.capitalize()
    return None


def _parse_halide(name: str) -> ParsedCompound | None:
    """Parse a name such as ethyl bromide, which is fragmented as bromoethane."""
    match = re.fullmatch(rf"(?:n-)?({chains.STEM_PATTERN}|benz)yl({'|'.join(_HALOGENS)})", name)
    if not match:
        return None
    stem, halide = match.groups()
    halogen = Group(_HALOGENS[halide])
    if stem == "benz":
        return "Benzene", [Group("Methyl", (halogen,))]
    return f"{stem}ane".capitalize(), [halogen]


def _parse_bridged(name: str, lists: WordLists) -> ParsedCompound | None:
    """Parse two like structures on a bridge: 4,4'-isopropylidenediphenol."""
    if re.fullmatch(r"bisphenola|2,2-bis\([4p]-hydroxyphenyl\)propane", name):
        name = "isopropylidenediphenol"
    if "'" in name:
        name = re.sub(rf"^{groups.LOCANTS.pattern}", "", name)
    for multiplier in re.finditer("bis|di", name):
        bridge = _BRIDGES.get(strip_brackets(name[: multiplier.start()]))
        if not bridge:
            continue
        half = _parse_substituted_structure(strip_brackets(name[multiplier.end() :]), lists)
        if half:
            base, substituents = half
            return base, [bridge, *substituents]
    return None


def _apply_benzene_precedence(base: str, substituents: list[Group]) -> ParsedCompound:
    """Name a benzene derivative after its highest function, however the name was put."""
    if base in _BENZENES:
        substituents = _list_groups_on_ring(base, substituents)
    elif base != "Benzene":
        return base, substituents
    for structure, function in _BENZENES.items():
        for index, group in enumerate(substituents):
            # A toluene substituted on its methyl is fragmented; an N-substituted aniline is not.
            if group.stem == function and (function == "Amino" or not group.on_it):
                repeats = [replace(group, count=1)] * (group.count - 1)
                before = substituents[:index]
                after = substituents[index + 1 :]
                return structure, [*before, *group.on_it, *repeats, *after]
    return "Benzene", substituents


def _list_groups_on_ring(base: str, substituents: list[Group]) -> list[Group]:
    """Return all the groups on a benzene derivative's ring, its own function first."""
    on_function = []
    on_ring = []
    for group in substituents:
        if group.locants and group.locants[0] == _FUNCTION_LOCANTS.get(base):
            on_function.append(group)
        else:
            on_ring.append(group)
    return [Group(_BENZENES[base], tuple(on_function)), *on_ring]
