"""The whole `report` command against one plain WeasyPrint table, and its memory."""

import json
import subprocess
import sys
import time
from html import escape
from itertools import islice

import pikepdf

from catalog.documents.editing.records import delete_documents
from catalog.documents.models import Document
from tests.benchmarks.collection import Generator
from tests.benchmarks.figures import MANAGE, Figure, manage
from tests.builders import shared_file

FEW, MANY = 2_500, 25_000
TABLE_ROWS = 3_000
MOST_MEGABYTES = 400

# A child's peak starts at its parent's size, so the command is run from a small process.
_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_TABLE = """
import sys, time, weasyprint
html = sys.stdin.read()
start = time.perf_counter()
weasyprint.HTML(string=html).write_pdf()
print(time.perf_counter() - start)
"""


def measure(folder):
    few = _name_index(folder, FEW)[0]
    many, lines, megabytes, table = _name_index(folder, MANY, against_table=True)
    yield Figure(
        f"Name KWIC of {MANY:,} compounds ({lines:,} lines), the whole command",
        f"{many:,.0f} lines/s",
        f"one table of {TABLE_ROWS:,}: {table:,.0f} lines/s",
        many / table,
        at_least=10,
    )
    yield Figure(
        f"Time a line, {MANY:,} compounds against {FEW:,}",
        f"{1000 / many:.2f} ms",
        f"{1000 / few:.2f} ms",
        few / many,
        at_most=1.2,
    )
    yield _memory("Name KWIC", f"{lines / many:.0f} s", megabytes)

    delete_documents(Document.objects.all())
    Generator().add(MANY)
    seconds, megabytes = _report("dual-dictionary", folder / "dual.pdf")
    with pikepdf.open(folder / "dual.pdf") as pdf:
        measured = f"{len(pdf.pages):,} pages in {seconds:.0f} s"
    yield _memory(f"Dual dictionary of {MANY:,} documents", measured, megabytes)


def _name_index(folder, size, against_table=False):
    """Lines a second, lines, megabytes, and the table's lines a second."""
    with shared_file("data/chem/compounds.tsv").open(encoding="utf-8") as file:
        (folder / "compounds.tsv").write_text("".join(islice(file, size + 1)), encoding="utf-8")
    delete_documents(Document.objects.all())
    manage("import_documents", folder / "compounds.tsv", "--no-alerts")
    rows = manage("report", "kwic-names", "--format", "jsonl").splitlines()
    table = _table_speed(rows) if against_table else None
    seconds, megabytes = _report("kwic-names", folder / "names.pdf")
    return len(rows) / seconds, len(rows), megabytes, table


def _report(kind, path):
    """Seconds from start to exit, and the megabytes of the largest process."""
    start = time.perf_counter()
    peak = int(_python(_PEAK, sys.executable, MANAGE, "report", kind, "-o", path))
    return time.perf_counter() - start, peak * (1 if sys.platform == "darwin" else 1024) / 1e6


def _table_speed(rows):
    sample = [json.loads(row) for row in rows[:: len(rows) // TABLE_ROWS][:TABLE_ROWS]]
    body = "".join(f"<tr><td>{'<td>'.join(map(escape, row.values()))}" for row in sample)
    html = f'<table style="font: 7pt monospace">{body}</table>'
    return len(sample) / float(_python(_TABLE, given=html))


def _python(code, *arguments, given=""):
    command = [sys.executable, "-X", "utf8", "-c", code, *map(str, arguments)]
    done = subprocess.run(command, input=given, check=True, capture_output=True, encoding="utf-8")
    return done.stdout


def _memory(name, measured, megabytes):
    return Figure(f"{name}: largest process, MB", measured, "", megabytes, at_most=MOST_MEGABYTES)
