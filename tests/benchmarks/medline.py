"""MeSH with the three MEDLINE sets of Cohen and others, for the benchmarks of ranking."""

import csv

from tests.benchmarks.figures import manage
from tests.builders import shared_file

SETS = ("AtypicalAntipsychotics", "CalciumChannelBlockers", "ProtonPumpInhibitors")


def get_path(name):
    return shared_file(f"data/corpus/medline-cohen2006-{name}.csv")


def read_rows(name):
    with get_path(name).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def load_medline():
    manage("import_thesaurus", shared_file("data/thesauri/mesh-mtrees2021.bin"))
    manage("import_documents", *map(get_path, SETS), "--no-alerts")
