"""Run the benchmarks: `python -m tests.benchmarks [NAME...]`.

Each is a module here with `measure(folder)`, which yields figures. It runs in a process of its
own, with Django set up on an empty library in `folder`.
"""

import importlib
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import django
import pytest

from tests.benchmarks.figures import manage

NAMES = sorted(
    path.stem
    for path in Path(__file__).parent.glob("[a-z]*.py")
    if "\ndef measure(" in path.read_text()
)


def run_one(name):
    with tempfile.TemporaryDirectory(prefix="dualdex-benchmark-") as folder:
        os.environ |= {"DUALDEX_DATA": folder, "DJANGO_SETTINGS_MODULE": "indexer.settings"}
        os.environ.pop("DATABASE_URL", None)  # Never a real library.
        manage("migrate")
        django.setup()
        try:
            for figure in importlib.import_module(f"tests.benchmarks.{name}").measure(Path(folder)):
                verdict = "" if figure.is_met else " **missed**"
                cells = (figure.name, figure.measured, figure.baseline, f"{figure.value:.3g}")
                print(f"| {' | '.join(cells)} | {figure.target}{verdict} |", flush=True)
        except pytest.skip.Exception as absent:
            print(f"| {name} | skipped: {absent} | | | |")


def main(arguments):
    if arguments[:1] == ["--one"]:
        return run_one(arguments[1])
    if unknown := set(arguments) - set(NAMES):
        return f"No benchmark is named {', '.join(unknown)}. There are: {', '.join(NAMES)}."
    print("| Figure | Dualdex | Baseline | Result | Target |\n|---|---|---|---|---|", flush=True)
    command = [sys.executable, "-m", "tests.benchmarks", "--one"]
    return max(subprocess.call([*command, name]) for name in arguments or NAMES)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
