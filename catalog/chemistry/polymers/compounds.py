"""Splits a simple compound into a basic structure and substituents (the paper's Appendix A).

Each fragment has a U.D. connector, a two-digit role that gives its level in the compound. The
fragments are taken from the compound's skeleton, so they do not depend on how it was named.
"""

import re
from dataclasses import replace

from catalog.chemistry.polymers import chains, groups
from catalog.chemistry.polymers.groups import Group
from catalog.chemistry.polymers.precedence import AMINES, choose_basic_structure
from catalog.chemistry.polymers.skeletons import (
    LINK_STRUCTURES,
    Unit,
    build_bridged_skeleton,
    build_skeleton,
)
from catalog.chemistry.polymers.spelling import STEREO, strip_brackets
from catalog.chemistry.polymers.terms import Fragment, UnreadableName
from catalog.chemistry.polymers.word_lists import WordLists

ParsedCompound = tuple[str, list[Group]]  # The basic structure, and the groups on it.

# Parents with so few places that the number in 4-aminophenylacetic acid must be the phenyl's.
_SMALL_PARENTS = ("Acetic acid", "Acetamide", "Acetonitrile", "Acetaldehyde", "Methane", "Methanol")
_UNNUMBERED_PARENTS = ("Formamide", "Urea", "Thiourea", "Hydrazine", "Silane")
# The numbered positions of those parents, where they are not 1 and 2.
_POSITIONS = {"Methane": "1", "Methanol": "1", "Silane": "1", "Urea": "13", "Thiourea": "13"}
_HALOGENS = {"fluoride": "Fluoro", "chloride": "Chloro", "bromide": "Bromo", "iodide": "Iodo"}
_FUNCTION = re.compile(
    r"(.+?)(amine|ketone|ether|sulfone|sulfoxide|disulfide|sulfide|peroxide"
    rf"|ammonium(?:salt|hydroxide|{'|'.join(_HALOGENS)})?)"
)
_BRIDGES = {
    "methylene": Group("Methylene"),
    "isopropylidene": Group("Methylene", (Group("Methyl", count=2),)),
    "dimethylmethylene": Group("Methylene", (Group("Methyl", count=2),)),
    "1-methylethylidene": Group("Methylene", (Group("Methyl", count=2),)),
    "propane2,2-diyl": Group("Methylene", (Group("Methyl", count=2),)),
    "ethylidene": Group("Methylene", (Group("Methyl"),)),
    "ethylene": Group("Ethylene"),
    "1,2-ethanediyl": Group("Ethylene"),
    "oxy": Group("Oxy"),
    "thio": Group("Thio"),
    "dithio": Group("Dithio"),
    "sulfinyl": Group("Sulfinyl"),
    "sulfonyl": Group("Sulfonyl"),
}
_GROUP_BY_SUFFIX = {"ol": "Hydroxy", "one": "Oxo", "amine": "Amino", "thiol": "Mercapto"}
_CHAIN_WITH_SUFFIX = re.compile(
    rf"(?:(\d+)-)?({chains.STEM_PATTERN})ane?(?:(\d+)-)?({'|'.join(_GROUP_BY_SUFFIX)})"
)
_DEEPEST_LEVEL = 8  # The connector 89.


def find_compound_fragments(name: str, lists: WordLists) -> list[Fragment] | None:
    """Return the fragments of a compound, level by level. The name is given as a match key."""
    units = _parse_skeleton(STEREO.sub("", name), lists)
    if not units:
        return None

    structure = choose_basic_structure(units)
    base, level = structure.term, structure.substituents
    fragments = [Fragment(base, "11" if level else "10")]
    depth = 1
    while level:
        if depth > _DEEPEST_LEVEL:
            raise UnreadableName("its groups are nested deeper than the connectors go")
        next_level: list[Group] = []
        for group in level:
            term = f"N-{group.stem}" if group.is_on_nitrogen else group.stem
            fragments.append(Fragment(term, f"{depth}{depth + 1}"))
            next_level += group.on_it
        level = next_level
        depth += 1

    fragments = list(dict.fromkeys(fragments))
    if structure.is_doubled:
        fragments.append(Fragment("Bis"))
    return fragments


def _parse_skeleton(name: str, lists: WordLists) -> list[Unit] | None:
    if units := _parse_bridged(name, lists):
        return units
    compound = (
        _parse_substituted_structure(name, lists)
        or _parse_radicals_on_function(name, lists)
        or _parse_halide(name)
    )
    if not compound:
        return None
    return build_skeleton(*compound)


