"""Parses substituent prefixes (4-chloro-2-methyl) into a tree of groups."""

import re
from dataclasses import dataclass, replace

from catalog.chemistry.polymers.chains import (
    MULTIPLIERS,
    STEM_PATTERN,
    get_alkyl_length,
    get_multiplier_word,
)
from catalog.chemistry.polymers.spelling import (
    capitalize_name,
    find_closing_bracket,
    strip_brackets,
)
from catalog.chemistry.polymers.terms import Species
from catalog.chemistry.polymers.word_lists import WordLists

_ONE_LOCANT = r"(?:[1-9]\d?|[nomp]|alpha|beta|gamma|omega)'*"
LOCANTS = re.compile(rf"({_ONE_LOCANT}(?:,{_ONE_LOCANT})*)-")
_COUNTS = MULTIPLIERS | {"mono": 1, "bis": 2, "tris": 3, "tetrakis": 4}
_COUNT = re.compile(f"({'|'.join(sorted(_COUNTS, key=len, reverse=True))})(?:n-)?")
_ALKYL = re.compile(rf"(?:{STEM_PATTERN})yl(?:oxy)?")
# These are kept whole: 3,6-dioxaheptyl, 1H,1H-perfluorooctyl.
_WHOLE_ALKYL = re.compile(
    rf"(?:[\d,]+-(?:{'|'.join(MULTIPLIERS)})?oxa|(?:\d+-h[,-])+[a-z]+fluoro|perfluoro)"
    rf"(?:{STEM_PATTERN})yl(?:oxy)?"
)
# The endings that join a radical to its holder (methylsulfanyl), and how the terms spell them.
LINKS = {
    "oxy": "oxy",
    "oxidanyl": "oxy",
    "peroxy": "peroxy",
    "thio": "thio",
    "sulfanyl": "thio",
    "mercapto": "thio",
    "dithio": "dithio",
    "disulfanyl": "dithio",
    "sulfinyl": "sulfinyl",
    "sulfonyl": "sulfonyl",
}
_LINK = re.compile("|".join(LINKS))
_SINGLE_ATOM_GROUPS = ("Amino", "Silyl", "Carbamoyl")  # These have no numbered positions.
_LOCANTS_IN_TERMS = {"o": "2", "m": "3", "p": "4", "n": "N", "n'": "N'"}
_LONGEST_WORD = 40


@dataclass(frozen=True)
class Group:
    """One substituent, with the substituents that are on it in turn."""

    stem: str  # As its term is spelt.
    on_it: tuple["Group", ...] = ()
    locants: tuple[str, ...] = ()
    count: int = 1
    is_closed: bool = False  # Bracketed or multiplied: the prefixes before it are not on it.

    @property
    def is_radical(self) -> bool:
        return self.stem.endswith("yl") and not self.stem.endswith(("sulfonyl", "sulfinyl"))

    @property
    def can_bear(self) -> bool:
        """Whether other groups can be substituents of this one."""
        return self.stem.endswith(("yl", "oxy", "ylthio")) and self.stem not in (
            "Hydroxy",
            "Carboxy",
        )

    @property
    def is_on_nitrogen(self) -> bool:
        return bool(self.locants) and all(locant[0] == "n" for locant in self.locants)

    @property
    def name(self) -> str:
        """The name in lower case, with its own prefixes but not its locant: 2-hydroxyethyl."""
        prefixes = "".join(group._format_as_prefix() for group in self.on_it)
        return prefixes.lstrip("-") + self.stem.lower()

    def _format_as_prefix(self) -> str:
        name = f"({self.name})" if self.on_it else self.name
        prefix = get_multiplier_word(self.count) + name
        if has_no_number(self):
            return prefix
        locants = ",".join(self.locants).replace("'", "")
        return f"-{locants}-{prefix}"

    def terms(self) -> list[str]:
        """Return a term for each position that the group holds: 2-Methyl, 6-Methyl."""
        name = capitalize_name(self.name)
        if not self.locants:
            return [name]
        if name[0] in "(123456789":
            name = f"({name})"
        return [f"{_LOCANTS_IN_TERMS.get(locant, locant)}-{name}" for locant in self.locants]


def parse_prefixes(
    text: str, lists: WordLists, *, has_no_places: bool = False
) -> list[Group] | None:
    """Return the groups that the prefixes put on a parent, or None if they cannot be read.

    A parent with no numbered positions, such as amine, leaves any numbers to its groups.
    """
    sequence = _scan_prefixes(text, lists)
    if sequence is None:
        return None
    return _nest_groups(sequence, has_no_places=has_no_places)


def parse_silane_prefixes(text: str, lists: WordLists) -> list[Group] | None:
    """Return the groups on a silicon. Up to four with no locants are all on it."""
    sequence = _scan_prefixes(text, lists)
    if sequence is None:
        return None
    count = sum(group.count for group in sequence)
    has_function = any(group.stem in ("Amino", "Mercapto", "Hydroxy") for group in sequence)
    if (count == 4 or (count < 4 and not has_function)) and all(map(has_no_number, sequence)):
        return [drop_normal_prefix(group) for group in sequence]
    return _nest_groups(sequence, has_no_places=True)


