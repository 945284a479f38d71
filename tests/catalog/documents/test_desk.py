import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from catalog.documents.editing.records import delete_documents
from catalog.documents.forms.term_lists import split_terms
from catalog.documents.invalid_terms.decisions import accept_as_term
from catalog.documents.models import Document, InvalidTerm, Revision
from catalog.thesaurus.editing.relations import relate
from catalog.thesaurus.models import Relation
from tests.builders import make_document, make_term, run

pytestmark = pytest.mark.django_db
NEW = "/documents/new/"


def terms_of(document):
    return sorted(document.assignments.values_list("term__label", flat=True))


def edit(client, document, **typed):
    record = {"title": document.title, "accession": document.accession}
    return client.post(f"/documents/{document.pk}/edit/", record | typed)


@pytest.mark.parametrize(
    ("text", "pieces"),
    [
        ("ST SI qc", ["ST", "SI", "qc"]),
        ("- Silicon\n2. Carbon\n\nUnheard of", ["Silicon", "Carbon", "Unheard of"]),
        ("Silicon; Carbon, Silicon", ["Silicon", "Carbon", "Silicon"]),
        ("Silicon, Carbon", ["Silicon", "Carbon"]),
        ("Carbon, Activated", ["Carbon, Activated"]),
        ("Oil; crude", ["Oil; crude"]),
        ("dry ice", ["dry ice"]),
    ],
)
def test_lists_and_codes_are_split_but_labels_are_not(text, pieces):
    for label, code in (("Stereoisomerism", "ST"), ("Silicon", "SI"), ("Carbon", "QC")):
        make_term(label, short_code=code)
    make_term("Oil; crude")
    assert split_terms(text) == pieces


def test_index_also_terms_are_assigned_unless_declined(as_indexer):
    family, esters = make_term("Acrylate polymers"), make_term("Esters")
    make_term("Acrylate (1)", family)
    relate(family, Relation.Kind.INDEX_ALSO, esters)
    as_indexer.post(NEW, {"title": "T", "term": "Acrylate (1)"})
    as_indexer.post(NEW, {"title": "T", "term": "Acrylate (1)", "declined": esters.pk})
    kept, declined = Document.objects.all()
    assert (terms_of(kept), terms_of(declined)) == (["Acrylate (1)", "Esters"], ["Acrylate (1)"])
    assert as_indexer.get(f"/documents/{declined.pk}/edit/").context["rows"][0].kept_also == []


def test_a_proposed_word_posts_once_it_is_accepted(as_indexer, curator):
    vocabulary = make_term("Seals").vocabulary
    row = {"term": "Bungs", "typed": "Bungs", "waiting": vocabulary.pk, "proposed": "1"}
    as_indexer.post(NEW, {"title": "T"} | row)
    assert InvalidTerm.objects.get().proposed_by.username == "indexer"
    accept_as_term("Bungs", vocabulary, curator)
    assert run("search", "term:Bungs")[0] == "1\n"
    assert Document.objects.get().alerts_due


def test_a_draft_keeps_slips_and_stays_unseen_until_it_is_saved(as_indexer, as_reader):
    make_term("Seals")
    as_indexer.post(NEW, {"term": ["Seals", "Gaskest"], "draft": ""})
    draft = Document.objects.get()
    assert (run("search", "term:Seals")[0], draft.alerts_due) == ("", None)
    assert as_reader.get(draft.get_absolute_url()).status_code == 404
    assert as_indexer.get(f"/documents/{draft.pk}/edit/").context["rows"][1].waiting is None
    edit(as_indexer, draft, term="Seals")
    assert run("search", "term:Seals")[0] == "1\n"
    assert Document.objects.get().alerts_due


def test_save_and_next_goes_round_the_queue(as_indexer):
    seals = make_term("Seals")
    first, _, third = make_document(), make_document(seals), make_document()
    assert edit(as_indexer, third, term="Seals", next="").url == f"/documents/{first.pk}/edit/"
    assert edit(as_indexer, first, term="Seals", next="").url == NEW


