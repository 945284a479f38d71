"""Rewrites the structure-based name of a monomer or unit as its source-based name.

So 1-phenylethene is styrene, and oxy(1-oxohexane-1,6-diyl) is 6-hydroxyhexanoic acid. Names are
given and returned as match keys.
"""

import re
from dataclasses import replace

from catalog.chemistry.polymers import chains, groups
from catalog.chemistry.polymers.groups import Group
from catalog.chemistry.polymers.spelling import make_match_key, strip_brackets
from catalog.chemistry.polymers.word_lists import WordLists

_ETHYLENE = re.compile(r"(.+?)(?:ethene|ethylene|ethane1,2-diyl|1,2-ethanediyl)")
_VINYL_MONOMERS = {
    "Fluoro": "vinylfluoride",
    "Chloro": "vinylchloride",
    "Bromo": "vinylbromide",
    "Iodo": "vinyliodide",
    "Hydroxy": "vinylalcohol",
    "Acetoxy": "vinylacetate",
    "Benzoyloxy": "vinylbenzoate",
    "Amino": "vinylamine",
    "Sulfo": "vinylsulfonicacid",
    "Phosphono": "vinylphosphonicacid",
    "Acetyl": "methylvinylketone",
    "Benzoyl": "phenylvinylketone",
    "Vinyl": "butadiene",
    "Cyclohexyl": "vinylcyclohexane",
    "Isobutyl": "4-methyl1-pentene",
    "Isopropyl": "3-methyl1-butene",
}
_ACRYLIC_MONOMERS = {
    "Cyano": "acrylonitrile",
    "Carboxy": "acrylicacid",
    "Carbamoyl": "acrylamide",
    "Formyl": "acrolein",
}
_VINYLIDENE_MONOMERS = {
    "Fluoro": "vinylidenefluoride",
    "Chloro": "vinylidenechloride",
    "Bromo": "vinylidenebromide",
    "Cyano": "vinylidenecyanide",
    "Methyl": "isobutylene",
}
_ACYLS = {
    "carbonyl": "carbon",
    "terephthaloyl": "terephthal",
    "carbonyl1,4-phenylenecarbonyl": "terephthal",
    "isophthaloyl": "isophthal",
    "carbonyl1,3-phenylenecarbonyl": "isophthal",
    "oxalyl": "oxal",
    "succinyl": "succin",
    "glutaryl": "glutar",
    "adipoyl": "adip",
    "sebacoyl": "sebac",
}


def rewrite_alkene(name: str, lists: WordLists) -> str | None:
    """Return the usual name of a substituted ethylene or a vinylbenzene, if it has one."""
    if name.endswith("benzene"):
        return _rewrite_vinylbenzene(name.removesuffix("benzene"), lists)
    if ether := re.fullmatch(rf"(?:1-)?\(?(?:ethen|vin)yloxy\)?({chains.STEM_PATTERN})ane", name):
        return f"{ether[1]}ylvinylether"
    match = _ETHYLENE.fullmatch(name)
    if not match:
        return None
    if ring := re.fullmatch(
        r"(?:1-)?\((?:(\d)-(pyrid|naphth)yl|(pyridin|naphthalen)(\d)-yl)\)", match[1]
    ):
        parent = "pyridine" if "pyrid" in ring[0] else "naphthalene"
        return f"{ring[1] or ring[4]}-vinyl{parent}"
    substituents = groups.parse_prefixes(match[1], lists)
    if not substituents:
        return None

    single = []
    places: set[str] = set()
    for group in substituents:
        group = groups.drop_normal_prefix(group)
        single += [replace(group, locants=(), count=1)] * group.count
        places.update(group.locants or [""])
    if len(single) == 1:
        return _name_vinyl_monomer(single[0])
    if len(single) == 2 and places in ({"1"}, {"2"}):
        return _name_vinylidene_monomer(*single)
    stems = sorted(group.name for group in single)
    if len(stems) == 2 and len(places) == 2 and "" not in places:
        return _name_vinylene_monomer(single)
    if len(set(stems)) == 1 and len(stems) > 2:
        return f"{chains.get_multiplier_word(len(stems))}{stems[0]}ethylene"
    if stems == ["chloro", "fluoro", "fluoro", "fluoro"]:
        return "chlorotrifluoroethylene"
    if stems == ["fluoro", "fluoro", "fluoro", "trifluoromethyl"]:
        return "hexafluoropropene"
    return None