def _parse_substituted_structure(name: str, lists: WordLists) -> ParsedCompound | None:
    """Parse a basic structure with any prefixes before it: 4-chlorophenol."""
    if species := lists.find("basic_structures", name):
        return species.base, list(groups.get_listed_groups(species))
    if re.search(r"(thio|mercapto)[a-z]+amide$", name):
        return None  # The sulfur may be the amide's own: N-phenylthioacetamide.
    for cut in range(len(name)):
        ending = name[cut:]
        if compound := _parse_chain_with_suffix(name[:cut], ending, lists):
            return compound
        parent = lists.parents["basic_structures"].get(ending) or chains.parse_basic_structure(
            ending
        )
        if not parent:
            continue
        substituents = _parse_substituents(name[:cut], parent.base, lists)
        if substituents is None:
            continue
        if parent.groups and any("alpha" in group.locants for group in substituents):
            return None  # It may be on the listed group, as in alpha-chloroxylene.
        if "Amino" in parent.groups and "n-" in name[:cut]:
            return None  # It is on the listed group, as in N-methylanthranilic acid.
        return parent.base, [*substituents, *groups.get_listed_groups(parent)]
    return None


def _parse_chain_with_suffix(prefixes: str, ending: str, lists: WordLists) -> ParsedCompound | None:
    """Parse a chain whose function has a locant: 2-propanol, butan-2-one, ethanamine."""
    match = _CHAIN_WITH_SUFFIX.fullmatch(ending)
    if not match or (match[1] and match[3]):
        return None
    locant = match[1] or match[3]
    if not locant and match[4] in ("ol", "one"):
        return None
    substituents = groups.parse_prefixes(prefixes, lists)
    if substituents is None:
        return None
    on_nitrogen = []
    if match[4] == "amine":
        on_nitrogen = [group for group in substituents if group.is_on_nitrogen]
    function = Group(_GROUP_BY_SUFFIX[match[4]], tuple(on_nitrogen), locants=(locant or "1",))
    on_chain = [group for group in substituents if group not in on_nitrogen]
    return f"{match[2]}ane".capitalize(), [function, *on_chain]


def _parse_substituents(text: str, base: str, lists: WordLists) -> list[Group] | None:
    """Parse the prefixes before a basic structure. Return None if they do not fit it."""
    # The parent's own locant, as in 2-naphthol, has no fragment.
    text = re.sub(rf"(?<![\d,]){groups.LOCANTS.pattern}$", "", text)
    if base == "Silane":
        return groups.parse_silane_prefixes(text, lists)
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
    for group in radicals:
        is_bound_at_end = group.is_on_nitrogen or group.locants in ((), ("1",))
        if chains.get_alkyl_length(group.stem) and not is_bound_at_end:
            return None  # As in 2-butylamine.
    has_acyl = any(re.search("Acetyl|oyl|Formyl|carbonyl", group.stem) for group in radicals)
    if has_acyl and function != "peroxide":
        return None  # An amide or an ester, under another name.

    base = _get_function_term(function, radicals)
    if not base:
        return None
    radicals = [replace(group, locants=()) for group in radicals]
    if base in LINK_STRUCTURES and len(radicals) == 1:
        radicals = [replace(radicals[0], count=2)]
    return base, radicals


def _get_function_term(function: str, radicals: list[Group]) -> str | None:
    """Return the function's term, or None if it cannot take this number of radicals."""
    count = sum(group.count for group in radicals)
    if function == "amine":
        return AMINES.get(count)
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


def _parse_bridged(name: str, lists: WordLists) -> list[Unit] | None:
    """Parse two like structures on a bridge: 4,4'-isopropylidenediphenol."""
    if name == "bisphenola":
        name = "isopropylidenediphenol"
    locant = ""
    if "'" in name and (match := groups.LOCANTS.match(name)):
        locant = match[1].split(",")[0]
        name = name[match.end() :]
    for multiplier in re.finditer("bis|di", name):
        bridge = _BRIDGES.get(strip_brackets(name[: multiplier.start()]))
        if not bridge:
            continue
        half = _parse_substituted_structure(strip_brackets(name[multiplier.end() :]), lists)
        if half and (locant or not half[0].endswith("amide")):
            return build_bridged_skeleton(*half, bridge, locant)
    return None
