"""The built-in word lists, with whatever the curators have added to them.

A list's full name is its family and its own name, such as `keywords.prefixes`.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from django.db import connection

from catalog.chemistry.filing_prefixes import PREFIXES, Prefixes, read_prefixes

if TYPE_CHECKING:
    from catalog.chemistry import keywords, polymers

# The curators' lines, by the name of the list within its family.
Additions = Mapping[str, list[str]]


class WordListFamily(NamedTuple):
    """The word lists that one feature reads."""

    title: str
    captions: Callable[[], Mapping[str, str]]  # Returns the caption of each list, by its name.
    extend: Callable[[Additions], Any]  # Raises `Refusal` for a bad line.
    is_chemical: bool = True


def split_lines(text: str) -> list[str]:
    """Return the lines that are not blank, stripped."""
    return [line.strip() for line in text.splitlines() if line.strip()]


def load_word_lists(family: str) -> Any:
    """Return the family's built-in lists, extended by the curators' additions."""
    # Raw SQL: filing asks once for each label, and the models themselves depend on filing.
    with connection.cursor() as cursor:
        cursor.execute("SELECT name, additions FROM thesaurus_wordlist ORDER BY name")
        rows = cursor.fetchall()
    family_rows = tuple((name, text) for name, text in rows if name.startswith(f"{family}."))
    return _build_word_lists(family, family_rows)


@lru_cache(maxsize=16)
def _build_word_lists(family: str, rows: tuple[tuple[str, str], ...]) -> Any:
    additions = {}
    for full_name, text in rows:
        _, _, name = full_name.partition(".")
        additions[name] = split_lines(text)
    return FAMILIES[family].extend(additions)


def load_filing_prefixes() -> Prefixes:
    return load_word_lists("filing")


def load_keyword_lists() -> "keywords.WordLists":
    return load_word_lists("keywords")


def load_polymer_lists() -> "polymers.WordLists":
    return load_word_lists("polymers")


def load_solvents() -> tuple[str, ...]:
    return load_word_lists("formulas")


def _extend_filing_prefixes(additions: Additions) -> Prefixes:
    text = "\n".join(additions.get("prefixes", ()))
    return PREFIXES.extended(read_prefixes(text))


# The chemistry modules below read their data files on import, which most commands can do
# without. So each is imported only when it is needed.


def _get_keyword_captions() -> Mapping[str, str]:
    from catalog.chemistry import keywords

    return keywords.LIST_NAMES


def _extend_keyword_lists(additions: Additions) -> "keywords.WordLists":
    from catalog.chemistry import keywords

    return keywords.BUILT_IN.extended(additions)


def _get_polymer_captions() -> Mapping[str, str]:
    from catalog.chemistry import polymers

    return polymers.LIST_NAMES


def _extend_polymer_lists(additions: Additions) -> "polymers.WordLists":
    from catalog.chemistry import polymers

    return polymers.BUILT_IN.extended(additions)


def _extend_solvents(additions: Additions) -> tuple[str, ...]:
    from catalog.chemistry import formulas

    added = additions.get("solvents", [])
    for formula in added:
        formulas.parse(formula)  # Refuses a bad one.
    return (*formulas.BUILT_IN, *added)


# The apps above may add families of their own when they are ready.
FAMILIES = {
    "filing": WordListFamily(
        "Filing chemical names",
        lambda: {"prefixes": "Prefixes to ignore: the prefix, then its surrogate"},
        _extend_filing_prefixes,
    ),
    "keywords": WordListFamily("Name keywords", _get_keyword_captions, _extend_keyword_lists),
    "formulas": WordListFamily(
        "Formulas",
        lambda: {
            "solvents": "Solvents and counter-ions, which are not classified: a formula a line"
        },
        _extend_solvents,
    ),
    "polymers": WordListFamily("Polymer fragments", _get_polymer_captions, _extend_polymer_lists),
}
