"""Parses the name of one monomer or repeat unit into its species. Names are given as match keys."""

import re
from dataclasses import replace

from catalog.chemistry.polymers import chains, groups, source_names
from catalog.chemistry.polymers.spelling import STEREO, capitalize_name, strip_brackets
from catalog.chemistry.polymers.terms import Species
from catalog.chemistry.polymers.word_lists import WordLists

CATION_PATTERN = "sodium|potassium|lithium|ammonium|calcium|magnesium|zinc"
_DIENE_LINKS = re.compile(r"^(?:1,2|1,4|3,4)-(?:cis-|trans-)?(?=butadiene|isoprene|chloroprene)")
_SINGLE_ATOMS = (
    *("Siloxane", "Silane", "Phosphazene", "Silsesquioxane", "Silazane", "Carbosilane"),
    "Silylenetrimethylene",
)
_VINYL_ESTERS = (
    *("benzoate", "cinnamate", "pivalate", "chloroacetate", "trifluoroacetate", "neodecanoate"),
    *("isobutyrate", "2-ethylhexanoate", "crotonate", "oleate", "salicylate"),
)
_ACRYLIC_LOCANTS = {"alpha": "2", "beta": "3"}


def parse_addition_monomer(name: str, lists: WordLists) -> Species | None:
    name = STEREO.sub("", name)
    name = _DIENE_LINKS.sub("", name)
    if species := lists.find("monomers", name):
        return species
    source_name = source_names.rewrite_alkene(name, lists)
    if source_name and (species := _parse_source_name(source_name, lists)):
        return species
    vinyl_name = name.replace("ethenyl", "vinyl")
    return _parse_source_name(name, lists) or lists.find("monomers", vinyl_name)


def _parse_source_name(name: str, lists: WordLists) -> Species | None:
    return (
        lists.find("monomers", name)
        or chains.parse_alkene(name)
        or _parse_vinyl_compound(name, lists)
        or _parse_salt(name, lists)
        or _parse_ester(name, lists)
        or _parse_substituted(name, "monomers", lists)
    )


def parse_chain_unit(name: str, lists: WordLists) -> Species | None:
    """Parse the unit of a ring that is opened, or of a monomer that condenses with itself."""
    name = STEREO.sub("", name)
    name = name.replace("perfluoropropylene", "hexafluoropropylene")
    if match := re.fullmatch(r"3-(.+oxy)propyleneoxide", name):
        alkoxy = groups.parse_group(match[1], lists)
        if alkoxy and groups.split_linked_stem(alkoxy.stem):
            return _make_glycidyl_ether(capitalize_name(alkoxy.name))
    for spelling in (name, source_names.rewrite_chain_unit(name)):
        if not spelling:
            continue
        species = (
            lists.find("chain_units", spelling)
            or chains.parse_hydroxy_or_amino_acid(spelling)
            or _parse_substituted(spelling, "chain_units", lists)
        )
        if species:
            return species
    return _parse_anhydride(name, lists) or _parse_family_unit(name, lists)


def _parse_family_unit(name: str, lists: WordLists) -> Species | None:
    """Parse a long polyether's unit, a glycidyl ether or an isocyanate."""
    if match := re.fullmatch(r"oxy([a-z]+)methylene|([a-z]+)methylene(?:oxide|ether|glycol)", name):
        multiplier = match[1] or match[2]
        if chains.MULTIPLIERS.get(multiplier, 0) > 4:
            return Species(f"{multiplier.capitalize()}methylene oxide")
    match = re.fullmatch(r"(.+yl)(glycidylether|isocyanate)", name)
    if not match:
        return None
    radical = _parse_radical(match[1], lists)
    if not radical or radical == "Vinyl":
        return None
    if match[2] == "isocyanate":
        return Species("Isocyanate", (radical,))
    return _make_glycidyl_ether(groups.make_linked_stem(radical, "oxy"))


def _make_glycidyl_ether(alkoxy: str) -> Species:
    return Species("Oxyethylene", (f"{alkoxy}methyl",))


def _parse_anhydride(name: str, lists: WordLists) -> Species | None:
    """Parse the unit of a polyanhydride: sebacic anhydride."""
    if not name.endswith("icanhydride") or name.startswith(("phthalic", "succinic", "maleic")):
        return None
    diacid = parse_diacid(name, lists)
    if not diacid:
        return None
    return Species(re.sub("ate$", "ic anhydride", diacid.base).replace("Azelic", "Azelaic"))


