"""Tree numbers, as in MeSH: C06.405 stands under C06, and that under the category C."""

from collections.abc import Iterator


def iter_prefixes(number: str) -> Iterator[str]:
    """Yield the tree numbers above this one, the nearest first: A01.236 gives A01, then A."""
    while "." in number:
        number = number.rpartition(".")[0]
        yield number
    if len(number) > 1 and number[0].isalpha():
        yield number[0]


def join_numbers(*lists: list[str]) -> str:
    """Return the numbers as they are stored and written: each once, in order, spaces between."""
    return " ".join(sorted(set().union(*lists)))
