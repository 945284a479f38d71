"""The words and syllables that names are read with. Each list is a file in lists/."""

from collections.abc import Iterable, Mapping
from enum import StrEnum
from functools import cached_property
from pathlib import Path

from catalog.chemistry.elements import ELEMENTS, OTHER_SPELLINGS
from catalog.words import words


class WordKind(StrEnum):
    """The lists. Of two built-in lists that hold a word, the later one decides what it is."""

    SUFFIX = "suffixes"
    CHAIN = "chains"
    ELEMENT = "elements"
    STEM = "stems"
    EXCEPTION = "exceptions"
    NOMENCLATURE = "nomenclature"
    PREFIX = "prefixes"
    NUMERAL = "numerals"
    FAMILY = "families"
    DERIVATIVE = "derivatives"
    STOP_WORD = "stop_words"


LIST_NAMES: dict[str, str] = {
    WordKind.NOMENCLATURE.value: "Nomenclature prefixes, not indexed (cis, endo)",
    WordKind.PREFIX.value: "Chemical prefixes, not indexed (methyl, bromo)",
    WordKind.NUMERAL.value: "Numerical prefixes, not indexed (di, tetrakis)",
    WordKind.DERIVATIVE.value: "Derivative names, not indexed (chloride, sulfate)",
    WordKind.STOP_WORD.value: "Stop words, not indexed (salt, hydrate)",
    WordKind.SUFFIX.value: "Suffixes, not indexed (ene, carboxylate)",
    WordKind.FAMILY.value: "Family names, indexed unless they follow a parent (acetate, ether)",
    WordKind.EXCEPTION.value: "Exceptions, indexed whole (bromoform, triazol)",
    WordKind.STEM.value: "Stems, indexed even inside a word (pyridin, codein)",
    WordKind.CHAIN.value: "Carbon chains, indexed (prop, hexadec)",
    WordKind.ELEMENT.value: "Elements and their roots, indexed (cobalt, cupr)",
}

# A chain is known with its ending, or the "hex" of "hexaaqua" would be taken for one.
_MULTIPLIED = ("", "adi", "atri", "atetra", "apenta", "ahexa", "ahepta")
CHAIN_ENDINGS = ("an", "yl", *(times + bond for times in _MULTIPLIED for bond in ("en", "yn")))


class WordLists:
    """Results are cached by object, so make one and keep it."""

    def __init__(self, entries: Iterable[tuple[WordKind, str]]) -> None:
        self.entries = tuple(entries)

    def extended(self, additions: Mapping[str, Iterable[str]]) -> "WordLists":
        """These lists with more words, by list name. An addition overrules a word's old list."""
        added = [
            (WordKind(list_name), word)
            for list_name, typed in additions.items()
            for word in map("".join, map(words, typed))
            if word
        ]
        return WordLists([*self.entries, *added]) if added else self

    def listed(self, kind: str) -> frozenset[str]:
        return frozenset(word for its_kind, word in self.entries if its_kind == kind)

    @cached_property
    def suffixes(self) -> frozenset[str]:
        return self.listed(WordKind.SUFFIX)

    @cached_property
    def kinds(self) -> dict[str, WordKind]:
        """What each known syllable or word is."""
        kinds = {}
        for kind, word in self.entries:
            kinds[word] = kind
            if kind is WordKind.CHAIN:
                kinds.update({word + ending: kind for ending in CHAIN_ENDINGS})
        return kinds

    @cached_property
    def beginnings(self) -> frozenset[str]:
        """Every start of a known word, so that a search for one can stop early."""
        return frozenset(word[:end] for word in self.kinds for end in range(1, len(word) + 1))


def _built_in(kind: WordKind) -> list[str]:
    text = (Path(__file__).parent / "lists" / f"{kind}.txt").read_text(encoding="utf-8")
    listed = [word for line in text.splitlines() for word in line.partition("#")[0].split()]
    if kind is WordKind.ELEMENT:
        names = [*(element.name for element in ELEMENTS), *OTHER_SPELLINGS.values()]
        listed += [name.lower() for name in names]
    return listed


BUILT_IN = WordLists((kind, word) for kind in WordKind for word in _built_in(kind))