def parse_group(text: str, lists: WordLists) -> Group | None:
    """Parse one group, with all the prefixes on its last word: 2-(dimethylamino)ethyl."""
    text = strip_brackets(text)
    if _WHOLE_ALKYL.fullmatch(text):
        return Group(capitalize_name(text))
    if species := lists.find("substituents", text):
        return Group(species.base, get_listed_groups(species))
    sequence = _scan_prefixes(text, lists)
    if not sequence or sequence[-1].count > 1:
        return None
    *prefixes, last = sequence
    is_alkyl = _ALKYL.fullmatch(last.stem.lower())
    if is_alkyl and last.locants not in ((), ("n",), ("1",)):
        return None
    if prefixes and last.locants and last.stem == "Phenyl":
        return None
    is_single_atom = last.stem in _SINGLE_ATOM_GROUPS
    if prefixes and not is_single_atom and not last.can_bear:
        return None
    substituents = _nest_groups(prefixes, has_no_places=is_single_atom)
    if substituents is None:
        return None

    group = _attach(replace(last, locants=()), substituents)
    is_chain = is_alkyl and group.stem != "Methyl"
    if is_chain and _has_unplaced_alkyl(group) and group.on_it[0].is_radical:
        return None
    return group


def get_listed_groups(entry: Species) -> tuple[Group, ...]:
    """Return the groups that a word list's line gives after plus signs."""
    groups = []
    for term in entry.groups:
        if term.startswith("N-"):
            groups.append(Group(term.removeprefix("N-"), locants=("n",)))
        elif match := re.fullmatch(r"(\d)-([A-Z].*)", term):
            groups.append(Group(match[2], locants=(match[1],)))
        else:
            groups.append(Group(term))
    return tuple(groups)


def make_linked_stem(radical: str, link: str) -> str:
    """Return the stem of a radical with a link after it: Methoxy, Hexyloxy, Phenylthio."""
    if link == "oxy" and re.fullmatch(
        r"(?i)(iso|sec-|tert-)?(m?eth|prop|but|phen|acet)yl", radical
    ):
        return f"{radical.removesuffix('yl')}oxy"
    return radical + link


def split_linked_stem(stem: str) -> tuple[str, str] | None:
    """Return the radical and the link of a stem such as Methoxy, or None if it has no link."""
    if match := re.fullmatch(rf"(.+yl)({_LINK.pattern})", stem):
        return match[1], LINKS[match[2]]
    radical = f"{stem.removesuffix('oxy')}yl"
    if make_linked_stem(radical, "oxy") == stem:
        return radical, "oxy"
    return None


def has_no_number(group: Group) -> bool:
    return not group.locants or group.is_on_nitrogen


def drop_normal_prefix(group: Group) -> Group:
    """Return the group without n-, which on a parent with no nitrogen means a straight chain."""
    if group.locants == ("n",):
        return replace(group, locants=())
    return group


def _has_unplaced_alkyl(group: Group) -> bool:
    return any(not inner.locants and _ALKYL.fullmatch(inner.name) for inner in group.on_it)


def _scan_prefixes(text: str, lists: WordLists) -> list[Group] | None:
    """Return the prefixes in the order written, before it is known which is on which."""
    sequence = []
    while text:
        locants: tuple[str, ...] = ()
        if match := LOCANTS.match(text):
            locants = tuple(match[1].split(","))
            text = re.sub(r"^n(,n)?-", "", text[match.end() :])  # 4-n-butyl, 4-N,N-dimethylamino

        count = 1
        scanned = _scan_substituent(text, lists)
        if not scanned:
            multiplier = _COUNT.match(text)
            if multiplier:
                count = _COUNTS[multiplier[1]]
                scanned = _scan_substituent(text[multiplier.end() :], lists)
        if not scanned:
            return None

        group, text = scanned
        group = replace(group, locants=locants, count=count, is_closed=group.is_closed or count > 1)
        sequence += _separate_nitrogen_locants(group)
    return sequence


def _scan_substituent(text: str, lists: WordLists) -> tuple[Group, str] | None:
    """Return the longest substituent that begins the text, and the rest of the text."""
    scanned = _scan_word_or_bracket(text, lists)
    if not scanned:
        return None
    group, rest = scanned
    if group.is_radical and (link := _LINK.match(rest)):
        group = replace(group, stem=make_linked_stem(group.stem, LINKS[link[0]]))
        rest = rest[link.end() :]
    if split_linked_stem(group.stem) and group.stem.endswith("oxy") and rest.startswith("carbonyl"):
        group = replace(group, stem=f"{group.stem}carbonyl")
        rest = rest.removeprefix("carbonyl")
    return group, rest


