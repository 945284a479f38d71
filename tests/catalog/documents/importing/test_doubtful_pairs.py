import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.test import Client
from django.urls import reverse

from catalog.documents import attachments
from catalog.documents.compounds.editing import set_compounds
from catalog.documents.duplicates.merging import merge_documents
from catalog.documents.duplicates.pairs import open_pairs
from catalog.documents.files.editing import change_files
from catalog.documents.history.revisions import undo
from catalog.documents.history.states import load_states
from catalog.documents.models import Document, DuplicateKey
from catalog.errors import Refusal
from catalog.formats.documents.record import CompoundRecord
from indexer.verify.checks import find_differences, rebuild
from sdi.models import Notice, Profile
from tests.builders import make_document, make_term, make_user, run

pytestmark = pytest.mark.django_db

REPORT = {"title": "Swelling of seals", "authors": ["Ash, P."], "year": 1999}
DOUBTFUL = [REPORT | {"project": "Seals"}, REPORT | {"project": "Belts"}]


def decide(client, decision):
    pair = open_pairs().get()
    data = {"pair": pair.pk, "documents": f"{pair.first_id},{pair.second_id}", "decision": decision}
    return client.post(reverse("documents:decide_duplicates"), data, follow=True)


def test_a_doubtful_pair_is_kept_merged_and_not_imported_again(load, as_indexer):
    assert "Kept, but may repeat the record at" in load(*DOUBTFUL, flags=["--update"])
    first, second = Document.objects.all()
    assert "different project" in as_indexer.get(reverse("documents:duplicates")).text
    assert "Merged 2 into 1" in decide(as_indexer, "first").text
    assert as_indexer.get(second.get_absolute_url()).url == first.get_absolute_url()
    assert as_indexer.get("/api/v1/documents/2").json()["accession"] == "1"
    assert run("search", "accession:2")[0] == "1\n"
    assert "0 documents added" in load(*DOUBTFUL, DOUBTFUL[1] | {"accession": "2"})
    assert make_document().accession == "3"

    address = first.merges.get().get_absolute_url()
    assert "Belts" in as_indexer.get(address).text
    as_indexer.post(address)
    assert str(open_pairs().get()) == "1 and 2"


def test_a_pair_marked_as_different_stays_so(load, as_indexer):
    load(*DOUBTFUL)
    decide(as_indexer, "different")
    assert run("find_duplicates")[0] == ""


def test_a_merge_keeps_everything_and_undo_restores_both(reader, indexer):
    seals, belts = make_term("Seals"), make_term("Belts")
    kept = make_document((seals, "A"), authors=["Ash, P."], year=1999, fields={"a": "1"})
    other = make_document(
        (belts, "A"),
        authors=["Ash PJ", "Elm R"],
        year=2000,
        volume="3",
        fields={"b": "2"},
        restricted=True,
    )
    other.circulation.add(reader)
    set_compounds({other.pk: [CompoundRecord("Acetone")]})
    for document in (kept, other):
        upload = attachments.store_pending(SimpleUploadedFile(f"{document.accession}.txt", b"x"))
        change_files(document, [upload])
    both, one = (Profile.objects.create(owner=reader, name=name) for name in "AB")
    for profile, document in ((both, kept), (both, other), (one, other)):
        Notice.objects.create(profile=profile, document=document, links=[])
    rebuild()  # The builders give terms no codes.
    before = load_states([kept.pk, other.pk]), list(Notice.objects.values())

    merge = merge_documents(kept.pk, other.pk, indexer)
    merged = Document.objects.get()
    assert (merged.year, merged.volume, merged.restricted) == (1999, "3", True)
    assert "Year there: 2000" in merged.notes
    assert merged.fields == {"a": "1", "b": "2"}
    assert merged.author_names == ["Ash, P.", "Elm R"]
    assert [(row.term, row.link) for row in merged.assignments.all()] == [
        (seals, "A"),
        (belts, "B"),
    ]
    assert [file.name for file in merged.attachments.all()] == ["1.txt", "2.txt"]
    assert (merged.compounds.count(), merged.notices.count()) == (1, 2)
    assert merged.circulation.get() == reader
    circulated = Client()
    circulated.force_login(reader)
    assert circulated.get(reverse("documents:file", args=[other.pk, upload.key])).getvalue() == b"x"
    stranger = Client()
    stranger.force_login(make_user("stranger"))
    assert stranger.get(other.get_absolute_url()).status_code == 404
    assert find_differences() == []

    undo(merge.revision, indexer)
    assert (load_states([kept.pk, other.pk]), list(Notice.objects.values())) == before
    assert find_differences() == []


def test_merges_in_a_chain_are_undone_from_the_last():
    first, second, third = (make_document(title=title) for title in "ABC")
    earlier = merge_documents(second.pk, first.pk, None)
    run("merge_documents", "3", "2")
    assert run("search", "accession:1")[0] == "3\n"
    with pytest.raises(Refusal, match="later merge first"):
        undo(earlier.revision, None)
    run("merge_documents", "3", "2", "--undo")
    run("merge_documents", "2", "1", "--undo")
    assert list(Document.objects.values_list("title", "notes")) == [("A", ""), ("B", ""), ("C", "")]
    with pytest.raises(CommandError, match="two different"):
        run("merge_documents", third.accession, third.accession)


def test_the_form_warns(as_indexer):
    make_document(**REPORT)
    page = as_indexer.post(reverse("documents:new"), REPORT, follow=True)
    assert "Document 2 may be a duplicate of document 1" in page.text


def test_the_form_warns_before_it_is_saved_but_not_of_the_document_itself(as_indexer):
    stored = make_document(**REPORT)
    address = reverse("documents:warn_of_duplicates")
    assert "document 1" in as_indexer.post(address, REPORT | {"month": "never"}).text
    assert not as_indexer.post(address, REPORT | {"document": stored.pk}).text.strip()
    assert Document.objects.count() == 1


def test_undoing_an_import_keeps_what_was_merged_into_its_document(load):
    older = make_document(title="Catalogued by hand", shelfmark="QX 7")
    load(REPORT, REPORT | {"title": "Creep of belts"})
    imported = Document.objects.get(title=REPORT["title"])
    merge = merge_documents(imported.pk, older.pk, None)
    _, said = run("undo_import", str(imported.batch_id), "--remove-edited")
    assert "another was merged into it" in said
    assert Document.objects.get().shelfmark == "QX 7"
    undo(merge.revision, None)
    assert Document.objects.get(pk=older.pk).title == "Catalogued by hand"


def test_an_export_keeps_both_of_two_numbered_documents_with_one_doi(load):
    records = [REPORT | {"accession": number, "doi": "10.5555/a"} for number in "78"]
    assert "2 documents added" in load(*records)
    assert str(open_pairs().get()) == "7 and 8"
    assert "0 documents added" in load(*records)


def test_a_vague_record_does_not_stand_for_two_volumes(load):
    book = REPORT | {"pages": "300"}
    for _ in range(2):
        load(book, book | {"volume": "1"}, book | {"volume": "2"})
        assert Document.objects.count() == 2


def test_many_alike_records_are_all_kept_once_and_every_skip_is_named(load):
    records = [
        REPORT | {"abstract": f"Run {n}", "url": f"https://example.org/{n}"} for n in range(30)
    ]
    assert "30 documents added" in load(*records)
    assert load(*records).count("Duplicate of document") == 30


def test_verify_finds_and_rebuilds_lost_keys():
    make_document()
    DuplicateKey.objects.all().delete()
    assert "keys that find duplicates" in find_differences()[0]
    rebuild()
    assert find_differences() == []
