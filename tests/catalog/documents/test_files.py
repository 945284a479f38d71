import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.db import connection
from django.test import Client
from django.urls import reverse

from catalog.accounts.tokens.authentication import issue_token
from catalog.documents import attachments
from catalog.documents.editing.records import delete_documents
from catalog.documents.files import reading
from catalog.documents.files.editing import change_files, set_files
from catalog.documents.files.queries import get_files, get_text_sample
from catalog.documents.history.revisions import record_revision, undo
from catalog.documents.history.states import describe_amendment
from catalog.documents.models import Attachment, Batch, Document, Revision, TextPiece
from catalog.formats.files import ocr
from catalog.formats.files.contents import FileContents, Piece
from catalog.jobs.models import Job
from tests.builders import make_document, make_term, run
from tests.files import make_pdf, make_scan

pytestmark = pytest.mark.django_db

ARTICLE = [
    (18, "Swelling of rubber seals"),
    (12, "Paul J. Horvath and Anna Berg"),
    "doi:10.5555/seals.1",
    (12, "Abstract"),
    "Seals swell in most solvents.",
]


@pytest.fixture
def quick_reading(monkeypatch):
    """Read plain files without starting a process. A form feed ends a page."""

    def extract_text(path, with_ocr):
        pages = enumerate(path.read_text().split("\f"), 1)
        return FileContents(pieces=[Piece(*page) for page in pages])

    monkeypatch.setattr(reading, "extract_text", extract_text)


def attach(document, name, content):
    if isinstance(content, str):
        content = content.encode()
    upload = attachments.store_pending(SimpleUploadedFile(name, content))
    with record_revision([document.pk], None, "Edited") as result:
        change_files(document, [upload])
    return result.revision


def search(query):
    return run("search", query)[0].split()


def list_names(document):
    return [file.name for file in get_files(document.pk)]


def test_an_imported_pdf_is_described_and_searched_to_its_last_page(tmp_path):
    pages = [[f"Page {number} says w{number}x"] for number in range(2, 501)]
    (tmp_path / "a.pdf").write_bytes(make_pdf(ARTICLE, *pages))
    run("import_documents", tmp_path / "a.pdf")
    document = Document.objects.get(status="released", doi="10.5555/seals.1")
    assert document.title == "Swelling of rubber seals"
    assert document.author_names == ["Horvath, Paul J.", "Berg, Anna"]
    assert document.abstract == "Seals swell in most solvents."
    assert (document.attachment_name, document.attachments.get().page_count) == ("a.pdf", 500)
    assert search("file:w500x") == search('file:"w499x page 500"') == ["1"]
    assert search("text:w500x") == []
    assert "Duplicate of document 1 (same file)" in run("import_documents", tmp_path / "a.pdf")[1]
    run("verify")


def test_a_pdf_of_a_known_record_is_attached_to_it_and_changes_nothing_else(tmp_path):
    known = make_document(
        title="Swelling of Rubber Seals", authors=["Horvath, P.J."], doi="10.5555/seals.1"
    )
    (tmp_path / "a.pdf").write_bytes(make_pdf(ARTICLE))
    assert "goes to document 1" in run("import_documents", tmp_path / "a.pdf", "--update")[1]
    assert Document.objects.get().title == "Swelling of Rubber Seals"
    assert (known.author_names, search("file:solvents")) == (["Horvath, P.J."], ["1"])
    undo(Batch.objects.get().revision, None)
    assert list_names(known) == search("file:solvents") == []


def test_pdfs_that_only_look_alike_are_all_kept_and_a_locked_one_too(tmp_path):
    files = {"a": make_pdf(ARTICLE[:2], ["one"]), "b": make_pdf(ARTICLE[:2], ["two"])}
    files["pay_scales.pdf"] = make_pdf(["secret"], password="p")
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    told = run("import_documents", *(tmp_path / name for name in files))[1]
    assert "3 documents added" in told and told.count("locked with a password") == 1
    assert Attachment.objects.get(state="locked").document.title == "pay scales"