def _scan_word_or_bracket(text: str, lists: WordLists) -> tuple[Group, str] | None:
    if text.startswith("("):
        end = find_closing_bracket(text)
        if end < 0:
            return None
        group = parse_group(text[1:end], lists)
        if not group:
            return None
        return replace(group, is_closed=True), text[end + 1 :]

    for end in range(min(len(text), _LONGEST_WORD), 2, -1):
        word = text[:end]
        if species := lists.find("substituents", word):
            return Group(species.base, get_listed_groups(species)), text[end:]
        if get_alkyl_length(word):
            return Group(word.capitalize()), text[end:]
    return None


def _separate_nitrogen_locants(group: Group) -> list[Group]:
    """Split a group such as N,N,4-trimethyl into N,N-dimethyl and 4-methyl."""
    on_nitrogen = tuple(locant for locant in group.locants if locant[0] == "n")
    elsewhere = tuple(locant for locant in group.locants if locant[0] != "n")
    if not on_nitrogen or not elsewhere or len(group.locants) != group.count:
        return [group]
    return [
        replace(group, locants=on_nitrogen, count=len(on_nitrogen)),
        replace(group, locants=elsewhere, count=len(elsewhere)),
    ]


def _nest_groups(sequence: list[Group], *, has_no_places: bool) -> list[Group] | None:
    """Attach each prefix to the group that it is on. Return None if the name leaves that open."""
    nested: list[Group] = []
    for group in sequence:
        if nested and not group.locants and not group.is_closed:
            substituted = _attach_preceding(group, nested, has_no_places=has_no_places)
            if substituted is None:
                return None
            nested.append(substituted)
        else:
            nested.append(group)
    if not all(_has_matching_locants(group) for group in nested):
        return None
    return nested


def _attach_preceding(group: Group, preceding: list[Group], *, has_no_places: bool) -> Group | None:
    """Pop from `preceding` the groups that are on this one, and return it with them attached.

    Return None if the name is ambiguous.
    """
    last = preceding[-1]
    if group.stem in _SINGLE_ATOM_GROUPS and last.is_radical:
        return _attach_preceding_radicals(group, preceding)
    if not group.can_bear:
        return group
    if group.stem in ("Methyl", "Methoxy") and not last.is_radical:
        is_trifluoro = last.stem == "Fluoro" and last.count == 3
        if len(last.locants) != 1 and not is_trifluoro:
            return None
        return _attach(group, [preceding.pop()], takes_locant=True)
    if not has_no_places:
        return group if last.locants == ("alpha",) else None
    if last.is_on_nitrogen and not last.is_radical:
        return _attach(group, [preceding.pop()], takes_locant=True)

    substituents: list[Group] = []
    while preceding:
        last = preceding[-1]
        if last.is_radical and has_no_number(last):
            break
        if group.stem == "Phenyl" and last.locants == ("alpha",):
            break
        substituents.insert(0, preceding.pop())
    return _attach(group, substituents)


def _attach_preceding_radicals(group: Group, preceding: list[Group]) -> Group | None:
    """Attach the radicals before amino or silyl, back to the first that has a number."""
    radicals = [preceding.pop()]
    while preceding and preceding[-1].is_radical and has_no_number(radicals[0]):
        radicals.insert(0, preceding.pop())
    is_numbered = not has_no_number(radicals[0])
    if is_numbered and len(radicals[0].locants) > 1:
        return None
    return _attach(group, radicals, takes_locant=is_numbered)


def _attach(group: Group, substituents: list[Group], *, takes_locant: bool = False) -> Group:
    """Return the group with the substituents on it.

    With `takes_locant`, the first locant is the whole group's, as in 4-chloromethyl.
    """
    if takes_locant:
        first, *others = substituents
        group = replace(group, locants=first.locants)
        substituents = [replace(first, locants=()), *others]
    if group.stem in ("Amino", "Carbamoyl"):
        substituents = [replace(inner, locants=("n",) * inner.count) for inner in substituents]
    elif len(substituents) == 1 and _is_customary_2_isomer(group, substituents[0]):
        substituents = [replace(substituents[0], locants=("2",))]
    return replace(group, on_it=(*substituents, *group.on_it))


def _is_customary_2_isomer(group: Group, substituent: Group) -> bool:
    """Return whether custom supplies the locant 2, as in hydroxyethyl and ethylhexyl."""
    if substituent.locants or substituent.count != 1:
        return False
    if group.stem in ("Ethyl", "Ethoxy"):
        return not substituent.is_radical
    return substituent.stem == "Ethyl" and group.stem.startswith("Hexyl")


def _has_matching_locants(group: Group) -> bool:
    """Return whether the group, and each one on it, has no locants or as many as its count."""
    if len(group.locants) not in (0, group.count):
        return False
    return all(_has_matching_locants(inner) for inner in group.on_it)