def test_a_concurrent_edit_is_shown_before_it_can_be_replaced(as_indexer, as_curator):
    make_term("Seals")
    document = make_document()
    opened_on = as_indexer.get(f"/documents/{document.pk}/edit/").context["opened_on"]
    edit(as_curator, document, term="Seals")
    warned = edit(as_indexer, document, title="Mine", opened_on=opened_on)
    assert "last by curator" in warned.text and "Added: Seals" in warned.text
    assert "Mine" in warned.text and Document.objects.get().title == "A report"
    edit(as_indexer, document, title="Mine", opened_on=warned.context["opened_on"])
    assert Document.objects.get().title == "Mine"


def test_undo_reverses_one_edit_and_keeps_later_ones(as_indexer):
    document = make_document(make_term("Seals"), authors=["One, A."])
    make_term("Belts"), make_term("Caps")
    edit(as_indexer, document, title="Second", term="Belts")
    edit(as_indexer, document, title="Second", term=["Belts", "Caps"], year=1967)
    assert "Removed: Seals" in as_indexer.get(f"/documents/{document.pk}/history/").text
    as_indexer.post(f"/documents/revisions/{Revision.objects.last().pk}/")
    document.refresh_from_db()
    assert (document.title, document.year, document.author_names) == ("A report", 1967, ["One, A."])
    assert terms_of(document) == ["Caps", "Seals"]


def test_undo_is_refused_where_the_field_has_changed_again(as_indexer):
    document = make_document()
    edit(as_indexer, document, title="Second"), edit(as_indexer, document, title="Third")
    reply = as_indexer.post(f"/documents/revisions/{Revision.objects.last().pk}/", follow=True)
    assert "changed again" in reply.text
    assert Document.objects.get().title == "Third"


def test_a_file_survives_a_refused_save_and_obeys_restriction(as_indexer, as_reader, reader):
    file = SimpleUploadedFile("page.html", b"<script>")
    refused = as_indexer.post(NEW, {"file": file})
    held = {"held_file": refused.context["form"].sealed_upload}
    as_indexer.post(NEW, {"title": "T", "restricted": "on"} | held)
    document = Document.objects.get()
    address = f"/documents/{document.pk}/file/"
    assert as_reader.get(address).status_code == 404
    document.circulation.add(reader)
    reply = as_reader.get(address)
    assert reply.getvalue() == b"<script>"
    assert reply["Content-Disposition"] == 'attachment; filename="page.html"'


def test_deleting_a_document_removes_its_files(
    as_indexer, settings, django_capture_on_commit_callbacks
):
    document = make_document()
    for name in ("first.pdf", "second.pdf"):
        edit(as_indexer, document, file=SimpleUploadedFile(name, b"%PDF"))
    folder = settings.MEDIA_ROOT / "attachments"
    assert len(list(folder.iterdir())) == 2
    with django_capture_on_commit_callbacks(execute=True):
        delete_documents(Document.objects.all())
    assert list(folder.iterdir()) == []


def test_a_term_is_added_and_removed_across_a_search(as_indexer):
    seals = make_term("Seals")
    make_term("Belts")
    make_document(seals), make_document((seals, "A")), make_document()
    address = "/search/index-all/?q=term:Seals"
    added = as_indexer.post(address, {"term": "Belts", "count": 2, "add": ""})
    assert run("search", "term:Belts")[0] == "1\n2\n"
    as_indexer.post(address, {"term": "Seals", "count": 2, "remove": ""})
    assert run("search", "term:Seals")[0] == ""
    as_indexer.post(added.url)
    assert run("search", "term:Belts")[0] == ""


def test_a_change_across_a_search_stops_if_the_hits_have_changed(as_indexer):
    make_term("Belts"), make_document()
    reply = as_indexer.post("/search/index-all/", {"term": "Belts", "count": 5})
    assert "other documents" in reply.text
    assert not Revision.objects.exists()
