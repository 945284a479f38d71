import hashlib
import json
import threading
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.conf import global_settings
from django.core.management import CommandError
from django.db import connection

from catalog.documents import attachments
from catalog.documents.editing.records import delete_documents
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.jobs.models import Job
from catalog.thesaurus.models import Change, Term
from indexer.backup import schema, tables, upgrade
from indexer.backup.create import write_backup
from sdi.models import Notice, Profile
from tests.builders import PASSWORD, make_document, make_term, make_user, run

pytestmark = pytest.mark.slow

EARLIER = sorted(Path(__file__).with_name("earlier").glob("*.zip"))
TERMS = "tables/thesaurus.term.jsonl"


def everything():
    models = filter(tables.is_kept, apps.get_models(include_auto_created=True))
    rebuilt = apps.get_model("thesaurus.PostOn")
    return {m: list(m._base_manager.order_by("pk").values()) for m in models if m is not rebuilt}


def rewrite(file, members=(), vouched=True, **changes):
    with ZipFile(file) as zipped:
        content = {name: zipped.read(name) for name in zipped.namelist()} | dict(members)
    manifest = json.loads(content["manifest.json"]) | changes
    for name in members if vouched else ():
        manifest["checksums"][name] = hashlib.sha256(content[name]).hexdigest()
    with ZipFile(file, "w") as zipped:
        for name, data in (content | {"manifest.json": json.dumps(manifest)}).items():
            zipped.writestr(name, data)


def test_all_comes_back_as_it_was_and_what_came_later_goes(library, file):
    Profile.objects.create(owner=library.circulation.get(), name="Seals")
    deleted = make_document().pk
    delete_documents(Document.objects.filter(pk=deleted))
    before = everything()
    assert "2 terms, 1 document, 1 user and 1 attachment" in run("backup", file)[1]
    assert file.stat().st_mode & 0o077 == 0
    delete_documents(Document.objects.all())
    make_term("Later")
    attachments.get_path("later").touch()
    with pytest.raises(CommandError, match="--replace"):
        run("restore", file)

    run("restore", file, "--replace")
    assert everything() == before
    assert attachments.get_path(library.attachment).read_bytes() == b"%PDF invented"
    assert not attachments.get_path("later").exists()
    assert run("search", 'term:"Closures" AND text:etancheite')[0] == "1\n"
    assert make_document().pk == deleted + 1
    run("verify")


def test_a_backup_holds_one_moment_and_holds_up_nobody(library, file):
    def delete():
        delete_documents(Document.objects.all())
        connection.close()

    def meanwhile(*_):
        other = threading.Thread(target=delete)
        other.start()
        other.join(20)
        assert not other.is_alive()

    manifest = write_backup(file, meanwhile)
    assert manifest.count_rows("documents.document") == 1
    assert manifest.count_rows("documents.assignment") == 1
    assert manifest.files == [f"attachments/{library.attachment}"]
    assert not Document.objects.exists()
    assert not attachments.get_path(library.attachment).exists()


def test_a_bad_file_is_refused_and_changes_nothing(library, file, tmp_path):
    run("backup", file)
    good, before = file.read_bytes(), everything()
    for spoil, reason in [
        (file.unlink, "cannot be read"),
        (lambda: file.write_bytes(good[:-100]), "cut short"),
        (lambda: ZipFile(file, "w").close(), "not a Dualdex backup"),
        (lambda: rewrite(file, version=99), "newer version"),
        (lambda: rewrite(file, migrations=[["sdi", "9999_later"]]), "newer version"),
        (lambda: rewrite(file, tables=3), "manifest cannot be read"),
        (lambda: rewrite(file, tables={}), "tables are not those"),
        (lambda: rewrite(file, {TERMS: b""}, vouched=False), "has changed"),
        (lambda: rewrite(file, {"files/../escaped": b""}), "outside the library"),
        (lambda: rewrite(file, {TERMS: b"[1]\n"}), "cannot be stored"),
        (lambda: rewrite(file, {TERMS: b"", "files/attachments/new": b""}), "row that it lacks"),
    ]:
        file.write_bytes(good)
        spoil()
        with pytest.raises(CommandError, match=reason):
            run("restore", file, "--replace")
    assert everything() == before
    assert not (tmp_path / "escaped").exists()
    assert not attachments.get_path("new").exists()
    run("verify")


def test_a_start_backs_up_before_it_migrates(library, settings, tmp_path):
    settings.DATA_DIR, told = tmp_path, []
    upgrade.upgrade_library(told.append)
    assert told == []
    run("migrate", "suggest", "zero")
    (tmp_path / "backups").touch()
    with pytest.raises(Refusal, match="not upgraded"):
        upgrade.upgrade_library(told.append)
    (tmp_path / "backups").unlink()
    upgrade.upgrade_library(told.append)
    assert schema.get_applied_migrations() == schema.get_known_migrations()
    [taken] = (tmp_path / "backups").iterdir()
    assert "tables/suggest.training.jsonl" not in ZipFile(taken).namelist()

    delete_documents(Document.objects.all())
    run("restore", taken, "--replace")
    assert schema.get_applied_migrations() == schema.get_known_migrations()
    assert Document.objects.get().title == library.title
    run("verify")


@pytest.mark.parametrize("earlier", EARLIER, ids=lambda path: path.stem)
def test_what_an_earlier_version_backed_up_opens_whole(library, earlier, settings):
    """These files are of an invented library. Add one with each release, and change none."""
    settings.PASSWORD_HASHERS = global_settings.PASSWORD_HASHERS
    run("restore", earlier, "--replace")
    run("verify")
    assert run("search", 'term:"Closures"/1 AND name:acetone')[0] == "1\n"
    document = Document.objects.get(accession="1")
    assert attachments.get_path(document.attachment).read_bytes() == b"Invented for tests.\n"
    assert document.circulation.get().check_password(PASSWORD)
    assert Notice.objects.get().document.accession == "2"
    assert Change.objects.exists()
    assert Term.objects.get(entry_terms__label="Gaskets").label == "Seals"


def test_nothing_kept_refers_to_something_left_out():
    for model in filter(tables.is_kept, apps.get_models(include_auto_created=True)):
        related = [field.related_model for field in model._meta.fields if field.is_relation]
        assert all(map(tables.is_kept, related)), model


def test_the_database_itself_is_never_overwritten(settings):
    with pytest.raises(CommandError, match="part of the library"):
        run("backup", settings.DATA_DIR / "library.sqlite3")


def test_an_administrator_makes_and_downloads_one(client, as_curator):
    assert as_curator.post("/backups/").status_code == 403
    assert "/backups/" not in as_curator.get("/admin/").text
    client.force_login(make_user("administrator", is_superuser=True))
    assert "/backups/" in client.get("/admin/").text
    assert "2 users" in client.post("/backups/", follow=True).text
    address = f"/jobs/{Job.objects.get().pk}/download/"
    assert address in client.get("/backups/").text
    assert b"curator" in ZipFile(BytesIO(client.get(address).getvalue())).read(
        "tables/accounts.user.jsonl"
    )
    assert as_curator.get(address).status_code == 404
