"""How many of the keywords in Allen's Figure 1 we find, how many we add, and at what cost."""

from collections import Counter

from catalog.chemistry.keywords import BUILT_IN, WordLists, find_keywords
from catalog.words import filing_key
from tests.benchmarks.figures import Figure, seconds
from tests.builders import shared_file


def rows(name):
    lines = shared_file(name).read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines[1:]]


def against_figure_1():
    """The counts of keywords printed, found and extra."""
    printed = found = extra = 0
    for _, names, expected in rows("examples/name-keywords.tsv"):
        theirs = Counter(expected.split())
        ours = Counter(each.text for name in names.split(" | ") for each in find_keywords(name))
        printed += theirs.total()
        found += (ours & theirs).total()
        extra += (ours - theirs).total()
    return printed, found, extra


def measure(folder):
    printed, found, extra = against_figure_1()
    baseline = f"{printed} printed"
    yield Figure("Allen's keywords found, %", str(found), baseline, 100 * found / printed, None, 95)
    yield Figure("Keywords beyond Allen's, %", str(extra), baseline, 100 * extra / printed, 20)

    names = [row[1] for row in rows("data/chem/compounds.tsv")][:25_000]
    uncached = WordLists(BUILT_IN.entries)
    ours = seconds(lambda: [find_keywords(name, uncached) for name in names])
    filing = seconds(lambda: sorted(names, key=filing_key))
    yield Figure(
        f"Keywords of {len(names):,} names",
        f"{ours:.2f} s",
        f"{filing:.2f} s to file them by the general rule",
        ours / filing,
    )
