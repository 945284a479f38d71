import pytest
from django.urls import reverse

from catalog.documents.history.revisions import record_revision, undo
from catalog.documents.history.states import load_states
from catalog.documents.models import Batch, Document, Revision
from tests.builders import make_document, make_term, run

pytestmark = pytest.mark.django_db


def edit(documents, **fields):
    with record_revision([each.pk for each in documents], None, "Edited"):
        documents.update(**fields)


def warning(client):
    return client.get(reverse("documents:undo_batch", args=[Batch.objects.first().pk]))


def confirm(client, page, **choices):
    seen = {"seen_edit": page.context["form"]["seen_edit"].value()}
    return client.post(page.wsgi_request.path, seen | choices, follow=True).text


def titles():
    return [each.title for each in Document.objects.all()]


def test_undo_removes_what_was_added_and_restores_what_was_updated(load, as_indexer):
    old = make_document(make_term("Seals"), pmid="5", authors=["Ash, P."])
    before = load_states([old.pk])
    changed = {"title": "Other", "authors": ["Elm"], "terms": ["Zz"], "circulation": ["ann"]}
    load({"pmid": "5", "shelf": "B", **changed}, {"title": "New"}, flags=["--update"])
    said = confirm(as_indexer, warning(as_indexer))
    assert "1 document removed" in said and "1 updated document restored" in said
    assert (load_states([old.pk]), Document.objects.get().extra) == (before, {})
    assert not Batch.objects.exists()


@pytest.mark.parametrize(("keep", "left"), [("on", ["Mended"]), ("", [])])
def test_edited_documents_are_named_first_and_may_be_kept(load, as_indexer, keep, left):
    load({"title": "Faulty"}, {"title": "Untouched"})
    edit(Document.objects.filter(title="Faulty"), title="Mended")
    page = warning(as_indexer)
    assert "Mended" in page.text and "Untouched" not in page.text
    confirm(as_indexer, page, keep_edited=keep)
    assert titles() == left


def test_an_edit_that_was_undone_is_no_edit(load, as_indexer):
    load({"title": "A"})
    edit(Document.objects.all(), year=1967)
    undo(Revision.objects.get(), None)
    assert "No document of this import has been edited" in warning(as_indexer).text


def test_an_edit_after_the_warning_stops_the_undo(load, as_indexer):
    load({"title": "A"})
    page = warning(as_indexer)
    edit(Document.objects.all(), title="B")
    assert "has just been edited" in confirm(as_indexer, page)
    assert titles() == ["B"]


def test_a_field_that_was_changed_again_stops_the_whole_undo(load, as_indexer):
    make_document(pmid="5")
    load({"pmid": "5", "title": "Second"}, {"title": "New"}, flags=["--update"])
    edit(Document.objects.filter(pmid="5"), title="Third")
    assert "changed again" in confirm(as_indexer, warning(as_indexer))
    assert titles() == ["Third", "New"]


def test_readers_cannot_undo(load, as_reader):
    load({"title": "A"})
    assert warning(as_reader).status_code == 403


def test_the_command_lists_imports_and_undoes_one(load):
    load({"title": "A"}, {"title": "B"})
    edit(Document.objects.filter(title="B"), year=1967)
    number = run("undo_import")[0].split()[0]
    assert "Edited since the import: 2 B" in run("undo_import", number)[1]
    assert titles() == ["B"]
