"""The ranked results page at 250,000 documents, beside the first release's unranked one."""

import os
import statistics
import subprocess
import sys

from django.db import connection, transaction
from django.db.models import Max

from catalog.documents.models import Assignment, Author, Document
from catalog.search.inverted import maintenance
from tests.benchmarks.figures import MANAGE, Figure, manage
from tests.benchmarks.medline import load_medline
from tests.builders import make_user
from tests.release import unpack_release

SIZE = 250_000
# What is typed now, and a query that gave the first release a full page on the same subject.
SEARCHES = {
    "ulcer": "text:ulcer*",
    "omeprazole ranitidine": "omeprazole ranitidine",
    "stomach ulcer healing": 'term:"Stomach Ulcer" AND text:heal*',
    "risperidone not clozapine": "term:Risperidone NOT term:Clozapine",
    "does nifedipine lower blood pressure in elderly patients": (
        "nifedipine blood pressure elderly"
    ),
    '"double blind"': 'text:"double blind"',
    '"in the treatment of"': 'text:"in the treatment of"',
    'term:"Peptic Ulcer" AND term:Humans': 'term:"Peptic Ulcer" AND term:Humans',
}
# Runs in either release. It answers each query on its input with the processor time of its page.
TIMER = """
import sys, time, django
django.setup()
from django.contrib.auth import get_user_model
from django.test import Client
client = Client(headers={"host": "localhost"})
client.force_login(get_user_model().objects.get(username="reader"))
for query in sys.stdin:
    start = time.process_time()
    page = client.get("/search/", {"q": query.strip()})
    assert page.text.count("<tr") > 25, query
    print(time.process_time() - start, flush=True)
"""
RUNS = 9


def measure(folder):
    build_library()
    yield from compare_pages(folder)


def build_library():
    """Copy the MEDLINE records, with their abstracts, authors and terms, until there are enough."""
    load_medline()
    make_user("reader")
    manage("train_ranking")
    step = Document.objects.aggregate(last=Max("pk"))["last"]
    with transaction.atomic():
        for offset in range(step, SIZE, step):
            last = min(step, SIZE - offset)
            _copy_rows(Document, "id", offset, last, accession=f"id + {offset}")
            _copy_rows(Author, "document_id", offset, last)
            _copy_rows(Assignment, "document_id", offset, last)
        maintenance.rebuild()


def compare_pages(folder):
    ours = _start_timer(MANAGE.parent)
    (folder / "release").mkdir(exist_ok=True)
    unpack_release(folder / "release")
    released = _start_timer(folder / "release")
    with ours, released:
        totals = [0.0, 0.0]
        for typed, exact in SEARCHES.items():
            pairs = [(_time(ours, typed), _time(released, exact)) for _ in range(RUNS)]
            ranked, unranked = map(statistics.median, zip(*pairs, strict=True))
            totals = [totals[0] + ranked, totals[1] + unranked]
            yield _make_figure(f"Ranked page for `{typed}`", ranked, unranked)
    yield _make_figure(f"All of these, at {SIZE:,} documents", *totals)


def _make_figure(name, ranked, unranked):
    baseline = f"unranked: {unranked * 1000:.0f} ms"
    return Figure(name, f"{ranked * 1000:.0f} ms", baseline, ranked / unranked, at_most=2)


def _copy_rows(model, key, offset, last, **changed):
    changed[key] = f"{key} + {offset}"
    columns = [field.column for field in model._meta.concrete_fields]
    if key != "id":
        columns.remove("id")
    names = ", ".join(f'"{column}"' for column in columns)
    values = ", ".join(changed.get(column, f'"{column}"') for column in columns)
    table = model._meta.db_table
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {table} ({names}) SELECT {values} FROM {table} WHERE {key} <= {last}"
        )


def _start_timer(code):
    return subprocess.Popen(
        [sys.executable, "-c", TIMER],
        cwd=code,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def _time(timer, query):
    print(query, file=timer.stdin, flush=True)
    return float(timer.stdout.readline())
