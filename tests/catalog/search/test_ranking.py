import random

import pytest
from django.core.management import CommandError

from catalog.documents import signals
from catalog.documents.editing.records import delete_documents
from catalog.documents.files.models import Attachment
from catalog.documents.models import Assignment, Document, OwnField
from catalog.search import scope
from catalog.search.inverted import maintenance, stem_postings
from catalog.search.models import DocumentStems, IndexedWord, StemBucket
from catalog.search.ranking import latent
from catalog.search.ranking.similar import rank_similar
from tests.builders import make_document, make_term, run

pytestmark = pytest.mark.django_db


def rank(typed):
    return run("search", typed, "--ranked")[0].split()


def find(query):
    return run("search", query)[0].split()


def test_titles_and_assigned_terms_count_and_major_ones_more():
    seals = make_term("Seals")
    make_document(accession="abstract", title="One", abstract="Seals leak")
    make_document(seals, accession="minor", title="Two", abstract="Seals leak")
    major = make_document(seals, accession="major", title="Three", abstract="Seals leak")
    Assignment.objects.filter(document=major).update(major=True)
    signals.postings_moved.send(Document, document_ids=[major.pk])
    make_document(accession="title", title="Leak", abstract="Four seals")
    assert rank("term:Seals") == ["major", "minor"]
    assert rank("seal")[:2] == ["major", "minor"]
    assert rank("leaking")[0] == "title"


def test_known_items_come_first_and_partial_matches_by_their_number_of_words():
    make_document(accession="one", title="Swelling", abstract="Swelling, swelling")
    make_document(accession="two", title="Notes", abstract="On rubber and its seals")
    make_document(accession="cites", title="Seals, rubber seals", abstract="After Ash: swelling")
    make_document(accession="by", title="Swelling of seals in rubber works", authors=["Ash, P"])
    make_document(accession="titled", title="Rubber seals")
    assert rank("rubber seal swelling")[2:] in (["titled", "two", "one"], ["two", "titled", "one"])
    assert rank("Ash rubber seals")[0] == "by"
    assert rank("Rubber seals.")[0] == "titled"


def test_packed_and_unpacked_documents_are_found_alike_after_changes(monkeypatch):
    chance = random.Random(1)
    vocabulary = ["seal", "seals", "pump", "pumping", "valve", "oil"]
    monkeypatch.setattr(stem_postings, "MOST_UNPACKED_WORDS", 12)
    documents = [make_document(pk=pk) for pk in (1, 2, 3, 4095, 4096, 9000)]
    for _ in range(12):
        document = chance.choice(documents)
        document.title = " ".join(chance.choices(vocabulary, k=3))
        document.save()
        expected = [other.accession for other in documents if "pump" in other.title]
        assert sorted(find("any:pumps")) == sorted(expected)
    delete_documents(Document.objects.filter(pk=2))
    assert StemBucket.objects.exists() and not list(maintenance.find_differences())
    order = rank("seals oil")
    monkeypatch.setattr(stem_postings, "MOST_UNPACKED_WORDS", 1000)
    maintenance.rebuild()
    assert rank("seals oil") == order


@pytest.mark.parametrize("model", [DocumentStems, IndexedWord, StemBucket])
def test_verify_finds_and_rebuilds_lost_rows(model, monkeypatch):
    monkeypatch.setattr(stem_postings, "MOST_UNPACKED_WORDS", 0)
    make_document(title="Seals")
    model.objects.all().delete()
    assert list(maintenance.find_differences())
    maintenance.rebuild()
    assert not list(maintenance.find_differences())


