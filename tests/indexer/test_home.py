from datetime import timedelta

from django.utils import timezone

from catalog.documents.editing.indexing import IndexingLine, set_indexing
from tests.builders import make_document, make_term


def work(client):
    return {each.many: each.number for each in client.get("/").context["work"]}


def test_each_person_sees_their_own_work(as_reader, as_indexer, as_curator):
    home = make_term("Seals").vocabulary_id
    set_indexing({make_document().pk: [IndexingLine(None, "Bungs", vocabulary_id=home)]})
    assert work(as_reader) == {"unread notices": 0}
    assert work(as_indexer) == {"unread notices": 0, "documents to index": 1, "drafts": 0}
    assert work(as_curator)["terms to review"] == 1


def test_growth_is_the_running_total_of_what_the_person_may_see(as_reader):
    today = timezone.localdate()
    (
        make_document(accessioned=today - timedelta(days=2)),
        make_document(),
        make_document(restricted=True),
    )
    assert [bar.total for bar in as_reader.get("/").context["bars"]][-4:] == [0, 1, 1, 2]
    make_document(accessioned=today.replace(year=1901, day=1))
    bars = as_reader.get("/").context["bars"]
    assert (bars[0].total, bars[-1].total, bars[-1].label) == (1, 3, str(today.year))
