"""A reply of the autocomplete, with MeSH and the MEDLINE corpus, against an empty page."""

import statistics

from django.shortcuts import render
from django.test import Client, override_settings
from django.urls import include, path, reverse

from tests.benchmarks.figures import Figure, manage, seconds
from tests.builders import make_user, shared_file

TYPED = {
    "one letter": ["a", "c", "h", "p", "z"],
    "short": ["an", "ca", "hum", "pro", "kid"],
    "common word": ["disease", "protein", "syndrome", "receptors", "of"],
    "most postings": ["humans", "eukaryota", "organic", "animals"],
    "rare word": ["xanthogranul", "zygomycosis", "omeprazole", "quetiap"],
    "several words": ["chronic kidney fail", "block calc chan", "a b", "acid amino"],
    "inside a word, or nowhere": ["prazole", "qqqq", "no such words"],
}
RUNS = 41

urlpatterns = [
    path("empty/", lambda request: render(request, "base.html"), name="empty"),
    path("", include("indexer.urls")),
]


def measure(folder):
    manage("import_thesaurus", shared_file("data/thesauri/mesh-mtrees2021.bin"))
    manage("import_documents", *sorted(shared_file("data/corpus").glob("medline-*.csv")))
    with override_settings(ROOT_URLCONF=__name__):
        yield from replies(make_user("indexer", "Indexers"))


def replies(user):
    client = Client(headers={"host": "localhost"})
    client.force_login(user)

    def fetch(route, **query):
        assert client.get(reverse(route), query).status_code == 200

    def timed(typed):
        """Turn about, so that whatever else the machine does weighs on both."""
        pairs = [
            (
                seconds(lambda: fetch("thesaurus:complete", q=typed, vocabulary="main")),
                seconds(lambda: fetch("empty")),
            )
            for _ in range(RUNS)
        ]
        reply, empty = map(statistics.median, zip(*pairs, strict=True))
        return reply / empty, reply, empty, typed

    for kind, samples in TYPED.items():
        ratio, reply, empty, typed = max(map(timed, samples))
        yield Figure(
            f"Autocomplete, {kind} (slowest: “{typed}”)",
            f"{reply * 1000:.1f} ms",
            f"an empty signed-in page takes {empty * 1000:.1f} ms",
            ratio,
            at_most=3,
        )
