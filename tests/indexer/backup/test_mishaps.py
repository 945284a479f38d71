"""Real processes, really killed, and a disk that fills."""

import json
import multiprocessing
import os
import resource
import signal

import pytest
from django.core.management import CommandError
from django.db import connections

from catalog.documents.importing import writing
from catalog.documents.models import Document
from catalog.jobs.models import Job
from catalog.jobs.tasks import run_job
from catalog.reports import runs
from catalog.thesaurus.changes import apply
from catalog.thesaurus.changes.merge import plan_merge
from catalog.thesaurus.importing import importer
from catalog.thesaurus.models import Change, Term
from indexer.backup import restore
from tests.builders import make_user, run

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def _idle_worker(settings):
    settings.TASKS = {"default": {"BACKEND": "django_tasks.backends.dummy.DummyBackend"}}


def exit_code_of(work):
    connections.close_all()
    process = multiprocessing.get_context("fork").Process(target=work)
    process.start()
    process.join(120)
    return process.exitcode


def kill(work, module, after):
    """In a process of its own, once the module's function of that name has done its part."""
    step = getattr(module, after)

    def last_step(*arguments, **options):
        step(*arguments, **options)
        os.kill(os.getpid(), signal.SIGKILL)

    def doomed():
        setattr(module, after, last_step)
        work()

    assert exit_code_of(doomed) == -signal.SIGKILL


@pytest.mark.parametrize("step", ["_hold", "_set_circulation"])
def test_a_killed_import_shows_nothing_and_runs_again(library, as_indexer, file, monkeypatch, step):
    monkeypatch.setattr(writing, "DOCUMENTS_PER_TRANSACTION", 2)
    terms = [{"term": "Seals"}]
    records = [{"accession": f"N{n}", "title": f"New {n}", "terms": terms} for n in range(5)]
    file.write_text("\n".join(map(json.dumps, records)))
    kill(lambda: run("import_documents", file), writing, after=step)
    assert Document.objects.filter(status=Document.Status.HELD).exists()
    run("verify")
    assert run("search", "Seals")[0] == "1\n"
    assert "New 0" not in as_indexer.get("/documents/").text
    run("import_documents", file)
    assert run("search", "Seals", "--count")[0] == "6\n"
    run("verify")


def test_a_killed_import_of_a_thesaurus_adds_nothing(library, file):
    file.write_text("Valves\n  PO Closures\n")
    kill(lambda: run("import_thesaurus", file), importer, after="refresh_closure")
    run("verify")
    assert Term.objects.count() == 2


def test_a_killed_merge_changes_nothing_and_runs_again(library):
    def merge():
        plan = plan_merge(Term.objects.get(label="Seals"), Term.objects.get(label="Closures"))
        apply.apply_plan(plan, None)

    kill(merge, apply, after="apply_reassignment")
    run("verify")
    assert (Term.objects.active().count(), Change.objects.count()) == (2, 0)
    assert library.assignments.get().term.label == "Seals"
    merge()
    assert library.assignments.get().term.label == "Closures"
    run("verify")


def test_a_killed_report_shows_as_failed_and_offers_no_file(library, as_reader, monkeypatch):
    monkeypatch.setattr(runs, "MAX_FOREGROUND_LINES", 0)
    as_reader.post("/indexes/kwic-titles/", {"action": "download", "format": "text"})
    job = Job.objects.get()
    kill(lambda: run_job.call(str(job.pk)), runs, after="print_index")
    assert job.folder.output.exists()
    assert "Failed. The work was interrupted" in as_reader.get(job.get_absolute_url()).text
    assert as_reader.get(f"/jobs/{job.pk}/download/").status_code == 404
    run("verify")


def test_a_killed_restore_leaves_the_library_as_it_was(library, file):
    run("backup", file)
    library.title = "Since the backup"
    library.save()
    kill(lambda: run("restore", file, "--replace"), restore, after="_load")
    assert Document.objects.get().title == "Since the backup"
    run("verify")


def test_a_full_disk_fails_the_backup_and_spares_the_one_before(library, file, client, settings):
    run("backup", file)
    earlier, room = file.read_bytes(), 3 << 20
    (settings.MEDIA_ROOT / "attachments" / "large").write_bytes(os.urandom(2 * room))
    client.force_login(make_user("administrator", is_superuser=True))
    client.post("/backups/")
    job = Job.objects.get()

    def back_up_both_ways():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
        run_job.call(str(job.pk))
        with pytest.raises(CommandError, match="cannot be written"):
            run("backup", file)

    assert exit_code_of(back_up_both_ways) == 0
    assert [each.read_bytes() for each in file.parent.iterdir()] == [earlier]
    assert "cannot be written" in client.get(job.get_absolute_url()).text
    assert not [*job.folder.path.glob(".unfinished*"), *job.folder.path.glob("output")]
    run("verify")
