"""Counting, the result page and matching, at 25,000 and at 250,000 documents."""

from django.db import connection, transaction
from django.test import Client

from catalog.search import scope
from catalog.search.query.evaluation import Search
from catalog.thesaurus.models import Term
from sdi.distribution import distribute
from tests.benchmarks.collection import Generator
from tests.benchmarks.figures import Figure, seconds
from tests.builders import make_user
from tests.sdi.builders import make_profile

SMALL, LARGE, NEW, PROFILES = 25_000, 250_000, 1000, 1000
BROAD = ("Organic Chemicals", "Eukaryota", "Neoplasms")
QUERY = 'term:"{}" AND term:"{}" NOT term:"{}"'.format(*BROAD)
POSTED = """SELECT document_id FROM thesaurus_poston AS closure
    JOIN documents_assignment AS assignment ON assignment.term_id = closure.term_id
    WHERE closure.posts_on_id = %s"""


def measure(folder):
    collection = Generator()
    reader = make_user("reader")
    for number in range(PROFILES):
        terms = collection.chance.sample(collection.terms[20:3000], 8)
        lines = zip(terms, (9, 7, 5, 5, 3, 3, 1, -5), strict=True)
        make_profile(reader, *lines, name=str(number), hit_level=12)
    client = Client(headers={"host": "localhost"})
    client.force_login(reader)

    pages, matchings = {}, {}
    for size in (SMALL, LARGE):
        collection.add(size - NEW - collection.size)
        collection.add(NEW, alerts=True)
        matchings[size] = seconds(match_and_forget, runs=5)
        distribute()
        pages[size] = seconds(
            lambda: client.get("/search/", {"q": QUERY}).text.index("Narrow"), runs=15
        )

    keys = [Term.objects.get(label=label).pk for label in BROAD]
    assert count_by_sql(keys) == len(Search(QUERY).hits(scope.released(), any_link=True))
    ours = seconds(lambda: len(Search(QUERY).hits(scope.released())), runs=15)
    plain = seconds(lambda: count_by_sql(keys), runs=5)
    yield Figure(
        "Count a broad three-clause query at 250,000 documents: times faster",
        f"{ours * 1000:.1f} ms",
        f"plain SQL over the closure, blind to links, takes {plain * 1000:.0f} ms",
        plain / ours,
        at_least=10,
    )
    for name, times, limit in (
        ("Its result page with facets", pages, 2),
        ("Match 1,000 new documents against 1,000 profiles", matchings, 1.5),
    ):
        yield Figure(
            f"{name}, at 250,000 documents",
            f"{times[LARGE] * 1000:.0f} ms",
            f"{times[SMALL] * 1000:.0f} ms at 25,000",
            times[LARGE] / times[SMALL],
            at_most=limit,
        )


@transaction.atomic
def match_and_forget():
    assert distribute()
    transaction.set_rollback(True)


def count_by_sql(keys):
    statement = f"SELECT COUNT(*) FROM ({POSTED} INTERSECT {POSTED} EXCEPT {POSTED})"
    with connection.cursor() as cursor:
        cursor.execute(statement, keys)
        return cursor.fetchone()[0]
