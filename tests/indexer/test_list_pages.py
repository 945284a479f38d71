"""The main lists cost the same number of queries, however long they are."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.documents.editing.indexing import IndexingLine, set_indexing
from catalog.documents.models import Document
from catalog.jobs.models import Job
from sdi.distribution import distribute
from sdi.models import ListedPerson, Profile
from tests.builders import make_document, make_term, make_user
from tests.sdi.builders import make_profile

pytestmark = pytest.mark.slow

LISTS = """
    /  /search/  /jobs/  /suggestions/queue/
    /documents/?show=queue  /documents/?show=drafts  /documents/?show=latest
    /documents/review/  /documents/invalid-terms/  /documents/entry-numbers/
    /thesaurus/tree/  /thesaurus/tree/{top}/  /thesaurus/terms/{top}/  /thesaurus/health/
    /alerts/searches/  /alerts/everyone/  /alerts/who-knows-what/?q=Seals  /alerts/outbox/
    /indexes/  /indexes/downloads/  /indexes/kwic-titles/browse/  /indexes/author/browse/
    /indexes/two-panes/?left=Seals&right=Seals
    /admin/thesaurus/term/  /admin/thesaurus/vocabulary/  /admin/thesaurus/change/
"""


def add_one_of_everything(name, top, curator):
    term = make_term(f"{name} seals", top, synonyms=[f"{name} packings"])
    make_term(name)
    colleague = make_user(name, "Indexers", email=f"{name}@example.org")
    ListedPerson.objects.create(user=colleague)
    make_profile(colleague, (top, 9))
    Profile.objects.create(owner=curator, name=name, search=f"q={name}", hit_level=1)
    record = {"title": f"{name} seals", "authors": [f"{name}, A."]}
    make_document(term, **record)
    make_document(**record)
    make_document(term, status=Document.Status.DRAFT, **record)
    slip = IndexingLine(
        None, f"{name} seels", vocabulary_id=top.vocabulary_id, proposed_by=colleague.pk
    )
    set_indexing({make_document(**record).pk: [slip]})
    Job.objects.create(title=name, owner=curator, state=Job.State.DONE)
    distribute()


def test_longer_lists_take_no_more_queries(as_curator, curator):
    top = make_term("Seals")

    def queries_for(address):
        as_curator.get(address)  # Fills what is kept between requests.
        with CaptureQueriesContext(connection) as made:
            assert as_curator.get(address).status_code == 200, address
        return len(made)

    counts = []
    for names in (["Axle"], ["Boiler", "Crank", "Door"]):
        for name in names:
            add_one_of_everything(name, top, curator)
        counts.append({each: queries_for(each) for each in LISTS.format(top=top.pk).split()})
    assert counts[1] == counts[0]
