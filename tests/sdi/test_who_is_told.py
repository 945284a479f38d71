"""Each rule holds for a weighted profile and for a saved search alike."""

import json

import pytest

from catalog.documents.editing.indexing import IndexingLine, set_indexing
from catalog.documents.editing.records import DocumentEdit, save_document
from catalog.documents.invalid_terms.decisions import accept_as_entry, accept_as_term
from catalog.documents.models import Document
from catalog.thesaurus.changes.apply import apply_plan
from catalog.thesaurus.changes.merge import plan_merge
from catalog.thesaurus.changes.move import plan_move
from catalog.thesaurus.history.undo import undo
from catalog.thesaurus.models import EntryTerm
from sdi.models import Notice
from sdi.profiles.editing import set_paused
from tests.builders import make_document, run
from tests.sdi.builders import distributed, make_profile, make_search


@pytest.fixture(params=["profile", "search"])
def ask(request, reader, ketones):
    if request.param == "search":
        return lambda: make_search(reader, 'q=term:"Ketones"')
    return lambda: make_profile(reader, (ketones, 9))


def told():
    return [notice["accession"] for notice in distributed()]


def test_there_is_one_notice_ever_with_each_link_that_hit(ask, acetone, seals):
    ask()
    document = make_document((acetone, "A"), (seals, "B"), (acetone, "C"))
    assert [hit["link"] for hit in distributed()[0]["links"]] == ["A", "C"]
    set_indexing({document.pk: [IndexingLine(acetone.pk, "")]})
    assert told() == [] and Notice.objects.count() == 1


def test_a_document_from_before_is_not_news_even_if_still_waiting(ask, acetone):
    make_document(acetone, accession="1")
    ask()
    make_document(acetone, accession="2")
    assert told() == ["2"]


def test_a_document_that_is_indexed_late_is_caught(ask, acetone):
    document = Document(accession="1")
    save_document(document, DocumentEdit(), None)
    ask()
    assert told() == []
    save_document(document, DocumentEdit(lines=[IndexingLine(acetone.pk, "")]), None)
    assert told() == ["1"]


def test_correcting_a_title_is_not_reindexing(ask, acetone):
    document = make_document(acetone)
    ask()
    document.title = "Corrected"
    save_document(document, DocumentEdit(lines=[IndexingLine(acetone.pk, "Acetone")]), None)
    assert told() == []


@pytest.mark.parametrize("as_synonym", [False, True])
def test_a_proposed_term_that_is_accepted_late_is_caught(ask, ketones, curator, as_synonym):
    proposed = IndexingLine(
        None, "Butanone", vocabulary_id=ketones.vocabulary_id, proposed_by=curator.pk
    )
    save_document(Document(accession="1"), DocumentEdit(lines=[proposed]), None)
    ask()
    assert told() == []
    if as_synonym:
        accept_as_entry("Butanone", ketones, EntryTerm.Kind.SYNONYM, curator)
    else:
        accept_as_term("Butanone", ketones.vocabulary, curator, under=ketones)
    assert told() == ["1"]


def test_a_draft_sends_nothing_until_it_is_released(ask, acetone):
    ask()
    document, lines = Document(accession="1"), [IndexingLine(acetone.pk, "")]
    save_document(document, DocumentEdit(lines=lines, as_draft=True), None)
    assert told() == []
    save_document(document, DocumentEdit(lines=lines), None)
    assert told() == ["1"]


def test_an_import_with_no_alerts_sends_nothing(ask, acetone, seals, tmp_path):
    def load(accession, term, *options):
        file = tmp_path / "documents.jsonl"
        record = {"accession": accession, "title": accession, "terms": [{"term": term}]}
        file.write_text(json.dumps(record))
        run("import_documents", file, *options)
        return told()

    ask()
    assert load("1", "Acetone", "--no-alerts") == []
    assert load("2", "Acetone") == ["2"]
    assert load("3", "Seals") == load("4", "Seals") == []
    assert load("3", "Acetone", "--update", "--no-alerts") == []
    assert load("4", "Acetone", "--update") == ["4"]


@pytest.mark.parametrize("plan", [plan_merge, lambda term, to: plan_move(term, [to])])
def test_a_move_or_merge_sends_nothing_of_old_documents(ask, acetone, seals, plan):
    ask()
    make_document(seals)
    assert told() == []
    apply_plan(plan(seals, acetone), None)
    assert run("search", 'term:"Ketones"', "--count")[0].strip() == "1"
    assert told() == []


def test_undoing_a_merge_sends_nothing(ask, acetone, seals):
    make_document(acetone)
    change = apply_plan(plan_merge(acetone, seals), None)
    ask()
    undo(change, None)
    assert told() == []


def test_the_circulation_list_and_restricted_documents_get_none(ask, reader, acetone):
    ask()
    make_document(acetone).circulation.add(reader)
    make_document(acetone, restricted=True)
    assert told() == []


def test_what_is_released_during_a_pause_is_never_sent(ask, acetone):
    profile = ask()
    set_paused(profile, True)
    make_document(acetone, accession="1")
    assert told() == []
    make_document(acetone, accession="2")
    set_paused(profile, False)
    make_document(acetone, accession="3")
    assert told() == ["3"]
