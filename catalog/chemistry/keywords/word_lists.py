"""The words and syllables that names are read with. Each list is a file in lists/."""

from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from functools import cached_property
from pathlib import Path

from catalog.chemistry.elements import ELEMENTS, OTHER_SPELLINGS
from catalog.words import split_words


class WordKind(StrEnum):
    """The list that a word is in. Of two built-in lists that hold it, the later one decides."""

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
CHAIN_ENDINGS = (
    "an", "yl", "en", "yn", "adien", "adiyn", "atrien", "atriyn", "atetraen", "atetrayn",
    "apentaen", "apentayn", "ahexaen", "ahexayn", "aheptaen", "aheptayn",
)  # fmt: skip


class WordLists:
    """Known words, each with its kind. Results are cached by object, so make one and keep it."""

    def __init__(self, entries: Iterable[tuple[WordKind, str]]) -> None:
        self.entries = tuple(entries)

    def extended(self, additions: Mapping[str, Iterable[str]]) -> "WordLists":
        """Return these lists with more words, by list name, which overrule a word's old list."""
        added = []
        for list_name, lines in additions.items():
            for line in lines:
                word = "".join(split_words(line))
                if word:
                    added.append((WordKind(list_name), word))
        if not added:
            return self
        return WordLists([*self.entries, *added])

    def listed(self, kind: str) -> frozenset[str]:
        """Return the words of one list."""
        return frozenset(word for word_kind, word in self.entries if word_kind == kind)

    @cached_property
    def suffixes(self) -> frozenset[str]:
        return self.listed(WordKind.SUFFIX)

    @cached_property
    def kinds(self) -> dict[str, WordKind]:
        """The kind of each known syllable or word."""
        kinds = {}
        for kind, word in self.entries:
            kinds[word] = kind
            if kind is WordKind.CHAIN:
                for ending in CHAIN_ENDINGS:
                    kinds[word + ending] = kind
        return kinds

    @cached_property
    def beginnings(self) -> frozenset[str]:
        """Every start of a known word, so that a search for one can stop early."""
        beginnings = set()
        for word in self.kinds:
            for end in range(1, len(word) + 1):
                beginnings.add(word[:end])
        return frozenset(beginnings)


def _read_built_in_words() -> Iterator[tuple[WordKind, str]]:
    for kind in WordKind:
        path = Path(__file__).parent / "lists" / f"{kind}.txt"
        for line in path.read_text(encoding="utf-8").splitlines():
            for word in line.partition("#")[0].split():
                yield kind, word
        if kind is WordKind.ELEMENT:
            for element in ELEMENTS:
                yield kind, element.name.lower()
            for name in OTHER_SPELLINGS.values():
                yield kind, name.lower()


BUILT_IN = WordLists(_read_built_in_words())
