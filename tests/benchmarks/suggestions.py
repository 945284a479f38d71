"""Suggestions on MEDLINE and on Finnish titles, through the commands that a library would run."""

import csv
import json
import os
import re
import statistics
import subprocess
import sys
import time

from django.test import Client, override_settings
from django.urls import reverse

from catalog.documents.editing.records import delete_documents
from catalog.documents.models import Document
from catalog.suggest.engine.scoring import score_suggestions
from catalog.thesaurus.models import Term
from tests.benchmarks.figures import MANAGE, Figure, manage, seconds
from tests.builders import make_user, shared_file

ANNIF = {5: 0.476, 10: 0.597}  # Annif 1.4.3, Omikuji 3 : MLLM 1, on the same split.


def measure(folder):
    manage("import_thesaurus", shared_file("data/thesauri/mesh-mtrees2021.bin"))
    articles = medline_articles()
    taught = [each for pmid, each in articles.items() if pmid % 5]
    tested = [each for pmid, each in articles.items() if pmid % 5 == 0]
    yield Figure(
        "Suggestions from labels alone, MEDLINE: F1@10",
        "",
        "Annif's MLLM: 0.324",
        f1(tested, suggest(tested), 10),
    )

    half = len(taught) // 2
    load(folder, taught[:half], 0)
    shorter, _ = train()
    load(folder, taught[half:], half)
    longer, megabytes = train()
    suggested = suggest(tested)
    for offered, annif in ANNIF.items():
        yield Figure(
            f"Suggestions, MEDLINE: F1@{offered}",
            f"trained on {len(taught):,}, tested on {len(tested):,}",
            f"Annif's ensemble: {annif}",
            f1(tested, suggested, offered),
            at_least=0.62 if offered == 10 else None,
        )
    yield Figure(
        "Training on twice the documents",
        f"{longer:.0f} s",
        f"{shorter:.0f} s for half",
        longer / shorter,
        at_most=2.5,
    )
    yield Figure("Training: peak memory in MB", "", "", megabytes, at_most=2048)
    with override_settings(ROOT_URLCONF="tests.benchmarks.completion"):
        yield reply(tested)

    delete_documents(Document.objects.all())
    yield from finnish(folder)


def medline_articles():
    headings, articles = set(Term.objects.values_list("label", flat=True)), {}
    for path in sorted(shared_file("data/corpus").glob("medline-*.csv")):
        with path.open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                if terms := set(row["keywords"].split("; ")) & headings:
                    articles.setdefault(
                        int(row["pubmedID"]), (row["title"], row["abstract"], terms)
                    )
    return articles


def finnish(folder):
    manage(
        "import_thesaurus", shared_file("data/thesauri/yso-archaeology.ttl"), "--vocabulary", "yso"
    )
    labels = dict(Term.objects.filter(vocabulary__slug="yso").values_list("uri", "label"))
    titles = {}
    for line in (
        shared_file("data/corpus/yso-archaeology-documents.tsv").read_text("utf-8").split("\n")
    ):
        title, _, uris = line.partition("\t")
        if terms := {labels[uri] for uri in re.findall("<(.*?)>", uris) if uri in labels}:
            titles.setdefault(title, (title, "", terms))
    rows = list(titles.values())
    taught, tested = [each for at, each in enumerate(rows) if at % 5], rows[::5]
    load(folder, taught, 0, "--vocabulary", "yso")
    unlearnt = suggest(tested, "--vocabulary", "yso")
    train()
    learnt = suggest(tested, "--vocabulary", "yso")
    for offered in (1, 5, 10):
        yield Figure(
            f"Suggestions, Finnish titles: F1@{offered}",
            f"trained on {len(taught):,}, tested on {len(tested):,}",
            f"labels alone: {f1(tested, unlearnt, offered):.3f}",
            f1(tested, learnt, offered),
        )


def load(folder, documents, first, *options):
    records = (
        {
            "accession": str(number),
            "title": title,
            "abstract": abstract,
            "terms": [{"term": t} for t in sorted(terms)],
        }
        for number, (title, abstract, terms) in enumerate(documents, first + 1)
    )
    (folder / "taught.jsonl").write_text("\n".join(map(json.dumps, records)))
    manage("import_documents", folder / "taught.jsonl", "--no-alerts", *options)


def train():
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, MANAGE, "train_suggestions"], stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode == 0
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def suggest(documents, *options):
    lines = "".join(
        " ".join(f"{title} {abstract}".split()) + "\n" for title, abstract, _ in documents
    )
    command = [sys.executable, MANAGE, "suggest", *options]
    done = subprocess.run(command, input=lines, encoding="utf-8", capture_output=True, check=True)
    return [line.split("\t") if line else [] for line in done.stdout.splitlines()]


def f1(documents, suggested, offered):
    return score_suggestions("", suggested, [terms for *_, terms in documents], offered).f1


def reply(documents):
    client = Client(headers={"host": "localhost"})
    client.force_login(make_user("indexer", "Indexers"))

    def pair(title, abstract, _):
        text = {"title": title, "abstract": abstract}
        return (
            seconds(lambda: client.post(reverse("suggest:for_form"), text).text.index("<kbd>")),
            seconds(lambda: client.get(reverse("empty"))),
        )

    ours, empty = map(
        statistics.median, zip(*(pair(*each) for each in documents[:100]), strict=True)
    )
    baseline = f"an empty signed-in page takes {empty * 1000:.1f} ms"
    return Figure(
        "A suggestion in the site", f"{ours * 1000:.1f} ms", baseline, ours / empty, at_most=10
    )
