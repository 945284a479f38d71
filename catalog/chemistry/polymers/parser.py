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
_STATED = {"co": 2, "co-": 2, "bi": 2, "ter": 3, "quater": 4, "tetra": 4}
# These leave the repeat units as they are.
_QUALIFIER = re.compile(
    r"(?:(?:a|iso|syndio)tactic|[ais]t|linear|branched|cross-?linked|amorphous|expanded|rigid"
    r"|(?:semi-?)?crystalline|regioregular|(?:un)?plastici[sz]ed|cis|trans"
    r"|(?:ultra[- ]?|very )?(?:high|medium|low)[- ](?:density|molecular[- ]weight)"
    r"|(?:1,2|1,4|3,4)(?=[- ](?:cis-|trans-)?poly))[- ]",
    re.IGNORECASE,
)
_MODIFIED = {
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
    """Reads one name. Each part is remembered, which bounds the work and ends circles."""

    def __init__(self, lists: WordLists) -> None:
        self.lists = lists
        self._read: dict[str, Polymer | UnreadableName | None] = {}

    def polymer(self, text: str) -> Polymer | None:
        """None where the text is not put as a polymer; Unreadable where it is, but has a fault."""
        text = strip_brackets(text)
        if text not in self._read:
            self._read[text] = None
            try:
                self._read[text] = self._polymer(text)
            except UnreadableName as fault:
                self._read[text] = fault
        found = self._read[text]
        if isinstance(found, UnreadableName):
            raise found
        return found

    def spelt_out(self, text: str) -> str:
        """What an abbreviation stands for, or else the text."""
        meanings = self.lists.meanings(text)
        if len(meanings) > 1:
            raise UnreadableName(f"{text} may be {' or '.join(meanings)}; write it out")
        return meanings[0] if meanings else text

    def run_together(self, text: str) -> list[str] | None:
        """The monomers of "styrene-butadiene". With no word to say that it is a copolymer, only
        addition monomers are taken: any other may be a part of one unit's name.
        """
        pieces = self._cut(text) or []
        for piece in pieces:
            found = monomers.parse_addition_monomer(
                make_match_key(self.spelt_out(piece)), self.lists
            )
            if not found or (not found.groups and re.fullmatch(r"\w+ate", found.base)):
                return None
        return [self.spelt_out(piece) for piece in pieces] if len(pieces) > 1 else None

    def _polymer(self, text: str) -> Polymer | None:
        if (full := self.spelt_out(text)) != text:
            return self.polymer(full)
        plain = re.sub("[()]", "", make_match_key(text))
        if found := self.lists.find("polymer_classes", plain):
            return Polymer(classes=(found.base,))
        return (
            self._qualified(text)
            or self._described(text)
            or self._nylon(text)
            or self._prefixed(text)
        )

    def _qualified(self, text: str) -> Polymer | None:
        if found := _QUALIFIER.match(text):
            return self.polymer(text[found.end() :])
        first, _, rest = text.partition(" ")
        if (group := _MODIFIED.get(first.lower())) and (inner := self.polymer(rest)):
            return inner.also(f"{group} (side)")
        cation = monomers.CATION_PATTERN
        if found := _match(rf"({cation}) (poly.*)|(poly.*\)),? ({cation}) salt", text):
            inner = self.polymer(found[2] or found[3])
            return inner and inner.as_salt((found[1] or found[4]).lower())
        if found := _match(r"(poly.*\)),? hydrochloride|(poly.*) hydrochloride(\))", text):
            inner = self.polymer(found[1] or found[2] + found[3])
            return inner and inner.also("Hydrochloride (side)")
        if found := _match(r"(.+\))s", text) or _match(
            r"(.+) (?:films?|fib(?:re|er)s?|latex(?:es)?|foams?|gels?)", text
        ):
            return self.polymer(found[1])
        return None

    def _described(self, text: str) -> Polymer | None:
        """Copolymer of A and B; A, polymer with B; A/B copolymer; A-B rubber."""
        listing = r",? (?:and|with) |, |/"
        if found := _match(rf"(?:an? )?(?:{_SHAPE} )?{_KIND} (?:of|from) (.+)", text):
            kind, parts = found[1], split_outside_brackets(listing, found[2])
        elif found := _match(r"(.+?),? (?:co)?polymers? with (.+)", text):
            kind, parts = "co", [found[1], *split_outside_brackets(",? and ", found[2])]
            parts = [uninvert_name(part) for part in parts]
        elif found := _match(rf"(.+?),?(?: {_SHAPE})? {_KIND}", text):
            kind = found[2]
            parts = (
                split_outside_brackets(listing, found[1])
                if kind in _STATED
                else [uninvert_name(found[1])]
            )
        elif found := _match(r"(.+) (rubber|elastomer|resin|plastic)s?", text):
            inner = self._of(split_outside_brackets("/", found[1]), is_loose=True)
            is_rubber = found[2].lower() in ("rubber", "elastomer") and not inner.classes
            return inner.also("Synthetic rubber") if is_rubber else inner
        else:
            return None
        inner = self._of(parts, is_loose=True, in_blocks=bool(re.search("block|graft", text)))
        is_step_growth = inner.is_condensed or all(" acid" in one.base for one in inner.species)
        if re.search(r"(?i)poly(ester|amide)", text) and not is_step_growth:
            raise UnreadableName("its monomers do not make a polyester or a polyamide")
        return replace(inner, stated=max(inner.stated, _STATED.get((kind or "").lower(), 0)))

    def _nylon(self, text: str) -> Polymer | None:
        """The numbers count carbons: an amino acid's, or a diamine's and then a diacid's."""
        found = _match(r"(?:nylon|polyamide|PA)[- ]?\(?(\d[\d,.TI/ -]*)\)?", text)
        if not found:
            return None
        numbers = re.sub(r"^(\d)/(6|10|12)$", r"\1/\2?", found[1].upper())
        if numbers == "6/6?":
            numbers = "66"
        elif "?" in numbers:
            raise UnreadableName(f"{found[1]} may be one nylon or a copolymer of two; write it out")
        return make_copolymer([self._nylon_unit(code) for code in numbers.split("/")], self.lists)

    def _nylon_unit(self, code: str) -> str:
        found = re.fullmatch(r"(1[0-3]|[2-9])(?:[,. -]?(1[0-8]|[2-9]|T|I))?", code)
        if not found:
            raise UnreadableName(f"no nylon is numbered {code}")
        first, second = int(found[1]), found[2]
        if not second:
            return f"{first}-amino{STEMS[first]}anoic acid"
        ring = {"T": "terephthal", "I": "isophthal"}.get(second)
        return f"1,{first}-{STEMS[first]}ylene {ring or STEMS[int(second)] + 'anedi'}amide"

    def _prefixed(self, text: str) -> Polymer | None:
        """Names with poly or P before them, or with joints such as -co- between their parts."""
        parts = split_outside_brackets(_JOINTS, text)
        if len(parts) > 1:
            in_blocks = bool(find_outside_brackets(_BLOCKS, text))
            if not in_blocks and not self.polymer(parts[-1]):  # One poly for them all.
                parts[0] = re.sub(r"(?i)^poly(?![- ]?\()", "", parts[0])
            return self._of(parts, in_blocks=in_blocks)
        blocks = text.split("-")
        if len(blocks) == 3 and blocks[0] == blocks[2] and text.isupper():  # PLA-PEG-PLA
            return self._of(blocks, in_blocks=True)
        if found := _match(r"(co)?poly[- ]?(.+)|p[- ]?(\(.+\))", text):
            body = strip_brackets(uninvert_name(found[2] or found[3]))
            parts = split_outside_brackets(
                f"{_JOINTS}|/" if found[1] or found[0][-1] == ")" else _JOINTS, body
            )
            if len(parts) == 1 and not self._is_part(body):
                parts = self.run_together(body) or parts
            return self._of(parts, in_blocks=bool(find_outside_brackets(_BLOCKS, body)))
        if text[:1] in ("P", "p") and self.lists.meanings(rest := text[1:].lstrip("-")):
            return None if self.polymer(rest) else self._of([rest])
        if text.islower() and len(text) > 2 and text[0] == "p" and text.isalnum():
            return self.polymer(text.upper())
        return None

    def _of(self, parts: list[str], *, is_loose: bool = False, in_blocks: bool = False) -> Polymer:
        if is_loose and (len(parts) == 1 or not all(map(self._is_part, parts))):
            parts = [piece for part in parts for piece in self._cut(strip_brackets(part)) or [part]]
        read = [self.polymer(part) or self.spelt_out(self._bare(part)) for part in parts]
        if len(read) == 1:
            return (
                read[0] if isinstance(read[0], Polymer) else make_homopolymer(read[0], self.lists)
            )
        return make_copolymer(read, self.lists, in_blocks=in_blocks)

    def _bare(self, part: str) -> str:
        """Without a share (10 mol %) or a tacticity."""
        part = re.sub(r"^\d[\d.]* ?(?:mol|wt)? ?%[- ]?", "", strip_brackets(part))
        found = _QUALIFIER.match(part)
        return part[found.end() :] if found else part

    def _is_part(self, text: str) -> bool:
        try:
            return bool(self.polymer(text)) or is_polymer_part(
                self.spelt_out(self._bare(text)), self.lists
            )
        except UnreadableName:
            return False

    def _cut(self, text: str) -> list[str] | None:
        """Monomers run together with hyphens or spaces, each taken as long as it can be."""
        # A glycol's acrylate is one compound, and not two monomers.
        cuts = find_outside_brackets(r"(?<!glycol)(?<!oxide)[- ]|[- ](?!(?:meth)?acrylate)", text)
        if len(cuts) > _MOST_CUTS:
            return None
        starts = [0, *(cut.end() for cut in cuts)]
        ends = [*(cut.start() for cut in cuts), len(text)]
        best: dict[int, list[str]] = {len(starts): []}
        for first in reversed(range(len(starts))):
            for last in reversed(range(first, len(starts))):
                piece = text[starts[first] : ends[last]]
                if last + 1 in best and self._is_part(piece):
                    best[first] = [piece, *best[last + 1]]
                    break
        return best.get(0)