def parse_diol(name: str, lists: WordLists) -> Species | None:
    return lists.find("diols", name) or chains.parse_diol(name)


def parse_diamine(name: str, lists: WordLists) -> Species | None:
    return lists.find("diamines", name) or chains.parse_diamine(name)


def parse_diacid(name: str, lists: WordLists) -> Species | None:
    ester = re.sub(r"(ic(acid(ester)?|anhydride)|amide)$", "ate", name)
    ester = ester.replace("anediate", "anedioate")
    return lists.find("diacids", ester) or chains.parse_diacid(ester)


def parse_condensed_pair(name: str, lists: WordLists) -> tuple[Species, Species] | None:
    """Return the two species of a polyester's or polyamide's unit: ethylene terephthalate."""
    name = source_names.rewrite_condensed_unit(name) or name
    if name.endswith("ate"):
        parse_partner = parse_diol
    elif name.endswith("amide"):
        parse_partner = parse_diamine
    else:
        return None
    name = re.sub(r"^n,n'-\((.*)\)", r"\1", name)
    for cut in range(1, len(name)):
        acid = parse_diacid(name[cut:], lists)
        if not acid:
            continue
        partner = parse_partner(strip_brackets(name[:cut]), lists)
        if partner:
            return partner, acid
    return None


def make_salt(species: Species, cation: str) -> Species | None:
    """Return the salt of an acid, or None if the species is no acid.

    A salt is indexed under the acid, since Acrylate stands for the esters.
    """
    if any(re.search(r"(?i)sulfo(?![nx]|betaine)", group) for group in species.groups):
        return species.bearing(f"{cation.capitalize()} salt")
    if any(group.endswith(" ester") for group in species.groups):
        return None
    base = re.sub(r"ate$", "ic acid", species.base)
    base = base.replace("sulfic acid", "sulfate")
    if base.endswith((" acid", " sulfate")):
        return Species(base, (*species.groups, f"{cation.capitalize()} salt"))
    return None


def _parse_salt(name: str, lists: WordLists) -> Species | None:
    name = re.sub(rf"^(\d-)({CATION_PATTERN})", r"\2\1", name)  # 4-sodium styrenesulfonate
    if match := re.fullmatch(rf"({CATION_PATTERN})(.+(?:ate|acid))", name):
        cation, acid = match.groups()
    elif match := re.fullmatch(rf"(.+?),?({CATION_PATTERN})salt", name):
        acid, cation = match.groups()
    else:
        return None
    acid = re.sub("onate$", "onicacid", acid)
    species = lists.find("monomers", acid) or lists.find("chain_units", acid)
    if not species:
        return None
    return make_salt(species, cation)


def _parse_radical(name: str, lists: WordLists) -> str | None:
    """Return a radical's name as a term spells it."""
    group = groups.parse_group(source_names.rewrite_secondary_alkyl(name), lists)
    if not group or not group.is_radical:
        return None
    return capitalize_name(group.name)


def _parse_vinyl_compound(name: str, lists: WordLists) -> Species | None:
    """Parse a vinyl ester, ether, ketone or sulfide, which the paper keeps whole."""
    if name.startswith("vinyl"):
        acid = name.removeprefix("vinyl")
        if acid in _VINYL_ESTERS:
            return Species(f"Vinyl {acid}")
        if carboxylate := chains.parse_carboxylate(acid):
            return Species(f"Vinyl {carboxylate}")
        if acid.endswith("benzoate"):
            substituents = groups.parse_prefixes(acid.removesuffix("benzoate"), lists)
            if substituents:
                return Species("Vinyl benzoate").bearing(*_list_terms(substituents))
    match = re.fullmatch(r"(?:vinyl(.+)|(.+)vinyl)(ether|ketone|sulfide)", name)
    if not match:
        return None
    after_vinyl, before_vinyl, function = match.groups()
    radical = _parse_radical(after_vinyl or before_vinyl, lists)
    if not radical:
        return None
    return Species(f"{radical} vinyl {function}")


