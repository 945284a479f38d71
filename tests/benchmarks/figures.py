"""What a benchmark reports, and how it measures."""

import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

MANAGE = Path(__file__).resolve().parents[2] / "manage.py"


@dataclass
class Figure:
    name: str
    measured: str  # Ours, with its unit.
    baseline: str  # What it is compared with, from the same run where that is a time.
    value: float  # The ratio or score that the target is about.
    at_most: float | None = None
    at_least: float | None = None

    @property
    def target(self):
        if self.at_most is not None:
            return f"≤ {self.at_most:g}"
        return "" if self.at_least is None else f"≥ {self.at_least:g}"

    @property
    def is_met(self):
        too_high = self.at_most is not None and self.value > self.at_most
        return not too_high and (self.at_least is None or self.value >= self.at_least)


def seconds(work, runs=1):
    """The median time of `work()`."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def manage(*arguments):
    """Run a command in a process of its own, on the benchmark's library."""
    command = [sys.executable, MANAGE, *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout
