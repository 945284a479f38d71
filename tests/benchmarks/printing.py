"""The whole `report` command against one plain WeasyPrint table and against release 1."""

import json
import subprocess
import sys
import time
from contextlib import suppress
from html import escape
from itertools import islice, pairwise
from typing import NamedTuple

import pikepdf

from catalog.documents.editing.records import delete_documents
from catalog.documents.models import Document
from catalog.reports.index import get_index_class
from catalog.reports.pdf.document import write_pdf
from catalog.reports.printout import Printout
from catalog.reports.selection import Selection
from tests.benchmarks.collection import Generator
from tests.benchmarks.figures import MANAGE, Figure, manage
from tests.builders import shared_file
from tests.release import RELEASE, unpack_release

FEW, MANY = 2_500, 25_000
TABLE_ROWS = 3_000
MOST_MEGABYTES = 400

# A child's peak starts at its parent's size, so the command is run from a small process.
_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_maxrss, usage.ru_utime + usage.ru_stime)
"""
_TABLE = """
import sys, time, weasyprint
html = sys.stdin.read()
start, processor_start = time.perf_counter(), time.process_time()
weasyprint.HTML(string=html).write_pdf()
print(time.perf_counter() - start, time.process_time() - processor_start)
"""


class Run(NamedTuple):
    seconds: float
    processor_seconds: float  # Of all its processes.
    megabytes: float  # Of the largest.
    pages: int


def measure(folder):
    yield from _measure_name_index(folder)
    delete_documents(Document.objects.all())
    Generator().add(MANY)
    yield from _measure_dictionary(folder)


def _measure_name_index(folder):
    few_lines = len(_load_compounds(folder, FEW))
    few = few_lines / _report("kwic-names", folder).seconds
    rows = _load_compounds(folder, MANY)
    table, table_by_processor = _time_table(rows)
    run = _report("kwic-names", folder)
    many = len(rows) / run.seconds
    yield Figure(
        f"Name KWIC of {MANY:,} compounds ({len(rows):,} lines), the whole command",
        f"{many:,.0f} lines/s",
        f"one table of {TABLE_ROWS:,}: {table:,.0f} lines/s",
        many / table,
        at_least=12,
    )
    by_processor = len(rows) / run.processor_seconds
    yield Figure(
        "The same, by the processor time of all processes",
        f"{by_processor:,.0f} lines/s",
        f"{table_by_processor:,.0f} lines/s",
        by_processor / table_by_processor,
    )
    yield Figure(
        f"Time a line, {MANY:,} compounds against {FEW:,}",
        f"{1000 / many:.2f} ms",
        f"{1000 / few:.2f} ms",
        few / many,
        at_most=1.2,
    )
    yield _memory("Name KWIC", run)


def _measure_dictionary(folder):
    run = _report("dual-dictionary", folder)
    yield _memory("Dual dictionary", run)
    wait = _time_cancelling()
    yield Figure("Dual dictionary: longest wait to cancel, s", "", "", wait, at_most=5)

    release = folder / "release"
    release.mkdir()
    unpack_release(release)
    old = _report("dual-dictionary", folder, release / "manage.py")
    yield Figure(
        f"Dual dictionary of {MANY:,} documents, the whole command",
        f"{run.pages:,} pages in {run.seconds:.0f} s",
        f"{RELEASE}: {old.pages:,} pages in {old.seconds:.0f} s",
        run.seconds / old.seconds,
        at_most=0.5,
    )
    yield Figure(
        "The same, by the processor time of all processes",
        f"{run.processor_seconds:.0f} s",
        f"{old.processor_seconds:.0f} s",
        run.processor_seconds / old.processor_seconds,
    )


def _load_compounds(folder, size):
    """Fill the library with compounds, and return the rows of their name index."""
    with shared_file("data/chem/compounds.tsv").open(encoding="utf-8") as file:
        (folder / "compounds.tsv").write_text("".join(islice(file, size + 1)), encoding="utf-8")
    delete_documents(Document.objects.all())
    manage("import_documents", folder / "compounds.tsv", "--no-alerts")
    return manage("report", "kwic-names", "--format", "jsonl").splitlines()


def _report(kind, folder, program=MANAGE):
    path = folder / f"{kind}.pdf"
    start = time.perf_counter()
    peak, processor = _python(_PEAK, sys.executable, program, "report", kind, "-o", path).split()
    seconds = time.perf_counter() - start
    megabytes = int(peak) * (1 if sys.platform == "darwin" else 1024) / 1e6
    with pikepdf.open(path) as pdf:
        return Run(seconds, float(processor), megabytes, len(pdf.pages))


def _time_cancelling():
    """Return the longest time between two chances to cancel, plus the time that stopping takes.

    The run is cancelled once some pages are typeset, so that it has been through layout too.
    """
    times = [time.perf_counter()]

    def cancel_later(done, total):
        times.append(time.perf_counter())
        if done:
            raise InterruptedError

    index = get_index_class("dual-dictionary")(Selection(Document.objects.all()))
    with suppress(InterruptedError):
        list(write_pdf(Printout(index, progress=cancel_later)))
    stopping = time.perf_counter() - times[-1]
    return max(later - earlier for earlier, later in pairwise(times)) + stopping


def _time_table(rows):
    """Return a plain table's lines a second, by the clock and by processor time."""
    sample = [json.loads(row) for row in rows[:: len(rows) // TABLE_ROWS][:TABLE_ROWS]]
    body = "".join(f"<tr><td>{'<td>'.join(map(escape, row.values()))}" for row in sample)
    html = f'<table style="font: 7pt monospace">{body}</table>'
    return [len(sample) / float(seconds) for seconds in _python(_TABLE, given=html).split()]


def _python(code, *arguments, given=""):
    command = [sys.executable, "-X", "utf8", "-c", code, *map(str, arguments)]
    done = subprocess.run(command, input=given, check=True, capture_output=True, encoding="utf-8")
    return done.stdout


def _memory(name, run):
    return Figure(f"{name}: largest process, MB", "", "", run.megabytes, at_most=MOST_MEGABYTES)
