"""Fills a library with invented data. Release 1 runs this, so it uses that release's names."""

import json
from pathlib import Path

from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.test import Client
from django.test.utils import override_settings

from catalog.accounts.models import User
from catalog.documents.models import Document
from catalog.jobs.models import Job
from catalog.jobs.running import run_job
from catalog.reports.ordering import runs
from catalog.thesaurus.changes.carrying_out import carry_out
from catalog.thesaurus.changes.merge import plan_merge
from catalog.thesaurus.models import Term

owner = User.objects.create_superuser("librarian", password="invented-for-tests")
call_command("sample_library", "load", "--owner", "librarian")
records = Path(settings.DATA_DIR).parent / "records.jsonl"
restricted = {"accession": "R1", "title": "Kept back", "restricted": True, "Shelf": "B 12"}
records.write_text(json.dumps(restricted | {"terms": ["Acetone", "Seals", "Not a term"]}))
call_command("import_documents", records, "--vocabulary", "sample")
carry_out(plan_merge(Term.objects.get(label="Hoses"), Term.objects.get(label="Pipes")), owner)
call_command("distribute")
call_command("train_suggestions")

client = Client()
client.force_login(owner)
with override_settings(ALLOWED_HOSTS=["testserver"]):
    form = {"title": "With a file", "accession": "F1", "accessioned": "1968-01-01"}
    form |= {"terms-TOTAL_FORMS": 0, "terms-INITIAL_FORMS": 0}
    form["file"] = SimpleUploadedFile("report.txt", b"Invented for tests.")
    client.post("/documents/new/", form)
    assert Document.objects.get(accession="F1").attachment

    # One download is ready, and one still waits for the worker.
    runs.MOST_LINES_AT_ONCE = 0
    client.post("/indexes/kwic-titles/", {"action": "download", "format": "text"})
    run_job.call(str(Job.objects.get().pk))
    client.post("/indexes/author/", {"action": "download", "format": "text"})
    assert sorted(Job.objects.values_list("state", flat=True)) == ["done", "waiting"]
