"""Duplicates caught and works lost in labelled sets, and how the check grows with the library."""

import csv
import random
import time
from collections import Counter

from django.db import transaction

from catalog.documents.importing.duplicates import DuplicateFinder
from catalog.documents.importing.importer import import_documents
from catalog.formats.documents.readers import read_documents
from catalog.formats.documents.record import DocumentRecord
from tests.benchmarks.figures import Figure
from tests.builders import shared_file

SETS = {"haematology": "development", "stroke": "held out"}


def score(name):
    """Import a set, and return its counts of duplicates, sure and doubtful ones, and lost works."""
    path = shared_file(f"data/duplicates/{name}-records.csv")
    with path.open() as file:
        works = {row["ID"]: row["ID"] for row in csv.DictReader(file)}
    with shared_file(f"data/duplicates/{name}-groups.csv").open() as file:
        for row in csv.DictReader(file):
            works.update(dict.fromkeys(row["merged_ids"].split(";"), row["merged_ids"]))
    file = read_documents(path.name, path.read_bytes())
    with transaction.atomic():
        additions = import_documents([file]).plan.additions
        added_again = import_documents([read_documents(path.name, path.read_bytes())]).plan.changes
        transaction.set_rollback(True)

    def get_work(record):
        return works[record.extra["ID"]]

    work_count = len(set(map(get_work, file.entries)))
    kept_count = len({get_work(change.record) for change in additions})
    counts = Counter(duplicates=len(file.entries) - work_count, lost=work_count - kept_count)
    counts["sure"] = len(file.entries) - len(additions) - counts["lost"]
    counts["again"] = len(added_again)
    for change in additions:
        if change.doubts:
            is_right = get_work(change.record) in [get_work(d.of.record) for d in change.doubts]
            counts["doubtful" if is_right else "needless"] += 1
    return counts


def invent_records(count):
    """Return distinct invented records. A tenth are numbers of one progress report."""
    chance = random.Random(1)
    vocabulary = ["".join(chance.choices("abcdefghiklmnoprstu", k=7)) for _ in range(3000)]
    records = []
    for number in range(count):
        record = DocumentRecord(
            title=" ".join(chance.choices(vocabulary, k=8)),
            authors=[f"{chance.choice(vocabulary).title()}, P."],
            year=chance.randrange(1980, 2020),
            journal=chance.choice(vocabulary[:200]),
            volume=str(chance.randrange(1, 80)),
            pages=str(chance.randrange(1, 900)),
        )
        if number % 10 == 0:
            record = DocumentRecord(title="Progress report", report_number=f"R-{number}")
        records.append(record)
    return records


def time_check(count):
    records = invent_records(count)
    start = time.process_time()
    finder = DuplicateFinder(records)
    for record in records:
        if not finder.duplicate(record):
            finder.add(record, "")
    return time.process_time() - start


def measure(folder):
    for name, use in SETS.items():
        counts = score(name)
        total, sure = counts["duplicates"], counts["sure"]
        label = f"{name.title()} ({use})"
        yield Figure(
            f"{label}: skipped as sure",
            str(sure),
            f"{total} duplicates",
            sure / total,
            at_least=0.93,
        )
        doubts = f"{counts['doubtful']} more, and {counts['needless']} distinct works"
        share = (sure + counts["doubtful"]) / total
        yield Figure(f"{label}: with those listed as doubtful", doubts, "", share)
        yield Figure(f"{label}: works lost", "", "", counts["lost"], at_most=0)
        yield Figure(f"{label}: added by a second import", "", "", counts["again"], at_most=0)
    small, large = time_check(10_000), time_check(100_000)
    baseline = f"10,000 take {small:.1f} s"
    yield Figure("Check 100,000 records", f"{large:.1f} s", baseline, large / small, at_most=15)