def test_any_takes_phrases_truncation_files_and_public_own_fields(as_reader):
    OwnField.objects.create(slug="donor", label="Donor")
    OwnField.objects.create(slug="cost", label="Cost", staff_only=True)
    make_document(accession="1", title="Flame", abstract="Retardants", fields={"donor": "Quakers"})
    make_document(accession="2", title="Flame retardants", fields={"cost": "Bargain"})
    filed = make_document(accession="3")
    attachment = Attachment.objects.create(
        document=filed, position=0, key="k", name="r.pdf", state="read"
    )
    attachment.pieces.create(page=500, text="Tests of flames retarded by <borax>.")
    signals.file_texts_changed.send(Document, document_ids=[filed.pk])
    assert find('any:"flame retardant"') == ["2", "3"]
    assert find("any:retar*") == ["1", "2", "3"]
    assert (find("any:quaker"), find("any:bargain")) == (["1"], [])
    assert rank("retardant")[-1] == "3"
    page = as_reader.get("/search/", {"q": "borax"}).text
    assert "r.pdf, page 500" in page and "&lt;<mark>borax</mark>&gt;" in page
    assert not list(maintenance.find_differences())


def test_restricted_records_leave_no_trace(as_reader):
    make_document(title="A project on rubber")
    make_document(accession="77", title="Nightjar projections", pmid="9900", restricted=True)
    for typed in ("nightjat", "rubber nightjat", "projectians", "77", "9900"):
        page = as_reader.get("/search/", {"q": typed}).text.lower()
        assert "nightjar" not in page and "projections" not in page
        assert "taken as an identifier" not in page
    assert as_reader.get("/api/v1/similar", {"accession": "77"}).status_code == 400
    assert "Did you mean: nightjar" in run("search", "nightjat", "--ranked")[1]


@pytest.fixture
def two_subjects():
    """Documents 1 to 12 are on seals and 13 to 24 on pumps."""
    chance = random.Random(2)
    for subject in ("seal gasket rubber leak ring swell", "pump valve flow head rotor vane"):
        for _ in range(12):
            number = str(Document.objects.count() + 1)
            make_document(accession=number, title=" ".join(chance.sample(subject.split(), 4)))
    return list(Document.objects.values_list("pk", flat=True))


def test_similar_ranks_by_likes_and_dislikes(two_subjects, as_reader):
    assert {int(number) for number in run("similar", "1", "--limit", "11")[0].split()} == set(
        range(2, 13)
    )
    ranked = run("similar", "1", "13", "--unlike", "2", "3")[0].split()
    assert len(ranked) == 20 and int(ranked[0]) > 13
    with pytest.raises(CommandError, match="No document has the accession number “99”"):
        run("similar", "99")

    ids = two_subjects
    collection = scope.released()
    many = rank_similar(ids[12:22], ids[:10], collection=collection, candidates=[ids[11], ids[23]])
    assert [pk for pk, _ in many] == [ids[23], ids[11]]
    shortlisted = rank_similar([ids[20]], collection=collection, shortlist=3)
    assert {pk for pk, _ in shortlisted[:11]} == set(ids[12:]) - {ids[20]}

    reply = as_reader.get("/api/v1/similar", {"accession": "13", "page_size": 1}).json()
    assert reply["count"] == 23 and int(reply["results"][0]["document"]["accession"]) > 13


def test_training_is_optional_and_a_newer_document_needs_none(two_subjects, monkeypatch):
    assert "nothing to learn" in run("train_ranking")[1]
    monkeypatch.setattr(latent, "FEWEST_DOCUMENTS", 10)
    make_document(title="Secret gasket", restricted=True)
    latent.train_if_due()
    assert latent.get_space().collection_size == 24
    make_document(accession="new", title="Gasket of felt")
    assert rank("felt gaskets")[0] == "new"
    latent.train_if_due()
    assert latent.get_space().collection_size == 24
    latent._get_path().write_bytes(b"damaged")
    assert rank("felt gaskets")[0] == "new"


def test_the_api_ranks_on_request(as_reader):
    make_document(title="Oil", abstract="Seals swell in oil")
    make_document(title="Felt seals")
    assert as_reader.get("/api/v1/search", {"q": "seal swelling"}).json()["count"] == 0
    reply = as_reader.get("/api/v1/search", {"q": "seal swelling", "ranked": "true"}).json()
    assert (reply["count"], reply["full_matches"]) == (2, 1)
    assert reply["query"] == "any:seal AND any:swelling"
    full, partial = reply["results"]
    assert full["snippet"]["marks"] == [[0, 5], [6, 11]] and not full["partial"]
    assert partial["partial"] and partial["lacking"] == ["swelling"]
