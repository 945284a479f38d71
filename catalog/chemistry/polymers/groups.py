"""Substituent prefixes (4-chloro-2-methyl) read into a tree of groups."""

import re
from dataclasses import dataclass, replace

from catalog.chemistry.polymers.chains import MULTIPLIERS, STEM_PATTERN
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
_LONGEST_WORD = 40


@dataclass(frozen=True)
class Group:
    stem: str  # As its term is spelt.
    on_it: tuple["Group", ...] = ()
    locants: tuple[str, ...] = ()
    count: int = 1
    is_closed: bool = False  # Bracketed or multiplied: the prefixes before it are not on it.

    @property
    def is_radical(self) -> bool:
        return self.stem.endswith("yl")

    @property
    def can_bear(self) -> bool:
        return self.stem.endswith(("yl", "oxy")) and self.stem not in ("Hydroxy", "Carboxy")

    @property
    def is_on_nitrogen(self) -> bool:
        return bool(self.locants) and all(locant[0] == "n" for locant in self.locants)

    @property
    def name(self) -> str:
        """In lower case, with its own prefixes but not its locant: 2-hydroxyethyl."""
        prefixes = "".join(group._as_prefix() for group in self.on_it).lstrip("-")
        return prefixes + self.stem.lower()

    def _as_prefix(self) -> str:
        locants = "" if self.is_on_nitrogen else ",".join(self.locants).replace("'", "")
        count = next((word for word, n in MULTIPLIERS.items() if n == self.count), "")
        name = f"({self.name})" if self.on_it else self.name
        return f"-{locants}-{count}{name}" if locants else count + name

    def terms(self) -> list[str]:
        """One for each place that it holds: 2-Methyl, 6-Methyl."""
        name = capitalize_name(self.name)
        if not self.locants:
            return [name]
        name = f"({name})" if name[0] in "(123456789" else name
        places = {"o": "2", "m": "3", "p": "4", "n": "N", "n'": "N'"}
        return [f"{places.get(locant, locant)}-{name}" for locant in self.locants]


def _word(text: str, lists: WordLists) -> tuple[Group, str] | None:
    """The longest substituent that begins the text, and the rest."""
    if text.startswith("("):
        end = find_closing_bracket(text)
        inner = parse_group(text[1:end], lists) if end > 0 else None
        return (replace(inner, is_closed=True), text[end + 1 :]) if inner else None
    for end in range(min(len(text), _LONGEST_WORD), 2, -1):
        word = text[:end]
        found = lists.find("substituents", word)
        if found := found or (Species(word.capitalize()) if _ALKYL.fullmatch(word) else None):
            return Group(found.base, get_listed_groups(found)), text[end:]
    return None


def get_listed_groups(entry: Species) -> tuple[Group, ...]:
    """The groups that a list's line gives after plus signs."""
    return tuple(
        Group(term.removeprefix("N-"), locants=("n",) * term.startswith("N-"))
        for term in entry.groups
    )


def _scan(text: str, lists: WordLists) -> list[Group] | None:
    """The prefixes in a row, before it is known which is on which."""
    row = []
    while text:
        locants: tuple[str, ...] = ()
        if found := LOCANTS.match(text):
            locants, text = tuple(found[1].split(",")), text[found.end() :]
            text = re.sub(r"^n(,n)?-", "", text)  # 4-n-butyl, 4-N,N-dimethylamino
        word, count = _word(text, lists), 1
        if not word and (found := _COUNT.match(text)):
            word, count = _word(text[found.end() :], lists), _COUNTS[found[1]]
        if not word:
            return None
        group, text = word
        group = replace(group, locants=locants, count=count, is_closed=group.is_closed or count > 1)
        on_nitrogen = tuple(locant for locant in locants if locant[0] == "n")
        if 0 < len(on_nitrogen) < len(locants) == count:  # N,N,4-trimethyl
            others = tuple(locant for locant in locants if locant[0] != "n")
            row += [replace(group, locants=some, count=len(some)) for some in (on_nitrogen, others)]
        else:
            row.append(group)
    return row