def _parse_ester(name: str, lists: WordLists) -> Species | None:
    """Parse an ester, such as methyl methacrylate or acrylic acid butyl ester.

    The alcohol's radical becomes a side group.
    """
    if match := re.fullmatch(r"(.+)icacid,?(.+)ester", name):
        splits = [(match[2], f"{match[1]}ate")]
    elif name.endswith("ate"):
        splits = [(name[:cut], name[cut:]) for cut in range(1, len(name))]
    else:
        return None
    for alcohol, acid in splits:
        if not alcohol.endswith(("yl", "yl)")):
            continue
        species = lists.find("monomers", acid)
        if not species and groups.LOCANTS.match(acid):
            species = _parse_substituted(acid, "monomers", lists, is_ester=True)
        if not species or not species.base.endswith("ate") or " " in species.base:
            continue
        if lists.find("diacids", acid):
            alcohol = re.sub("^(di|bis)", "", alcohol)
        if radical := _parse_radical(alcohol, lists):
            return species.bearing(f"{radical} ester")
    return None


def _parse_substituted(
    name: str, list_name: str, lists: WordLists, *, is_ester: bool = False
) -> Species | None:
    """Parse a parent from the named list with prefixes before it: 4-chlorostyrene."""
    for cut in range(1, len(name)):
        parent = lists.parents[list_name].get(name[cut:])
        if not parent and list_name == "monomers":
            parent = chains.parse_alkene(name[cut:])
        if not parent or parent.base.endswith("ate") != is_ester:
            continue
        on_nitrogen = parent.base.endswith(("amide", "imide"))
        has_no_places = on_nitrogen or parent.base in _SINGLE_ATOMS
        substituents = groups.parse_prefixes(name[:cut], lists, has_no_places=has_no_places)
        if parent.base in _SINGLE_ATOMS:
            substituents = _parse_pair_on_atom(name[:cut], lists) or substituents
        if substituents:
            substituents = _add_customary_locants(substituents, parent, on_nitrogen=on_nitrogen)
        if not substituents:
            continue
        # Vinylthiophene joins through its vinyl group, and so makes no polythiophene.
        has_vinyl = any(group.stem == "Vinyl" for group in substituents)
        if has_vinyl and list_name == "chain_units" and parent.base not in _SINGLE_ATOMS:
            continue
        return parent.bearing(*_list_terms(substituents))
    return None


def _list_terms(substituents: list[groups.Group]) -> list[str]:
    terms = []
    for group in substituents:
        terms += group.terms()
    return terms


def _parse_pair_on_atom(prefixes: str, lists: WordLists) -> list[groups.Group] | None:
    """Parse a methyl and one other group on silicon: methyl-3,3,3-trifluoropropyl."""
    if prefixes == "phenylmethyl":  # On silicon, this is no benzyl.
        return [groups.Group("Methyl"), groups.Group("Phenyl")]
    if not re.match(r"methyl[\d(]|methyltrifluoro", prefixes):
        return None
    other = groups.parse_group(prefixes.removeprefix("methyl"), lists)
    if not other:
        return None
    return [groups.Group("Methyl"), other]


def _add_customary_locants(
    substituents: list[groups.Group], parent: Species, *, on_nitrogen: bool
) -> list[groups.Group] | None:
    """Return the groups with the positions that custom gives them, or None if it gives none."""
    unplaced = [group for group in substituents if not group.locants]
    if on_nitrogen:
        for group in unplaced:
            # "Methyl acrylamide" is used for methacrylamide as well as for the N-methyl compound.
            is_one_methyl = group.name == "methyl" and group.count == 1
            if is_one_methyl or not group.is_radical:
                return None
        return [replace(group, locants=group.locants or ("n",)) for group in substituents]
    if unplaced and parent.base.endswith((" acid", " acetate", " chloride", " alcohol")):
        return None  # "Ethyl vinyl acetate" and "methyl acrylic acid" are errors for other things.
    if parent.base in _SINGLE_ATOMS:  # The locant 1 is the silicon, and so says nothing.
        substituents = [_drop_first_locants(group) for group in substituents]
    has_like_carbons = parent.base in ("Ethylene", "Oxyethylene", "Acetylene")
    if has_like_carbons and sum(group.count for group in substituents) == 1:
        return [replace(substituents[0], locants=())]
    if parent.base.startswith("Acryl"):
        substituents = [_number_greek_locants(group) for group in substituents]
    has_nitrogen = re.search("[ai]mine|[alcnr]ine$|pyrrole|azole", parent.base.lower())
    if has_nitrogen:
        return substituents
    return [groups.drop_normal_prefix(group) for group in substituents]


def _drop_first_locants(group: groups.Group) -> groups.Group:
    if set(group.locants) == {"1"}:
        return replace(group, locants=())
    return group


def _number_greek_locants(group: groups.Group) -> groups.Group:
    locants = tuple(_ACRYLIC_LOCANTS.get(locant, locant) for locant in group.locants)
    return replace(group, locants=locants)