def _format_prefixes(substituents: tuple[Group, ...]) -> str:
    return make_match_key(Group("", substituents).name)


def _name_vinyl_monomer(group: Group) -> str | None:
    if acrylic := _name_acrylic_monomer(group, ""):
        return acrylic
    if group.stem == "Phenyl":
        return f"{_format_prefixes(group.on_it)}styrene"
    if group.stem in _VINYL_MONOMERS:
        return None if group.on_it else _VINYL_MONOMERS[group.stem]
    length = chains.get_alkyl_length(group.stem)
    if length and not group.on_it and length + 2 < len(chains.STEMS):
        return f"{chains.STEMS[length + 2]}ene"
    linked = groups.split_linked_stem(group.stem)
    if linked and linked[1] in ("oxy", "thio"):
        function = "ether" if linked[1] == "oxy" else "sulfide"
        return f"{make_match_key(replace(group, stem=linked[0]).name)}vinyl{function}"
    return None


def _name_acrylic_monomer(group: Group, prefix: str) -> str | None:
    """Return the acrylic monomer that has this group. The prefix is meth, 2-cyano or nothing."""
    if group.stem in _ACRYLIC_MONOMERS:
        return _format_prefixes(group.on_it) + prefix + _ACRYLIC_MONOMERS[group.stem]
    if group.stem.endswith("oxycarbonyl"):
        linked = groups.split_linked_stem(group.stem.removesuffix("carbonyl"))
        if linked:
            return f"{make_match_key(replace(group, stem=linked[0]).name)}{prefix}acrylate"
    return None


def _name_vinylidene_monomer(first: Group, second: Group) -> str | None:
    if first.name == second.name:
        return _VINYLIDENE_MONOMERS.get(first.name.capitalize())
    for main, other in ((first, second), (second, first)):
        if other.name == "methyl" and main.stem == "Phenyl":
            return f"alpha-methyl{_format_prefixes(main.on_it)}styrene"
        if other.name == "methyl" and main.name == "vinyl":
            return "isoprene"
        if other.on_it or other.stem.endswith("carbonyl") or other.stem == "Carboxy":
            continue
        prefix = "meth" if other.name == "methyl" else f"2-{other.name}"
        if acrylic := _name_acrylic_monomer(main, prefix):
            return acrylic
    return None


def _name_vinylene_monomer(pair: list[Group]) -> str | None:
    for main, other in (pair, pair[::-1]):
        if main.stem == "Phenyl" and other.stem != "Phenyl" and not other.on_it:
            return f"{_format_prefixes(main.on_it)}beta-{other.name}styrene"
    if [group.name for group in pair] == ["methyl", "methyl"]:
        return "2-butene"
    return None


def _rewrite_vinylbenzene(prefixes: str, lists: WordLists) -> str | None:
    """Return a vinylbenzene as a styrene, numbered from its vinyl group."""
    if "vinyl" not in prefixes and "ethenyl" not in prefixes:
        return None
    substituents = groups.parse_prefixes(prefixes, lists) or []
    vinyls = [group for group in substituents if group.stem == "Vinyl"]
    others = [group for group in substituents if group.stem != "Vinyl"]
    if len(vinyls) != 1:
        return None
    vinyl = vinyls[0]
    if vinyl.count == 2 and not others and not vinyl.on_it:
        return "divinylbenzene"
    locants = [locant for group in substituents for locant in group.locants]
    if vinyl.count > 1 or not set(locants) <= set("123456"):
        return None
    if others and not all(group.locants for group in substituents):
        return None

    renumbered = _renumber_ring(others, int(vinyl.locants[0]) if others else 1)
    for group in vinyl.on_it:
        if not group.locants:
            return None
        greek = tuple("alpha" if locant == "1" else "beta" for locant in group.locants)
        renumbered.append(replace(group, locants=greek))
    return f"{_format_prefixes(tuple(renumbered))}styrene"