def _carry(group: Group, carried: list[Group], *, takes_locant: bool = False) -> Group:
    """The group with others on it. In 4-chloromethyl, the locant is the whole group's."""
    if takes_locant:
        group = replace(group, locants=carried[0].locants)
        carried = [replace(carried[0], locants=()), *carried[1:]]
    if group.stem == "Amino":
        carried = [replace(one, locants=("n",) * one.count) for one in carried]
    elif len(carried) == 1 and not carried[0].locants and carried[0].count == 1:
        # By custom, hydroxyethyl and ethylhexyl are the 2-isomers.
        is_ethylhexyl = carried[0].stem == "Ethyl" and group.stem.startswith("Hexyl")
        if is_ethylhexyl or (group.stem == "Ethyl" and not carried[0].is_radical):
            carried = [replace(carried[0], locants=("2",))]
    return replace(group, on_it=(*carried, *group.on_it))


def _nest(row: list[Group], *, has_no_places: bool) -> list[Group] | None:
    """Put each prefix on its bearer, or give None where the name leaves that open."""
    done: list[Group] = []
    for group in row:
        last = done[-1] if done else None
        if last is None or group.locants or group.is_closed:
            pass
        elif group.stem in ("Amino", "Silyl") and last.is_radical:
            carried = [done.pop()]
            while done and done[-1].is_radical and has_no_number(carried[0]):
                carried.insert(0, done.pop())
            is_placed = not has_no_number(carried[0])
            if is_placed and len(carried[0].locants) > 1:
                return None
            group = _carry(group, carried, takes_locant=is_placed)
        elif not group.can_bear:
            pass
        elif group.stem in ("Methyl", "Methoxy") and not last.is_radical:
            if len(last.locants) != 1 and (last.stem, last.count) != ("Fluoro", 3):
                return None
            group = _carry(group, [done.pop()], takes_locant=True)
        elif not has_no_places:
            if last.locants != ("alpha",):
                return None
        elif last.is_on_nitrogen and not last.is_radical:
            group = _carry(group, [done.pop()], takes_locant=True)
        else:
            carried = []
            while done and not (done[-1].is_radical and has_no_number(done[-1])):
                if group.stem == "Phenyl" and done[-1].locants == ("alpha",):
                    break
                carried.insert(0, done.pop())
            group = _carry(group, carried)
        done.append(group)
    return done if all(map(_adds_up, done)) else None


def has_no_number(group: Group) -> bool:
    return not group.locants or group.is_on_nitrogen


def _adds_up(group: Group) -> bool:
    return len(group.locants) in (0, group.count) and all(map(_adds_up, group.on_it))


def parse_prefixes(
    text: str, lists: WordLists, *, has_no_places: bool = False
) -> list[Group] | None:
    """The groups on a parent. One with no numbered places (amine) leaves numbers to its groups."""
    row = _scan(text, lists)
    return None if row is None else _nest(row, has_no_places=has_no_places)


def parse_group(text: str, lists: WordLists) -> Group | None:
    """One group, with all the prefixes on its last word: 2-(dimethylamino)ethyl."""
    row = _scan(strip_brackets(text), lists)
    if not row or row[-1].count > 1:
        return None
    *before, last = row
    if last.locants not in ((), ("n",), ("1",)) and _ALKYL.fullmatch(last.stem.lower()):
        return None
    if last.stem in ("Amino", "Silyl"):
        on_it = _nest(before, has_no_places=True)
    elif before and not last.can_bear:
        return None
    else:
        on_it = _nest(before, has_no_places=False)
    if on_it is None:
        return None
    group = _carry(replace(last, locants=()), on_it)
    is_chain = _ALKYL.fullmatch(group.stem.lower()) and group.stem != "Methyl"
    is_vague = any(not one.locants and _ALKYL.fullmatch(one.name) for one in group.on_it)
    return None if is_chain and is_vague and group.on_it[0].is_radical else group


def drop_normal_prefix(group: Group) -> Group:
    """Where the parent has no nitrogen, n- only says that the chain is straight."""
    return replace(group, locants=()) if group.locants == ("n",) else group
