"""How many real formulas are read, whether they are read rightly, and what that costs."""

import csv
from contextlib import suppress

from catalog.chemistry.formulas import BadFormula, parse
from catalog.words import filing_key
from tests.benchmarks.figures import Figure, seconds
from tests.builders import shared_file


def rows(name):
    with shared_file(f"data/chem/{name}").open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def read(text):
    with suppress(BadFormula):
        return parse(text)


def add_up(moieties, total):
    """To a tenth of an atom. The two may describe different shares of the cell."""
    mine, theirs = dict(moieties.counts), dict(total.counts)
    scale = theirs.get("C", 1) / mine.get("C", 1)
    return all(abs(mine.get(e, 0) * scale - theirs.get(e, 0)) <= 0.1 for e in {*mine, *theirs})


def share(name, outcomes, at_least=None):
    good = sum(map(bool, outcomes))
    percent = 100 * good / len(outcomes)
    return Figure(f"{name}, %", f"{good:,}", f"of {len(outcomes):,}", percent, at_least=at_least)


def measure(folder):
    formulas = [row["formula"] for row in rows("compounds.tsv") if row["formula"]]
    parsing = seconds(lambda: list(map(read, formulas)))
    filing = seconds(lambda: list(map(filing_key, formulas)))
    yield Figure(
        f"Reading {len(formulas):,} formulas",
        f"{parsing:.2f} s",
        f"{filing:.2f} s for their general filing keys",
        parsing / filing,
    )
    yield share("Formulas of compounds.tsv read", list(map(read, formulas)), 99)

    pairs = [(row["moiety_formula"], row["sum_formula"]) for row in rows("structures.tsv")]
    given = [text for pair in pairs for text in pair if text]
    yield share("Formulas of structures.tsv read", list(map(read, given)), 99)
    # Many authors leave the solvent out of one of the two, so this cannot reach 100.
    both = [(read(moieties), read(total)) for moieties, total in pairs]
    sums = [add_up(one.total, other.total) for one, other in both if one and other and one.total]
    yield share("Moiety formulas that add up to the sum formula", sums)
