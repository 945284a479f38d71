import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.documents.editing.indexing import IndexingLine, set_indexing
from catalog.documents.models import Document
from sdi import distribution
from sdi.models import Notice
from tests.builders import make_document, make_term
from tests.sdi.builders import distributed, make_profile


def scores():
    return {
        (notice["accession"], hit["link"]): hit["score"]
        for notice in distributed()
        for hit in notice["links"]
    }


def test_a_generic_posting_hits_and_the_notice_says_why(reader, ketones, acetone):
    make_profile(reader, (ketones, 9))
    make_document(acetone, accession="1043")
    links = [{"link": None, "score": 9, "terms": ["Ketones"]}]
    assert distributed() == [
        {"user": "reader", "profile": "Solvents", "accession": "1043", "links": links}
    ]
    assert Notice.objects.get().links[0]["reasons"][0]["through"] == ["Acetone"]


def test_each_link_is_scored_by_itself_with_the_unlinked_terms(reader, acetone, seals):
    make_profile(reader, (acetone, 5), (seals, 4))
    make_document((acetone, "A"), (seals, "B"), accession="1")
    make_document((acetone, "A"), (acetone, "B"), seals, accession="2")
    assert scores() == {("2", "A"): 9, ("2", "B"): 9}


def test_a_profile_term_counts_once(reader, ketones, acetone):
    make_profile(reader, (ketones, 5), hit_level=1)
    make_document((acetone, "", "1"), ketones, make_term("Butanone", ketones), accession="1")
    assert scores() == {("1", None): 5}


def test_a_negative_weight_holds_back_its_link_and_role_only(reader, acetone, seals):
    make_profile(reader, (seals, 9), (acetone, -5, "1"))
    make_document(seals, (acetone, "A", "1"), (acetone, "B", "2"), (acetone, "C"), accession="1")
    assert scores() == {("1", "B"): 9, ("1", "C"): 9}


def test_a_compound_counts_once_where_all_its_parts_share_a_link(reader, acetone, seals):
    make_profile(reader, ((acetone, seals), 9))
    make_document((acetone, "A"), (seals, "A"), (seals, "B"), (acetone, "C"), accession="1")
    assert scores() == {("1", "A"): 9}


def test_an_older_document_is_caught_when_reindexed_and_never_again(reader, acetone, seals):
    document = make_document(acetone, accession="1")
    make_profile(reader, (acetone, 9))
    assert scores() == {}
    set_indexing({document.pk: [IndexingLine(acetone.pk, ""), IndexingLine(seals.pk, "")]})
    assert scores() == {("1", None): 9}
    set_indexing({document.pk: [IndexingLine(acetone.pk, "")]})
    assert scores() == {}


def test_no_notice_for_the_circulation_list_or_of_unseen_documents(reader, indexer, seals):
    make_profile(reader, (seals, 9))
    make_profile(indexer, (seals, 9))
    make_document(seals, accession="1").circulation.add(indexer)
    make_document(seals, accession="2", restricted=True)
    make_document(seals, accession="3", status=Document.Status.DRAFT)
    told = [(notice["user"], notice["accession"]) for notice in distributed()]
    assert told == [("reader", "1"), ("indexer", "2")]


def test_a_dry_run_shows_what_the_real_run_then_makes(reader, seals):
    make_profile(reader, (seals, 9))
    make_document(seals)
    shown = distributed("--dry-run")
    assert len(shown) == 1 and not Notice.objects.exists()
    assert distributed() == shown
    assert distributed() == []


def test_a_run_that_fails_loses_no_notice(reader, seals, monkeypatch):
    make_profile(reader, (seals, 9))
    make_document(seals)
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(distribution, "explain", lambda *_: 1 / 0)
        distributed()
    assert len(distributed()) == 1


def test_two_runs_that_overlap_share_the_work(reader, seals, monkeypatch):
    monkeypatch.setattr(distribution, "CHUNK_SIZE", 1)
    make_profile(reader, (seals, 9))
    make_document(seals, accession="1")
    make_document(seals, accession="2")
    first = distribution.create_notices()
    assert next(first).document.accession == "1"
    assert scores() == {("2", None): 9}
    assert list(first) == []


def test_more_documents_and_profiles_take_no_more_queries(reader, seals):
    counts = []
    for size in (1, 4):
        for number in range(size):
            make_profile(reader, (seals, 9), name=f"{size}.{number}")
            make_document(seals)
        with CaptureQueriesContext(connection) as made:
            distributed()
        counts.append(len(made))
    assert counts[0] == counts[1]