def _renumber_ring(substituents: list[Group], start: int) -> list[Group]:
    """Number a benzene's groups from this position, the way round that gives lower locants."""
    choices = []
    for direction in (1, -1):
        renumbered = []
        for group in substituents:
            numbers = [(int(locant) - start) * direction % 6 + 1 for locant in group.locants]
            renumbered.append(replace(group, locants=tuple(map(str, sorted(numbers)))))
        choices.append(renumbered)
    return min(choices, key=lambda choice: sorted(n for group in choice for n in group.locants))


def rewrite_secondary_alkyl(name: str) -> str:
    """Return 2-octyl or octan-2-yl as 1-methylheptyl. Any other name is returned as it is."""
    stem = chains.STEM_PATTERN
    match = re.fullmatch(rf"([2-9])-({stem})yl|({stem})an([2-9])-yl", name)
    if not match:
        return name
    branch = int(match[1] or match[4]) - 1
    chain = chains.STEMS.index(match[2] or match[3]) - branch
    if branch >= chain:
        return name
    return f"1-{chains.STEMS[branch]}yl{chains.STEMS[chain]}yl"


def rewrite_chain_unit(name: str) -> str | None:
    """Return the usual name of a siloxane's or polyether's unit, or a hydroxy or amino acid's."""
    if siloxane := re.fullmatch(r"oxy\(?(.+)(?:silylene|silanediyl)\)?", name):
        return f"{siloxane[1]}siloxane"
    if sulfide := re.fullmatch(r"(?:thio|sulfanediyl)(\(.+ylene\))", name):
        return f"{strip_brackets(sulfide[1])}sulfide"
    match = re.fullmatch(r"(oxy|imino)(.+)", name)
    if not match:
        return None
    link, radical = match[1], _simplify_radical(match[2])
    if acid := re.fullmatch(r"1-oxo([a-z]+)methylene|carbonyl([a-z]+)methylene", radical):
        length = chains.MULTIPLIERS.get(acid[1] or acid[2], 0) + bool(acid[2])
        if 2 <= length < len(chains.STEMS):
            function = "hydroxy" if link == "oxy" else "amino"
            return f"{length}-{function}{chains.STEMS[length]}anoicacid"
    if link == "imino":
        return "ethylenimine" if radical == "ethylene" else None
    return f"{radical}oxide"


def rewrite_condensed_unit(name: str) -> str | None:
    """Return the usual name of a unit such as oxyethyleneoxyterephthaloyl."""
    match = re.fullmatch(r"(oxy|imino)(.+?)\1(.+)", name)
    if not match:
        return None
    halves = [_simplify_radical(match[2]), _simplify_radical(match[3])]
    for radical, acyl in (halves, halves[::-1]):
        acid = _ACYLS.get(acyl)
        dioyl = re.fullmatch(r"1,\d+-dioxo([a-z]+)methylene", acyl)
        if dioyl and dioyl[1] in chains.MULTIPLIERS:
            acid = f"{chains.STEMS[chains.MULTIPLIERS[dioyl[1]]]}anedio"
        elif re.fullmatch(r"[a-z]+anedioyl", acyl):
            acid = acyl.removesuffix("yl")
        if acid and match[1] == "oxy":
            return f"{radical}{acid}ate"
        if acid:
            return f"{radical}{acid.replace('anedio', 'anedi')}amide"
    return None


def _simplify_radical(radical: str) -> str:
    """Return a chain that is bound at both ends as ethylene, trimethylene and so on."""
    radical = strip_brackets(radical)
    stem = chains.STEM_PATTERN
    match = re.fullmatch(rf"(.*?)(?:({stem})ane1,(\d+)-diyl|1,(\d+)-({stem})anediyl)", radical)
    if not match:
        return radical
    length = chains.STEMS.index(match[2] or match[5])
    if length != int(match[3] or match[4]):
        return radical
    if length == 2:
        return f"{match[1]}ethylene"
    return f"{match[1]}{chains.get_multiplier_word(length)}methylene"
