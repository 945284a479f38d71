"""How much of a publisher's list is in our chemical filing order, and what the keys cost."""

from bisect import bisect_right

from catalog.chemistry.filing import make_sort_key
from catalog.words import filing_key
from tests.benchmarks.figures import Figure, seconds
from tests.builders import shared_file


def longest_run_in_order(keys):
    """The length of the longest subsequence that never goes down."""
    lowest_ends = []
    for key in keys:
        place = bisect_right(lowest_ends, key)
        lowest_ends[place : place + 1] = [key]
    return len(lowest_ends)


def lines(name):
    return shared_file(name).read_text(encoding="utf-8").splitlines()


def measure(folder):
    names = lines("data/chem/filed-prop65.txt")
    ours, plain = (
        100 * longest_run_in_order(map(key, names)) / len(names)
        for key in (make_sort_key, str.casefold)
    )
    yield Figure(
        "Proposition 65 list in chemical filing order, %",
        f"{ours:.1f}%",
        f"{plain:.1f}% by case-folding",
        ours,
        at_least=93.9,
    )

    names = [line.split("\t")[1] for line in lines("data/chem/compounds.tsv")[1:]]
    chemical = seconds(lambda: sorted(names, key=make_sort_key))
    general = seconds(lambda: sorted(names, key=filing_key))
    yield Figure(
        f"Filing {len(names):,} chemical names",
        f"{chemical:.2f} s",
        f"{general:.2f} s by the general rule",
        chemical / general,
    )
