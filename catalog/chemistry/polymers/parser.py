"""The grammar of polymer names: poly, copolymer joints, nylons, abbreviations and qualifiers."""

import re
from dataclasses import replace

from catalog.chemistry.polymers import monomers
from catalog.chemistry.polymers.chains import STEMS
from catalog.chemistry.polymers.repeat_units import (
    Polymer,
    is_polymer_part,
    make_copolymer,
    make_homopolymer,
)
from catalog.chemistry.polymers.spelling import (
    find_outside_brackets,
    make_match_key,
    split_outside_brackets,
    strip_brackets,
    uninvert_name,
)
from catalog.chemistry.polymers.terms import UnreadableName
from catalog.chemistry.polymers.word_lists import WordLists

_BLOCKS = r"-(?:block|b|graft|g)-"
_JOINTS = rf"-(?:co|alt|stat|ran|r|per)-|{_BLOCKS}"
_SHAPE = r"(?:(?:di|tri|multi)?-?block|graft|random|alternating|statistical|gradient)"
_KIND = r"(co-?|bi|ter|quater|tetra|homo)?poly(?:mer|ester|amide)s?"
_LIST_SEPARATOR = r",? (?:and|with) |, |/"
_SPECIES_BY_KIND = {"co": 2, "co-": 2, "bi": 2, "ter": 3, "quater": 4, "tetra": 4}
# These leave the repeat units as they are.
_QUALIFIER = re.compile(
    r"(?:(?:a|iso|syndio)tactic|[ais]t|linear|branched|cross-?linked|amorphous|expanded|rigid"
    r"|(?:semi-?)?crystalline|regioregular|(?:un)?plastici[sz]ed|cis|trans"
    r"|(?:ultra[- ]?|very )?(?:high|medium|low)[- ](?:density|molecular[- ]weight)"
    r"|(?:1,2|1,4|3,4)(?=[- ](?:cis-|trans-)?poly))[- ]",
    re.IGNORECASE,
)
_NYLON_RINGS = {"T": "terephthal", "I": "isophthal"}
_SIDE_GROUP_BY_ADJECTIVE = {
    "sulfonated": "Sulfo",
    "sulphonated": "Sulfo",
    "chlorinated": "Chloro",
    "brominated": "Bromo",
    "chlorosulfonated": "Chlorosulfonyl",
}
_MOST_CUTS = 24


def _match(pattern: str, text: str) -> re.Match[str] | None:
    return re.fullmatch(pattern, text, re.IGNORECASE)


