"""One monomer or repeat unit, in the spelling of `key`, read into its species."""

import re
from dataclasses import replace

from catalog.chemistry.polymers import chains, groups
from catalog.chemistry.polymers.spelling import capitalize_name
from catalog.chemistry.polymers.terms import Species
from catalog.chemistry.polymers.word_lists import WordLists

CATION_PATTERN = "sodium|potassium|lithium|ammonium|calcium|magnesium|zinc"
_STEREO = re.compile(r"^(?:(?:d,?l|l,l|[dl]|rac|meso|cis|trans)-|\((?:r,?s|[rsdlez])\))+")
_DIENE_LINKS = re.compile(r"^(?:1,2|1,4|3,4)-(?:cis-|trans-)?(?=butadiene|isoprene|chloroprene)")
_SINGLE_ATOMS = ("Siloxane", "Silane", "Phosphazene")


def parse_addition_monomer(name: str, lists: WordLists) -> Species | None:
    name = _DIENE_LINKS.sub("", _STEREO.sub("", name))
    return (
        lists.find("monomers", name)
        or chains.parse_alkene(name)
        or _vinyl_compound(name, lists)
        or _salt(name, lists)
        or _ester(name, lists)
        or _substituted(name, "monomers", lists)
    )


def parse_chain_unit(name: str, lists: WordLists) -> Species | None:
    name = _STEREO.sub("", name)
    return (
        lists.find("chain_units", name)
        or chains.parse_hydroxy_or_amino_acid(name)
        or _substituted(name, "chain_units", lists)
    )


def parse_diol(name: str, lists: WordLists) -> Species | None:
    return lists.find("diols", name) or chains.parse_diol(name)


def parse_diamine(name: str, lists: WordLists) -> Species | None:
    return lists.find("diamines", name) or chains.parse_diamine(name)


def parse_diacid(name: str, lists: WordLists) -> Species | None:
    ester = re.sub(r"(ic(acid(ester)?|anhydride)|amide)$", "ate", name)
    ester = ester.replace("anediate", "anedioate")
    return lists.find("diacids", ester) or chains.parse_diacid(ester)


def parse_condensed_pair(name: str, lists: WordLists) -> tuple[Species, Species] | None:
    """The two species of a polyester's or polyamide's unit: ethylene terephthalate."""
    if name.endswith(("ate", "amide")):
        partner = parse_diol if name.endswith("ate") else parse_diamine
        name = re.sub(r"^n,n'-\((.*)\)", r"\1", name)
        for cut in range(1, len(name)):
            if (acid := parse_diacid(name[cut:], lists)) and (first := partner(name[:cut], lists)):
                return first, acid
    return None


def make_salt(species: Species, cation: str) -> Species | None:
    """An acid's salt is indexed under the acid, since Acrylate stands for the esters."""
    if any(group.endswith(" ester") for group in species.groups):
        return None
    base = re.sub(r"ate$", "ic acid", species.base)
    if base.endswith(" acid") or any(group.endswith("Sulfo") for group in species.groups):
        return Species(base, (*species.groups, f"{cation.capitalize()} salt"))
    return None


def _salt(name: str, lists: WordLists) -> Species | None:
    if found := re.fullmatch(rf"({CATION_PATTERN})(.+ate)", name):
        cation, acid = found.groups()
    elif found := re.fullmatch(rf"(.+?),?({CATION_PATTERN})salt", name):
        acid, cation = found.groups()
    else:
        return None
    species = lists.find("monomers", re.sub("onate$", "onicacid", acid))
    return make_salt(species, cation) if species else None


def _radical(name: str, lists: WordLists) -> str | None:
    group = groups.parse_group(name, lists)
    return capitalize_name(group.name) if group and group.is_radical else None


def _vinyl_compound(name: str, lists: WordLists) -> Species | None:
    """Vinyl esters, ethers and ketones, which the paper keeps whole."""
    if name.startswith("vinyl"):
        acid = name.removeprefix("vinyl")
        is_kept = acid in ("benzoate", "cinnamate", "pivalate", "chloroacetate")
        if ester := acid if is_kept else chains.parse_carboxylate(acid):
            return Species(f"Vinyl {ester}")
    found = re.fullmatch(r"(?:vinyl(.+)|(.+)vinyl)(ether|ketone)", name)
    if found and (radical := _radical(found[1] or found[2], lists)):
        return Species(f"{radical} vinyl {found[3]}")
    return None


def _ester(name: str, lists: WordLists) -> Species | None:
    """The alcohol's radical is a side group: methyl methacrylate, acrylic acid butyl ester."""
    if found := re.fullmatch(r"(.+)icacid,?(.+)ester", name):
        readings = [(found[2], f"{found[1]}ate")]
    elif name.endswith("ate"):
        readings = [(name[:cut], name[cut:]) for cut in range(1, len(name))]
    else:
        return None
    for alcohol, acid in readings:
        if not alcohol.endswith(("yl", "yl)")):
            continue
        species = lists.find("monomers", acid)
        if not species and groups.LOCANTS.match(acid):
            species = _substituted(acid, "monomers", lists, is_ester=True)
        if species and species.base.endswith("ate") and " " not in species.base:
            if lists.find("diacids", acid):
                alcohol = re.sub("^(di|bis)", "", alcohol)
            if radical := _radical(alcohol, lists):
                return species.bearing(f"{radical} ester")
    return None


def _substituted(
    name: str, list_name: str, lists: WordLists, *, is_ester: bool = False
) -> Species | None:
    for cut in range(1, len(name)):
        parent = lists.parents[list_name].get(name[cut:])
        if not parent and list_name == "monomers":
            parent = chains.parse_alkene(name[cut:])
        if not parent or parent.base.endswith("ate") != is_ester:
            continue
        on_nitrogen = parent.base.endswith(("amide", "imide"))
        found = groups.parse_prefixes(
            name[:cut], lists, has_no_places=on_nitrogen or parent.base in _SINGLE_ATOMS
        )
        if found and (placed := _placed(found, parent, on_nitrogen=on_nitrogen)):
            return parent.bearing(*(term for group in placed for term in group.terms()))
    return None


def _placed(
    found: list[groups.Group], parent: Species, *, on_nitrogen: bool
) -> list[groups.Group] | None:
    """The groups with the places that custom gives them, or None where it gives none."""
    unplaced = [group for group in found if not group.locants]
    if on_nitrogen:
        # "Methyl acrylamide" is used for methacrylamide as well as for the N-methyl compound.
        if any(not one.is_radical or (one.name, one.count) == ("methyl", 1) for one in unplaced):
            return None
        return [replace(group, locants=group.locants or ("n",)) for group in found]
    if unplaced and parent.base.endswith((" acid", " acetate", " chloride", " alcohol")):
        return None  # "Ethyl vinyl acetate" and "methyl acrylic acid" are slips for other things.
    if re.search("[ai]mine|aniline|pyrrole|carbazole|azole", parent.base.lower()):
        return found
    return [groups.drop_normal_prefix(group) for group in found]