def test_no_word_or_phrase_is_lost_in_a_long_file(quick_reading):
    pages = [" ".join(f"w{page}n{n}{'x' * 40}" for n in range(400)) for page in range(60)]
    pages += ["flame\u00adretardant poly\u00admer in ace-", "tone"]
    document = make_document()
    attach(document, "long.txt", "\f".join(pages))
    attach(document, "next.txt", "afterwards")
    run("read_files")
    across_pages = " ".join(pages[58].split()[-45:] + pages[59].split()[:45])
    for phrase in ("w59n399*", across_pages, "flame retardant", "polymer", "in acetone"):
        assert search(f'file:"{phrase}"') == ["1"], phrase
    assert search('file:"tone afterwards"') == search('file:"polymer flame"') == []
    sample = get_text_sample(document.pk)
    assert len(sample) < 15_000 and "w0n0x" in sample and "w59n39" in sample


def test_a_file_s_text_is_as_restricted_as_its_record(quick_reading, as_reader, reader):
    document = make_document(title="Zsecret", restricted=True)
    attach(document, "a.txt", "zirconium")
    run("read_files")
    address = f"/documents/{document.pk}/files/{document.attachment}/"
    for is_circulated in (False, True):
        assert ("Zsecret" in as_reader.get("/search/?q=file:zirconium").text) == is_circulated
        assert (as_reader.get(address).status_code == 200) == is_circulated
        assert (as_reader.get(address + "view/").status_code == 200) == is_circulated
        document.circulation.add(reader)
    other = make_document()
    assert as_reader.get(f"/documents/{other.pk}/files/{document.attachment}/").status_code == 404


def test_only_a_real_pdf_is_shown_inline_and_only_in_our_own_frame(as_indexer):
    document = make_document()
    attach(document, "real.html", make_pdf(ARTICLE))
    attach(document, "false.pdf", "<script>alert('%PDF-1.4')</script>")
    real, false = (
        as_indexer.get(f"{file.get_absolute_url()}view/") for file in document.attachments.all()
    )
    assert (real["Content-Type"], real["X-Frame-Options"]) == ("application/pdf", "SAMEORIGIN")
    assert "frame-ancestors 'self'" in real["Content-Security-Policy"]
    assert real["Content-Disposition"].startswith("inline") and "no-store" in real["Cache-Control"]
    assert (false["Content-Type"], false["X-Frame-Options"]) == ("application/octet-stream", "DENY")
    assert false["Content-Disposition"].startswith("attachment")


def test_undo_takes_off_only_the_file_that_the_change_attached(quick_reading):
    document = make_document()
    first = attach(document, "a.txt", "alpha")
    attach(document, "b.txt", "beta")
    run("read_files")
    assert describe_amendment(first.amendments.get()) == ["Attached the file “a.txt”"]
    undo(first, None)
    document.refresh_from_db()
    assert (list_names(document), document.attachment_name) == (["b.txt"], "b.txt")
    assert (search("file:alpha"), search("file:beta")) == ([], ["1"])
    undo(Revision.objects.first(), None)
    reading.read_for_a_while()
    assert (list_names(document), search("file:alpha")) == (["a.txt", "b.txt"], ["1"])


def test_the_released_column_and_its_history_still_replace_the_first_file():
    document = make_document()
    for name in ("old.txt", "second.txt"):
        attach(document, name, "words")
    old_key = document.attachment
    document.attachment, document.attachment_name = "b" * 32, "new.txt"
    document.save()
    assert list_names(document) == ["new.txt", "second.txt"]
    fields = {"attachment": [old_key, "b" * 32], "attachment_name": ["old.txt", "new.txt"]}
    revision = Revision.objects.create(description="Edited")
    difference = {"fields": fields, "added": [], "removed": []}
    revision.amendments.create(document=document, difference=difference)
    undo(revision, None)
    assert list_names(document) == ["old.txt", "second.txt"]


def test_a_shared_file_and_its_text_outlive_one_of_its_documents(
    quick_reading, django_capture_on_commit_callbacks
):
    one, other = make_document(), make_document()
    attach(one, "a.txt", "alpha")
    run("read_files")
    set_files(other, get_files(one.pk))
    with django_capture_on_commit_callbacks(execute=True):
        delete_documents(Document.objects.filter(pk=one.pk))
    assert search("file:alpha") == ["2"]
    run("verify")