class PolymerParser:
    """Parses one name. Each part's result is cached, which bounds the work and prevents loops."""

    def __init__(self, lists: WordLists) -> None:
        self.lists = lists
        self._results: dict[str, Polymer | UnreadableName | None] = {}

    def polymer(self, text: str) -> Polymer | None:
        """Return the polymer that the text names, or None if it is not worded as a polymer.

        Raise `UnreadableName` if it is worded as one, but has an error.
        """
        text = strip_brackets(text)
        if text not in self._results:
            self._results[text] = None  # What a recursive call with the same text gets.
            try:
                self._results[text] = self._parse(text)
            except UnreadableName as error:
                self._results[text] = error
        result = self._results[text]
        if isinstance(result, UnreadableName):
            raise result
        return result

    def expand_abbreviation(self, text: str) -> str:
        """Return the name that an abbreviation stands for. Any other text is returned as it is."""
        meanings = self.lists.meanings(text)
        if not meanings:
            return text
        if len(meanings) > 1:
            raise UnreadableName(f"{text} may be {' or '.join(meanings)}; write it out")
        return meanings[0]

    def split_monomers(self, text: str) -> list[str] | None:
        """Return the monomers of a name such as "styrene-butadiene".

        With no word to say that it is a copolymer, only addition monomers are taken: any other
        may be a part of one unit's name.
        """
        names = []
        for piece in self._cut_into_parts(text) or []:
            name = self.expand_abbreviation(piece)
            species = monomers.parse_addition_monomer(make_match_key(name), self.lists)
            if not species:
                return None
            is_ester_without_alcohol = not species.groups and re.fullmatch(r"\w+ate", species.base)
            if is_ester_without_alcohol:
                return None
            names.append(name)
        if len(names) < 2:
            return None
        return names

    def _parse(self, text: str) -> Polymer | None:
        expanded = self.expand_abbreviation(text)
        if expanded != text:
            return self.polymer(expanded)
        match_key = re.sub("[()]", "", make_match_key(text))
        if polymer_class := self.lists.find("polymer_classes", match_key):
            return Polymer(classes=(polymer_class.base,))
        return (
            self._parse_qualified(text)
            or self._parse_description(text)
            or self._parse_nylon(text)
            or self._parse_prefixed(text)
        )

    def _parse_qualified(self, text: str) -> Polymer | None:
        """Parse a polymer with a word before or after it: isotactic, sulfonated, sodium, film."""
        if match := _QUALIFIER.match(text):
            return self.polymer(text[match.end() :])

        first_word, _, rest = text.partition(" ")
        if group := _SIDE_GROUP_BY_ADJECTIVE.get(first_word.lower()):
            polymer = self.polymer(rest)
            if polymer:
                return polymer.with_term(f"{group} (side)")

        cations = monomers.CATION_PATTERN
        if match := _match(rf"({cations}) (poly.*)|(poly.*\)),? ({cations}) salt", text):
            polymer = self.polymer(match[2] or match[3])
            if not polymer:
                return None
            cation = match[1] or match[4]
            return polymer.as_salt(cation.lower())

        if match := _match(r"(poly.*\)),? hydrochloride|(poly.*) hydrochloride(\))", text):
            polymer = self.polymer(match[1] or match[2] + match[3])
            if not polymer:
                return None
            return polymer.with_term("Hydrochloride (side)")

        if plural := _match(r"(.+\))s", text):
            return self.polymer(plural[1])
        if match := _match(r"(.+) (?:films?|fib(?:re|er)s?|latex(?:es)?|foams?|gels?)", text):
            return self.polymer(match[1])
        return None

    def _parse_description(self, text: str) -> Polymer | None:
        """Parse "copolymer of A and B", "A, polymer with B", "A/B copolymer" or "A-B rubber"."""
        if match := _match(rf"(?:an? )?(?:{_SHAPE} )?{_KIND} (?:of|from) (.+)", text):
            kind = match[1] or ""
            parts = split_outside_brackets(_LIST_SEPARATOR, match[2])
        elif match := _match(r"(.+?),? (?:co)?polymers? with (.+)", text):
            kind = "co"
            parts = [match[1], *split_outside_brackets(",? and ", match[2])]
            parts = [uninvert_name(part) for part in parts]
        elif match := _match(rf"(.+?),?(?: {_SHAPE})? {_KIND}", text):
            kind = match[2] or ""
            if kind in _SPECIES_BY_KIND:
                parts = split_outside_brackets(_LIST_SEPARATOR, match[1])
            else:
                parts = [uninvert_name(match[1])]
        else:
            return self._parse_material(text)

        in_blocks = bool(re.search("block|graft", text))
        polymer = self._combine(parts, cut_parts=True, in_blocks=in_blocks)
        has_only_acids = all(" acid" in species.base for species in polymer.species)
        is_step_growth = polymer.is_condensed or has_only_acids
        if re.search(r"(?i)poly(ester|amide)", text) and not is_step_growth:
            raise UnreadableName("its monomers do not make a polyester or a polyamide")
        stated = _SPECIES_BY_KIND.get(kind.lower(), 0)
        return replace(polymer, stated=max(polymer.stated, stated))

    def _parse_material(self, text: str) -> Polymer | None:
        match = _match(r"(.+) (rubber|elastomer|resin|plastic)s?", text)
        if not match:
            return None
        name, material = match.groups()
        polymer = self._combine(split_outside_brackets("/", name), cut_parts=True)
        if material.lower() in ("rubber", "elastomer") and not polymer.classes:
            return polymer.with_term("Synthetic rubber")
        return polymer

    def _parse_nylon(self, text: str) -> Polymer | None:
        match = _match(r"(?:nylon|polyamide|PA)[- ]?\(?(\d[\d,.TI/ -]*)\)?", text)
        if not match:
            return None
        numbers = match[1].upper()
        if numbers == "6/6":
            numbers = "66"
        elif re.fullmatch(r"\d/(6|10|12)", numbers):
            raise UnreadableName(f"{match[1]} may be one nylon or a copolymer of two; write it out")
        units = [_spell_nylon_unit(code) for code in numbers.split("/")]
        return make_copolymer(units, self.lists)

    def _parse_prefixed(self, text: str) -> Polymer | None:
        """Parse a name with poly or P before it, or with joints such as -co- between its parts."""
        parts = split_outside_brackets(_JOINTS, text)
        if len(parts) > 1:
            in_blocks = _has_block_joint(text)
            if not in_blocks and not self.polymer(parts[-1]):  # One poly for them all.
                parts[0] = re.sub(r"(?i)^poly(?![- ]?\()", "", parts[0])
            return self._combine(parts, in_blocks=in_blocks)

        blocks = text.split("-")
        if len(blocks) == 3 and blocks[0] == blocks[2] and text.isupper():  # PLA-PEG-PLA
            return self._combine(blocks, in_blocks=True)

        if match := _match(r"(co)?poly[- ]?(.+)|p[- ]?(\(.+\))", text):
            body = strip_brackets(uninvert_name(match[2] or match[3]))
            joints = _JOINTS
            if match[1] or text.endswith(")"):  # In copoly… and poly(…), a slash is a joint too.
                joints += "|/"
            parts = split_outside_brackets(joints, body)
            if len(parts) == 1 and not self._is_part(body):
                parts = self.split_monomers(body) or parts
            return self._combine(parts, in_blocks=_has_block_joint(body))

        return self._parse_prefixed_abbreviation(text)

    def _parse_prefixed_abbreviation(self, text: str) -> Polymer | None:
        """Parse P followed by the abbreviation of a monomer."""
        if not text.startswith(("P", "p")):
            return None
        abbreviation = text[1:].lstrip("-")
        if self.lists.meanings(abbreviation):
            if self.polymer(abbreviation):
                return None
            return self._combine([abbreviation])
        if text.islower() and len(text) > 2 and text.isalnum():
            return self.polymer(text.upper())
        return None

    def _combine(
        self, parts: list[str], *, cut_parts: bool = False, in_blocks: bool = False
    ) -> Polymer:
        """Return the polymer of these parts. With `cut_parts`, a part may name several monomers."""
        if cut_parts and (len(parts) == 1 or not all(map(self._is_part, parts))):
            pieces = []
            for part in parts:
                pieces += self._cut_into_parts(strip_brackets(part)) or [part]
            parts = pieces
        components = [self._parse_part(part) for part in parts]
        if len(components) != 1:
            return make_copolymer(components, self.lists, in_blocks=in_blocks)
        if isinstance(components[0], Polymer):
            return components[0]
        return make_homopolymer(components[0], self.lists)

    def _parse_part(self, text: str) -> Polymer | str:
        """Return the polymer that a part names, or else its plain name as a monomer."""
        return self.polymer(text) or self.expand_abbreviation(_strip_qualifiers(text))

    def _is_part(self, text: str) -> bool:
        try:
            part = self._parse_part(text)
            return isinstance(part, Polymer) or is_polymer_part(part, self.lists)
        except UnreadableName:
            return False

    def _cut_into_parts(self, text: str) -> list[str] | None:
        """Cut monomers that are joined by hyphens or spaces, taking each as long as it can be."""
        # A glycol's acrylate is one compound, and not two monomers.
        cuts = find_outside_brackets(r"(?<!glycol)(?<!oxide)[- ]|[- ](?!(?:meth)?acrylate)", text)
        if len(cuts) > _MOST_CUTS:
            return None
        starts = [0] + [cut.end() for cut in cuts]
        ends = [cut.start() for cut in cuts] + [len(text)]
        # For each word from which the rest of the text can be cut, the parts of that rest.
        parts_from: dict[int, list[str]] = {len(starts): []}
        for first in reversed(range(len(starts))):
            for last in reversed(range(first, len(starts))):
                piece = text[starts[first] : ends[last]]
                if last + 1 in parts_from and self._is_part(piece):
                    parts_from[first] = [piece, *parts_from[last + 1]]
                    break
        return parts_from.get(0)


def _has_block_joint(text: str) -> bool:
    return bool(find_outside_brackets(_BLOCKS, text))


def _strip_qualifiers(part: str) -> str:
    """Return the part without a share (10 mol %) or a tacticity."""
    part = re.sub(r"^\d[\d.]* ?(?:mol|wt)? ?%[- ]?", "", strip_brackets(part))
    if match := _QUALIFIER.match(part):
        return part[match.end() :]
    return part


def _spell_nylon_unit(code: str) -> str:
    """Return the name of a nylon's repeat unit.

    The numbers count carbons: an amino acid's, or a diamine's and then a diacid's.
    """
    match = re.fullmatch(r"(1[0-3]|[2-9])(?:[,. -]?(1[0-8]|[2-9]|T|I))?", code)
    if not match:
        raise UnreadableName(f"no nylon is numbered {code}")
    carbons = int(match[1])
    acid_code = match[2]
    if not acid_code:
        return f"{carbons}-amino{STEMS[carbons]}anoic acid"
    acid = _NYLON_RINGS.get(acid_code) or f"{STEMS[int(acid_code)]}anedi"
    return f"1,{carbons}-{STEMS[carbons]}ylene {acid}amide"
