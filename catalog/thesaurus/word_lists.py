"""The built-in word lists, with whatever the curators have added to them.

A list's name is its family and its own name, such as `keywords.prefixes`.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from django.db import connection

from catalog.chemistry.filing_prefixes import PREFIXES, Prefixes, read_prefixes

if TYPE_CHECKING:
    from catalog.chemistry import keywords, polymers

Additions = Mapping[str, list[str]]


class WordListFamily(NamedTuple):
    title: str
    captions: Callable[[], Mapping[str, str]]  # Of its lists, by name.
    extend: Callable[[Additions], Any]  # Raises `Refusal` for a bad line.
    is_chemical: bool = True


def split_lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def load_word_lists(family: str) -> Any:
    # Written out: filing asks once for each label, and the models themselves depend on filing.
    with connection.cursor() as cursor:
        cursor.execute("SELECT name, additions FROM thesaurus_wordlist ORDER BY name")
        stored = tuple(row for row in cursor.fetchall() if row[0].startswith(f"{family}."))
    return _extended(family, stored)


@lru_cache(maxsize=16)
def _extended(family: str, stored: tuple[tuple[str, str], ...]) -> Any:
    return FAMILIES[family].extend(
        {name.partition(".")[2]: split_lines(text) for name, text in stored}
    )


def load_filing_prefixes() -> Prefixes:
    return load_word_lists("filing")


def load_keyword_lists() -> "keywords.WordLists":
    return load_word_lists("keywords")


def load_polymer_lists() -> "polymers.WordLists":
    return load_word_lists("polymers")


def load_solvents() -> tuple[str, ...]:
    return load_word_lists("formulas")


def _lists_of(module: str) -> Any:
    # Their data files are read on import, which most commands can do without.
    return import_module(f"catalog.chemistry.{module}")


def _chemical_family(title: str, module: str) -> WordListFamily:
    return WordListFamily(
        title,
        lambda: _lists_of(module).LIST_NAMES,
        lambda additions: _lists_of(module).BUILT_IN.extended(additions),
    )


def _more_solvents(additions: Additions) -> tuple[str, ...]:
    formulas, added = _lists_of("formulas"), additions.get("solvents", [])
    for formula in added:
        formulas.parse(formula)
    return (*formulas.BUILT_IN, *added)


# The apps above may add families of their own when they are ready.
FAMILIES = {
    "filing": WordListFamily(
        "Filing chemical names",
        lambda: {"prefixes": "Prefixes to ignore: the prefix, then its surrogate"},
        lambda additions: PREFIXES.extended(
            read_prefixes("\n".join(additions.get("prefixes", ())))
        ),
    ),
    "keywords": _chemical_family("Name keywords", "keywords"),
    "formulas": WordListFamily(
        "Formulas",
        lambda: {
            "solvents": "Solvents and counter-ions, which are not classified: a formula a line"
        },
        _more_solvents,
    ),
    "polymers": _chemical_family("Polymer fragments", "polymers"),
}