def test_verify_notices_lost_text_and_rebuilds_it(quick_reading):
    document = make_document()
    attach(document, "a.txt", "alpha\fomega")
    run("read_files")
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM search_filetext")
    TextPiece.objects.filter(page=2).delete()
    with pytest.raises(CommandError):
        run("verify")
    run("verify", "--rebuild")
    assert search("file:omega") == ["1"]
    attachments.get_path(document.attachment).write_text("altered")
    with pytest.raises(CommandError):
        run("verify")


def test_a_scan_is_taken_up_again_once_tesseract_is_there(monkeypatch):
    monkeypatch.setattr(ocr, "find_tesseract", lambda: None)
    attach(make_document(), "scan.pdf", make_scan("Words"))
    assert "scan with no text" in run("read_files")[1]
    assert not reading.get_unread_files()
    monkeypatch.setattr(ocr, "find_tesseract", lambda: "tesseract")
    assert reading.get_unread_files().count() == 1


def test_each_dropped_file_gets_a_draft_whose_text_suggests_terms(as_indexer):
    make_term("Acetone")
    files = [SimpleUploadedFile("a.pdf", make_pdf(ARTICLE, ["We used acetone."]))]
    files.append(SimpleUploadedFile("torn.pdf", b"%PDF-1.4 torn"))
    as_indexer.post("/documents/drop/", {"files": files})
    article, torn = Document.objects.filter(status="draft")
    assert (article.doi, torn.title, list_names(torn)) == ("10.5555/seals.1", "torn", ["torn.pdf"])
    assert "it is damaged" in Job.objects.get().summary[1]
    assert "it is damaged" in as_indexer.get(torn.get_absolute_url()).text
    assert "<iframe" in as_indexer.get(f"/documents/{article.pk}/edit/").text
    assert "<iframe" not in as_indexer.get(f"/documents/{torn.pk}/edit/").text
    assert "Acetone" in as_indexer.post(reverse("suggest:for_form"), {"document": article.pk}).text


def test_the_form_keeps_several_files_through_a_refusal_and_removes_one(as_indexer):
    sent = [SimpleUploadedFile(name, b"words") for name in ("a.txt", "b.txt")]
    refused = as_indexer.post("/documents/new/", {"file": [*sent, SimpleUploadedFile("nil", b"")]})
    assert "“nil” is empty" in refused.text
    form = {"title": "T", "accession": "1", "held_file": refused.context["form"].sealed_upload}
    as_indexer.post("/documents/new/", form | {"file": SimpleUploadedFile("c.txt", b"words")})
    document = Document.objects.get()
    assert list_names(document) == ["a.txt", "b.txt", "c.txt"]
    form |= {"held_file": "", "remove_files": document.attachment}
    as_indexer.post(f"/documents/{document.pk}/edit/", form)
    assert list_names(document) == ["b.txt", "c.txt"]


def test_the_api_uploads_lists_downloads_and_removes(
    quick_reading, indexer, django_capture_on_commit_callbacks
):
    make_document(accession="R/files/1")
    client = Client(headers={"Authorization": f"Bearer {issue_token(indexer, 'Tests')}"})
    document = "/api/v1/documents/R/files/1"
    versions = set()
    for name in ("a.txt", "b.txt"):
        with django_capture_on_commit_callbacks(execute=True):
            sent = {"file": SimpleUploadedFile(name, name.encode())}
            assert client.post(f"{document}/files", sent).status_code == 201
        versions.add(client.get(document).json()["version"])
    assert len(versions) == 2 and client.get(document).json()["files"] == ["a.txt", "b.txt"]
    first, second = client.get(f"{document}/files").json()["results"]
    assert (second["name"], second["size"], second["state"]) == ("b.txt", 5, "read")
    assert client.get(second["url"]).getvalue() == b"b.txt"
    assert client.get(second["url"] + "/text").json()["results"] == [{"page": 1, "text": "b.txt"}]
    assert client.delete(first["url"]).status_code == 204
    assert client.get(first["url"]).status_code == 404
    assert client.get(f"{document}/file").getvalue() == b"b.txt"
