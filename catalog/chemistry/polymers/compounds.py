"""Simple compounds as a basic structure and substituents, with U.D. connectors (Appendix A)."""

import re
from dataclasses import replace

from catalog.chemistry.polymers import chains, groups
from catalog.chemistry.polymers.groups import Group
from catalog.chemistry.polymers.spelling import strip_brackets
from catalog.chemistry.polymers.terms import Fragment, UnreadableName
from catalog.chemistry.polymers.word_lists import WordLists

ParsedCompound = tuple[str, list[Group]]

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
_SMALL = ("Acetic acid", "Acetamide", "Acetonitrile", "Acetaldehyde", "Methane", "Methanol")
_UNNUMBERED = ("Formamide", "Urea", "Thiourea", "Hydrazine", "Silane")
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
_DEEPEST = 8  # The connector 89.


def find_compound_fragments(name: str, lists: WordLists) -> list[Fragment] | None:
    """The fragments of a name in the spelling of `key`, level by level."""
    name = re.sub(r"an(\d+-)ol$", "anol", name)
    doubled = _doubled(name, lists)
    found = doubled or _on_structure(name, lists) or _on_function(name, lists)
    if not (found := found or _halide(name, lists)):
        return None
    base, level = _by_precedence(*found)
    result = [Fragment(base, "11" if level else "10")]
    depth = 1
    while level:
        if depth > _DEEPEST:
            raise UnreadableName("its groups are nested deeper than the connectors go")
        result += [
            Fragment("N-" * group.is_on_nitrogen + group.stem, f"{depth}{depth + 1}")
            for group in level
        ]
        level = [inner for group in level for inner in _inner(group)]
        depth += 1
    return [*dict.fromkeys(result), *([Fragment("Bis")] if doubled else [])]


def _inner(group: Group) -> list[Group]:
    return [one if group.stem == "Amino" else groups.drop_normal_prefix(one) for one in group.on_it]


def _on_structure(name: str, lists: WordLists) -> ParsedCompound | None:
    if whole := lists.find("basic_structures", name):
        return whole.base, list(groups.get_listed_groups(whole))
    for cut in range(len(name)):
        parent = lists.parents["basic_structures"].get(name[cut:]) or chains.parse_basic_structure(
            name[cut:]
        )
        if not parent:
            continue
        # The parent's own locant, as in 2-naphthol, has no fragment.
        before = re.sub(rf"(?<![\d,]){groups.LOCANTS.pattern}$", "", name[:cut])
        found = groups.parse_prefixes(before, lists, has_no_places=parent.base in _UNNUMBERED)
        if found is None and parent.base in _SMALL and re.search(r"[\domp]-[a-z]+yl$", before):
            found = groups.parse_prefixes(before, lists, has_no_places=True)
        if found is None or not _has_places(parent.base, found):
            continue
        if parent.base == "Formamide":
            found = [replace(group, locants=("n",)) for group in found]
        elif not re.search("amide|ine$|ole$|urea|idone|lactam", parent.base.lower()):
            found = [groups.drop_normal_prefix(group) for group in found]
        return parent.base, [*found, *groups.get_listed_groups(parent)]
    return None


def _has_places(base: str, found: list[Group]) -> bool:
    """False for 4-chlorodiphenylmethane, whose number belongs to one of the phenyls."""
    if base not in _SMALL + _UNNUMBERED:
        return True
    numbers = {"Methane": "1", "Methanol": "1", "Silane": "1", "Urea": "13", "Thiourea": "13"}
    places = {"n", "n'", "alpha", *numbers.get(base, "12")}
    return all(places.issuperset(group.locants) for group in found)


def _on_function(name: str, lists: WordLists) -> ParsedCompound | None:
    """Radicals on a functional group that is itself the basic structure: butyl methyl ketone."""
    if not (named := _FUNCTION.fullmatch(name)):
        return None
    found = groups.parse_prefixes(named[1], lists, has_no_places=True)
    if not found or not all(group.is_radical for group in found):
        return None
    if not all(groups.has_no_number(one) or one.stem == "Naphthyl" for one in found[:-1]):
        return None  # As in 4-methyldiphenylamine, the group is on another, and which is not said.
    has_acyl = any(re.search("Acetyl|oyl|Formyl|carbonyl", group.stem) for group in found)
    if has_acyl and named[2] != "peroxide":
        return None  # An amide or an ester, under another name.
    count = sum(group.count for group in found)
    found = [replace(group, locants=()) for group in found]
    if named[2] == "amine":
        return (f"Amine {'PST'[count - 1]}", found) if count <= 3 else None
    if named[2].startswith("ammonium"):
        return ("Ammonium salt", found) if count <= 4 else None
    is_whole = count == 2 or (count == 1 and named[2] != "ketone" and not found[0].on_it)
    return (named[2].capitalize(), found) if is_whole else None


def _halide(name: str, lists: WordLists) -> ParsedCompound | None:
    """Ethyl bromide is bromoethane."""
    found = re.fullmatch(rf"(?:n-)?({chains.STEM_PATTERN}|benz)yl({'|'.join(_HALOGENS)})", name)
    if not found:
        return None
    halogen = Group(_HALOGENS[found[2]])
    if found[1] == "benz":
        return "Benzene", [Group("Methyl", (halogen,))]
    return f"{found[1]}ane".capitalize(), [halogen]


def _doubled(name: str, lists: WordLists) -> ParsedCompound | None:
    """Two like structures on a bridge: 4,4'-isopropylidenediphenol."""
    if re.fullmatch(r"bisphenola|2,2-bis\([4p]-hydroxyphenyl\)propane", name):
        name = "isopropylidenediphenol"
    name = re.sub(rf"^{groups.LOCANTS.pattern}", "", name) if "'" in name else name
    for word in re.finditer("bis|di", name):
        bridge = _BRIDGES.get(strip_brackets(name[: word.start()]))
        if bridge and (half := _on_structure(strip_brackets(name[word.end() :]), lists)):
            return half[0], [bridge, *half[1]]
    return None


def _by_precedence(base: str, found: list[Group]) -> ParsedCompound:
    """On benzene, the highest function names the structure, however the name was put."""
    if base in _BENZENES:
        is_own = {"Aniline": "n", "Toluene": "alpha"}.get(base)
        own = [group for group in found if group.locants[:1] == (is_own,)]
        found = [Group(_BENZENES[base], tuple(own)), *(one for one in found if one not in own)]
    elif base != "Benzene":
        return base, found
    for structure, function in _BENZENES.items():
        for place, group in enumerate(found):
            # A toluene substituted on its methyl is fragmented; an N-substituted aniline is not.
            if group.stem == function and (function == "Amino" or not group.on_it):
                others = [replace(group, count=1)] * (group.count - 1)
                return structure, [*found[:place], *group.on_it, *others, *found[place + 1 :]]
    return "Benzene", found
