import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from catalog.documents.models import Batch, Document, InvalidTerm
from tests.builders import make_term

TABLE = b"title,terms\nSeal wear,Seals; Gaskits\n"


def upload(client, content=TABLE, **fields):
    form = {"file": SimpleUploadedFile("reports.csv", content), "vocabulary": "main", **fields}
    return client.post(reverse("documents:import"), form, follow=True).text


@pytest.mark.parametrize("page", ["import", "invalid_terms", "post_valid_terms"])
def test_readers_are_kept_out(as_reader, page):
    assert as_reader.post(reverse(f"documents:{page}")).status_code == 403


def test_an_upload_is_indexed_from_the_chosen_vocabulary(as_indexer, indexer):
    seals = make_term("Seals", vocabulary="parts")
    assert "1 document added" in upload(as_indexer, vocabulary="parts")
    assert Document.objects.get().assignments.get().term == seals
    batch = Batch.objects.get(started_by=indexer)
    assert "Seal wear" in as_indexer.get(reverse("documents:batch", args=[batch.pk])).text


def test_a_check_imports_nothing(as_indexer):
    assert "Dry run" in upload(as_indexer, dry_run="")
    assert not Document.objects.exists()


def test_a_wrong_file_gets_its_reason(as_indexer):
    assert "is a PDF" in upload(as_indexer, b"%PDF-1.4")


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
