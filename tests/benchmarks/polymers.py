"""The share of real polymer names that are read. Both halves have been in view of the lists."""

from catalog.chemistry.polymers import find_fragments
from catalog.errors import Refusal
from tests.benchmarks.figures import Figure
from tests.builders import shared_file


def is_read(name):
    try:
        return bool(find_fragments(name))
    except Refusal:
        return False


def measure(folder):
    names = shared_file("data/chem/polymers.txt").read_text("utf-8").splitlines()
    for part, chosen in (("all", names), ("odd", names[::2]), ("even", names[1::2])):
        read = sum(map(is_read, chosen))
        yield Figure(
            f"Polymer names read ({part})", f"{read} of {len(chosen)}", "", read / len(chosen)
        )
