import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from catalog.documents.models import Batch, Document, InvalidTerm
from tests.builders import make_document, make_term

TABLE = b"title,terms\nSeal wear,Seals; Gaskits\n"


def preview(client, content=TABLE, vocabulary="main"):
    form = {"file": SimpleUploadedFile("reports.csv", content), "vocabulary": vocabulary}
    return client.post(reverse("documents:import"), form, follow=True)


def press(client, page, button="import", **choices):
    """Send the preview's form as it stands, but for these choices."""
    shown = {field.name: field.value() or "" for field in page.context["form"]}
    return client.post(page.wsgi_request.path, shown | choices | {button: ""}, follow=True)


def upload(client, **fields):
    return press(client, preview(client, **fields)).text


@pytest.mark.parametrize("page", ["import", "invalid_terms", "post_valid_terms"])
def test_readers_are_kept_out(as_reader, page):
    assert as_reader.post(reverse(f"documents:{page}")).status_code == 403


def test_an_upload_is_indexed_from_the_chosen_vocabulary(as_indexer, indexer):
    seals = make_term("Seals", vocabulary="parts")
    assert "1 document added" in upload(as_indexer, vocabulary="parts")
    assert Document.objects.get().assignments.get().term == seals
    batch = Batch.objects.get(started_by=indexer)
    assert "Seal wear" in as_indexer.get(reverse("documents:batch", args=[batch.pk])).text


def test_a_preview_shows_records_and_invalid_terms_and_stores_nothing(as_indexer):
    page = preview(as_indexer, "title,terms\nDichtungsprüfung,Gaskits\n".encode("cp1252")).text
    assert all(text in page for text in ("Dichtungsprüfung", "Gaskits (1)", "1252"))
    assert not Document.objects.exists()


def test_a_preview_is_its_owners_alone(as_indexer, as_curator):
    assert as_curator.get(preview(as_indexer).wsgi_request.path).status_code == 404


def test_a_wrong_file_gets_its_reason(as_indexer):
    assert "is a PDF" in preview(as_indexer, b"%PDF-1.4").text


def test_the_kept_file_can_be_read_in_another_encoding(as_indexer):
    page = preview(as_indexer, "title,year\nKřemen,1967\n".encode("cp1250"))
    assert "Křemen" in press(as_indexer, page, "again", encoding="cp1250").text


def test_bad_records_are_named_and_skipped_only_on_request(as_indexer):
    page = preview(as_indexer, b"title,restricted\nGood,no\nBad,maybe\n")
    assert "Line 3" in page.text
    assert "Tick this" in press(as_indexer, page).text
    assert "1 bad record skipped" in press(as_indexer, page, skip_bad="on").text
    assert Document.objects.get().title == "Good"


def test_duplicates_are_updated_on_request(as_indexer):
    make_document(pmid="5")
    page = preview(as_indexer, b"pmid,year\n5,1967\n")
    assert "same PMID" in page.text
    press(as_indexer, page, update="on")
    assert Document.objects.get().year == 1967


def test_a_column_matched_anew_is_previewed_before_it_is_imported(as_indexer):
    page = press(as_indexer, preview(as_indexer, b"title,Job\nWear,P-7\n"), column_1="project")
    assert not Document.objects.exists()
    press(as_indexer, page)
    assert Document.objects.get().project == "P-7"


def test_pressing_import_twice_imports_once(as_indexer):
    page = preview(as_indexer)
    assert all("1 document added" in press(as_indexer, page).text for _ in range(2))


def test_an_invalid_term_shows_its_documents_and_near_matches(as_indexer):
    make_term("Gaskets")
    upload(as_indexer)
    assert "Gaskits" in as_indexer.get(reverse("documents:invalid_terms"), {"q": "gask"}).text
    page = as_indexer.get(reverse("documents:invalid_term", args=["main"]), {"words": "Gaskits"})
    assert "Seal wear" in page.text and "Gaskets" in page.text


def test_words_that_the_thesaurus_has_learnt_can_be_posted(as_indexer):
    upload(as_indexer)
    seals = make_term("Seals")
    assert "Now valid" in as_indexer.get(reverse("documents:invalid_terms")).text
    as_indexer.post(reverse("documents:post_valid_terms"))
    assert Document.objects.get().assignments.get().term == seals
    assert InvalidTerm.objects.get().typed == "Gaskits"
