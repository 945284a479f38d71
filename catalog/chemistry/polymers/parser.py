"""The grammar of polymer names: poly, copolymer joints, nylons, abbreviations and qualifiers."""

import re
from contextlib import suppress
from dataclasses import replace

from catalog.chemistry.polymers import context, monomers, qualifiers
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
from catalog.chemistry.polymers.terms import Species, UnreadableName
from catalog.chemistry.polymers.word_lists import WordLists

_BLOCKS = r"-(?:block|b|graft|grafted|g)-|[- ]grafted "
_JOINTS = rf"-(?:co|alt|stat|ran|rand|random|r|per|grad)-|{_BLOCKS}"
_SHAPE = r"(?:(?:di|tri|multi)?-?block|graft|random|alternating|statistical|gradient)"
_KIND = r"(co-?|bi|ter|quater|tetra|homo)?poly(?:mer|ester|amide)s?"
_LIST_SEPARATOR = r",? (?:and|with) |, |/"
_SPECIES_BY_KIND = {"co": 2, "co-": 2, "bi": 2, "ter": 3, "quater": 4, "tetra": 4}
_NYLON_RINGS = {"T": "terephthal", "I": "isophthal"}
_BLEND_MARKS = r"/|:| ?\+ ?|-blend-"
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

        # A rule that fails may have taken a name that is another's. Its error is kept till last.
        errors = []
        for parse in (
            self._parse_blend,
            self._parse_qualified,
            self._parse_description,
            self._parse_nylon,
            self._parse_prefixed,
            self._parse_end_group,
            self._parse_hyphenated,
            self._parse_graded,
        ):
            try:
                if polymer := parse(text):
                    return polymer
            except UnreadableName as error:
                if parse == self._parse_nylon:
                    raise
                errors.append(error)
        if errors:
            raise errors[0]
        return None

    def _parse_blend(self, text: str) -> Polymer | None:
        """Parse "A/B", "A:B", "A-B blend" or "blend of A and B", where each is a polymer."""
        if match := _match(r"(?:an? )?blends? of (.+)|(.+?) (?:polymer )?(?:blend|alloy)s?", text):
            parts = split_outside_brackets(
                f"{_LIST_SEPARATOR}|{_BLEND_MARKS}", match[1] or match[2]
            )
            if len(parts) == 1:
                parts = self._cut_into_polymers(parts[0]) or parts
        elif re.search(r"(?i)(?:co|ter)-?polymer", text):
            return None
        else:
            parts = split_outside_brackets(_BLEND_MARKS, text)
        if len(parts) < 2:
            return None
        components = []
        for part in parts:
            component = self.polymer(part)
            if not component:
                return None
            components.append(component)
        return Polymer(components=tuple(components))

    def _parse_end_group(self, text: str) -> Polymer | None:
        name_and_term = qualifiers.split_end_group(text)
        if not name_and_term:
            return None
        name, term = name_and_term
        polymer = self.polymer(name)
        return polymer.with_term(term) if polymer else None

    def _parse_graded(self, text: str) -> Polymer | None:
        name = qualifiers.remove_grade(text, self.lists)
        return self.polymer(name) if name else None

    def _parse_hyphenated(self, text: str) -> Polymer | None:
        """Parse polymers with only hyphens between them (PEG-PLA), or PVDF-HFP, as a copolymer."""
        if not find_outside_brackets("-", text):
            return None
        parts = self._cut_into_polymers(text)
        if parts and any(re.fullmatch("[^P].", part) for part in parts):
            return None  # In PVA-CA, the two letters may be anything.
        if not parts:
            parts = self._settle_abbreviations(split_outside_brackets("-", text))
            if not self._is_polymer(parts[0]):
                return None
            for part in parts[1:]:
                # Two letters after a polymer (PEG-MA, PVA-AA) may be anything.
                if len(part) < 3 and not part.startswith("P"):
                    return None
                if not self.lists.meanings(part) and not self._is_polymer(part):
                    return None
        return self._combine(parts, in_blocks=True)

    def _cut_into_polymers(self, text: str) -> list[str] | None:
        pieces = split_outside_brackets(r"(?<!\b[a-z])-(?=[mP]|poly|[A-Z]{2})", text)
        if len(pieces) < 2 or not all(map(self._is_polymer, pieces)):
            return None
        return pieces

    def _is_polymer(self, text: str) -> bool:
        try:
            return bool(self.polymer(text))
        except UnreadableName:
            return False

    def _settle_abbreviations(self, parts: list[str], joints: str = "") -> list[str]:
        """Return the parts, with those written out whose meaning the others settle.

        `joints` is the text that the parts were split from, if they have joints between them.
        """
        species_by_part: dict[str, tuple[Species, ...]] = {}
        for part in parts:
            with suppress(UnreadableName):
                species_by_part[part] = self._combine([part]).species
        is_random = bool(joints) and not _has_block_joint(joints)

        settled = []
        for part in parts:
            neighbours: list[Species] = []
            for other, species in species_by_part.items():
                if other != part:
                    neighbours += species
            meaning = None
            if part not in species_by_part and species_by_part:
                short = qualifiers.remove_grade(part, self.lists) or part
                meaning = context.choose_meaning(short, neighbours, joints, self.lists)
            if meaning and set(self._combine([meaning]).species) <= set(neighbours):
                meaning = None  # Another part is that already, so this one is something else.
            if is_random and not meaning:
                meaning = context.correct_monomer(part, neighbours, self.lists)
            settled.append(meaning or part)
        return settled

    def _parse_qualified(self, text: str) -> Polymer | None:
        """Parse a polymer with a word before or after it: isotactic, sulfonated, sodium, film."""
        if name := qualifiers.remove_qualifier(text):
            return self.polymer(name)

        first_word, _, rest = text.partition(" ")
        start, _, last_word = text.rpartition(" ")
        for adjective, name in ((first_word, rest), (last_word, start.rstrip(","))):
            term = qualifiers.get_adjective_term(adjective)
            if term and (polymer := self.polymer(name)):
                return polymer.with_term(term)

        cations = monomers.CATION_PATTERN
        acids = r".*cellulose|(?:alginic|hyaluronic) acid"
        salt = rf"({cations}) (poly.*|{acids})|(poly.*\)|{acids}),? ({cations})(?: salt)?"
        if match := _match(salt, text):
            polymer = self.polymer(match[2] or match[3])
            if not polymer:
                return None
            cation = match[1] or match[4]
            return polymer.as_salt(cation.lower())

        if match := _match(
            r"(poly.*\)|poly\w+),? hydro(?:chloride|bromide)|(poly.*) hydrochloride(\))", text
        ):
            polymer = self.polymer(match[1] or match[2] + match[3])
            if not polymer:
                return None
            salt = "Hydrobromide" if text.lower().endswith("bromide") else "Hydrochloride"
            return polymer.with_term(f"{salt} (side)")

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
        if len(parts) > 1:
            parts = self._settle_abbreviations(parts)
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
        if ", alpha,omega-" in text:  # These are the chain's ends, and no places on its unit.
            return None
        parts = split_outside_brackets(_JOINTS, text)
        if len(parts) > 1:
            in_blocks = _has_block_joint(text)
            if not in_blocks and not self.polymer(parts[-1]):  # One poly for them all.
                parts[0] = re.sub(r"(?i)^poly(?![- ]?\()", "", parts[0])
            parts = self._settle_abbreviations(parts, text)
            return self._combine(parts, in_blocks=in_blocks)

        if match := _match(r"(co)?poly[- ]?(.+)|p[- ]?(\(.+\))", text):
            body = strip_brackets(uninvert_name(match[2] or match[3]))
            joints = _JOINTS
            if match[1] or text.endswith(")"):  # In copoly… and poly(…), a slash is a joint too.
                joints += "|/"
            parts = split_outside_brackets(joints, body)
            if len(parts) == 1 and not self._is_part(body):
                parts = self.split_monomers(body) or parts
            elif len(parts) > 1:
                parts = self._settle_abbreviations(self._split_runs(parts), body)
            return self._combine(parts, in_blocks=_has_block_joint(body))

        return self._parse_prefixed_abbreviation(text)

    def _split_runs(self, parts: list[str]) -> list[str]:
        """Return the parts, with any that is a run of monomers (styrene-ethylene) split."""
        pieces = []
        for part in parts:
            run = None if self._is_part(part) else self.split_monomers(part)
            pieces += run or [part]
        return pieces

    def _parse_prefixed_abbreviation(self, text: str) -> Polymer | None:
        """Parse P followed by the abbreviation of a monomer."""
        if not text.startswith(("P", "p")):
            return None
        abbreviation = text[1:].lstrip("-")
        if self.lists.meanings(abbreviation):
            if self.polymer(abbreviation):
                return None
            return self._combine([abbreviation])
        if text.isalnum() and (len(text) > 4 or (text.islower() and len(text) > 2)):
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
        if polymer := self.polymer(text):
            return polymer
        name = _strip_qualifiers(text)
        if match := re.fullmatch(r"(\(.+\))(?:[nmxyz]|[\d.]+)", name):  # With its count.
            name = strip_brackets(match[1])
        if match := re.fullmatch(r"(?:bis|tris|tetrakis)(\(.+ylene\))", name):  # A run of one unit.
            name = strip_brackets(match[1])
        # An abbreviation may have a descriptor or a count: ε-CL, MMA50.
        bare = re.sub(r"^(?:epsilon|[dlDL]|dl|DL|[dD],[lL])-|(?<=[A-Za-z]{2})[\d.]+$", "", name)
        if self.lists.meanings(bare):
            name = bare
        return self.expand_abbreviation(name)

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
    if match := qualifiers.LEADING_QUALIFIER.match(part):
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
