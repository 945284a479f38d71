"""The word lists: built in from data/, and extended by a curator's lines."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from catalog.chemistry.polymers.spelling import make_match_key, normalize_name
from catalog.chemistry.polymers.terms import Species
from catalog.errors import Refusal

LIST_NAMES = {
    "monomers": "Addition monomers: Term + Side group = synonym; synonym",
    "chain_units": "Units of rings opened or self-condensed: Term + Side group = synonym; synonym",
    "diols": "Diols, polyols and phenols: Term + Side group = synonym; synonym",
    "diamines": "Diamines: Term + Side group = synonym; synonym",
    "diacids": "Diacids: Term + Side group = synonym; synonym",
    "linkers": "Other partners of diols and diamines: Term = synonym; synonym",
    "polymer_classes": "Classes of polymers: Term = synonym; synonym",
    "abbreviations": "Abbreviations and trade names: ABBREVIATION = name; other meaning",
    "substituents": "Substituents: Term + Group on it = synonym; synonym",
    "basic_structures": "Basic structures: Term + Substituent = synonym; synonym",
}
LONGEST_LINE = 500


@dataclass(frozen=True)
class WordLists:
    # List name -> match key of a spelling -> what it stands for.
    entries: Mapping[str, Mapping[str, Species]] = field(default_factory=dict)
    # The same, for spellings numbered as their term is, so that prefixes may go before them.
    parents: Mapping[str, Mapping[str, Species]] = field(default_factory=dict)
    abbreviations: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    def extended(self, lines: Mapping[str, Iterable[str]]) -> "WordLists":
        """Return these lists with more lines. A later line overrules an earlier one of its list."""
        entries = {name: dict(self.entries.get(name, {})) for name in LIST_NAMES}
        parents = {name: dict(self.parents.get(name, {})) for name in LIST_NAMES}
        abbreviations = dict(self.abbreviations)
        for list_name, terms, synonyms in _parse_lines(lines):
            if list_name == "abbreviations":
                abbreviations[normalize_name(terms[0])] = tuple(map(normalize_name, synonyms))
                continue
            species = Species(terms[0], tuple(terms[1:]))
            spellings = list(synonyms)
            if not species.groups:
                spellings.insert(0, f"-{species.base}")
            for spelling in spellings:
                match_key = make_match_key(spelling)
                entries[list_name][match_key] = species
                if spelling.startswith("-"):  # Prefixes may go before it.
                    parents[list_name][match_key] = species
        return WordLists(entries, parents, abbreviations)

    def find(self, list_name: str, spelling: str) -> Species | None:
        return self.entries[list_name].get(spelling)

    def meanings(self, abbreviation: str) -> tuple[str, ...]:
        """Return the names that an abbreviation can stand for.

        Case counts in a short one, unless it is all in lower case: sPS is not SPS.
        """
        if abbreviation in self.abbreviations:
            return self.abbreviations[abbreviation]
        if len(abbreviation) > 3 or (len(abbreviation) == 3 and abbreviation.islower()):
            return self._lower_case_abbreviations.get(abbreviation.lower(), ())
        return ()

    @cached_property
    def _lower_case_abbreviations(self) -> dict[str, tuple[str, ...]]:
        return {short.lower(): names for short, names in self.abbreviations.items()}


def _parse_lines(lines: Mapping[str, Iterable[str]]) -> Iterator[tuple[str, list[str], list[str]]]:
    """Yield the list's name, the terms and the synonyms of each line that is no comment."""
    for list_name, list_lines in lines.items():
        if list_name not in LIST_NAMES:
            raise Refusal(f"No list is named “{list_name}”. There are: {', '.join(LIST_NAMES)}.")
        for line in list_lines:
            if line.strip() and not line.lstrip().startswith("#"):
                terms, synonyms = _parse_line(list_name, line)
                yield list_name, terms, synonyms


def _parse_line(list_name: str, line: str) -> tuple[list[str], list[str]]:
    """Return the terms before a line's equals sign and the synonyms after it."""
    left, equals, right = line.partition("=")
    terms = [" ".join(term.split()) for term in left.split("+")]
    synonyms = []
    if equals:
        synonyms = [synonym.strip() for synonym in right.split(";")]

    if len(line) > LONGEST_LINE:
        problem = f"is longer than {LONGEST_LINE} characters"
    elif "=" in right or "\n" in line.strip():
        problem = "holds more than one entry"
    elif not all(re.search(r"[^\W\d_]", name) for name in terms + synonyms):
        problem = "lacks a name"
    elif any(re.search(r";|\((\d|s|side)\)$", term) for term in terms):
        problem = "needs a term with no code such as (1), and its synonyms after an equals sign"
    elif not synonyms and (len(terms) > 1 or list_name == "abbreviations"):
        problem = "needs a name after an equals sign"
    elif len(terms) > 1 and list_name in ("abbreviations", "polymer_classes"):
        problem = "cannot have a plus sign in this list"
    else:
        return terms, synonyms
    raise Refusal(f"The line “{line.strip()[:80]}” {problem}. {LIST_NAMES[list_name]}")


_DATA = Path(__file__).parent / "data"
BUILT_IN = WordLists().extended(
    {name: (_DATA / f"{name}.txt").read_text("utf-8").splitlines() for name in LIST_NAMES}
)
