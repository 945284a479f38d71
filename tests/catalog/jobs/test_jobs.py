from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.utils import timezone

from catalog.errors import Refusal
from catalog.jobs.folder import Progress
from catalog.jobs.models import Job
from catalog.jobs.tasks import forget_old_jobs, run_job, start_job
from catalog.thesaurus.models import Term
from tests.builders import make_term


def shout(job):
    job.output_path("loud.txt").write_bytes(job.read_upload().upper())
    job.summary = [f"Read {job.upload_name} for {job.arguments['reason']}."]


def refuse(job):
    raise Refusal("Line 3 has no heading.")


def crash(job):
    raise KeyError("inner detail")


def be_cancelled_midway(job):
    with transaction.atomic():
        make_term("Seals")
        job.folder.ask_to_cancel()
        job.report(1, 2, "Terms")


def shouting(owner):
    return start_job("Shout", shout, owner, {"reason": "fun"}, SimpleUploadedFile("a.txt", b"hi"))


def test_a_finished_job_shows_its_summary_and_offers_its_file(reader, as_reader):
    job = shouting(reader)
    assert "Read a.txt for fun." in as_reader.get(job.get_absolute_url()).text
    assert as_reader.get(job.get_absolute_url() + "download/").getvalue() == b"HI"
    assert job.get_absolute_url() in as_reader.get("/jobs/").text
    assert not job.folder.upload.exists()


def test_only_the_owner_reaches_a_job(reader, as_curator):
    url = shouting(reader).get_absolute_url()
    assert as_curator.get(url).status_code == 404
    assert as_curator.get(url + "download/").status_code == 404
    assert as_curator.post(url + "cancel/").status_code == 404
    assert url not in as_curator.get("/jobs/").text


def test_a_refusal_is_the_failure_message(reader, as_reader):
    job = start_job("Import", refuse, reader, {})
    assert job.state == "failed"
    assert "Line 3 has no heading." in as_reader.get(job.get_absolute_url()).text


def test_a_crash_is_logged_and_not_shown(reader, caplog):
    job = start_job("Import", crash, reader, {})
    assert job.state == "failed"
    assert "inner detail" in caplog.text
    assert "inner detail" not in job.failure


def test_cancelling_rolls_the_work_back(reader):
    assert start_job("Import", be_cancelled_midway, reader, {}).state == "cancelled"
    assert not Term.objects.exists()


def test_a_job_cancelled_while_waiting_never_starts(reader, as_reader):
    job = Job.objects.create(title="Import", work=f"{__name__}.refuse", owner=reader)
    assert "Cancelled." in as_reader.post(job.get_absolute_url() + "cancel/", follow=True).text
    run_job.call(str(job.pk))
    assert Job.objects.get().state == "cancelled"


def test_a_running_job_shows_progress_until_its_worker_dies(reader, as_reader):
    job = Job.objects.create(title="Import", owner=reader, state="running")
    url, polling = job.get_absolute_url(), {"HX-Request": "true"}
    with job.folder.hold_lock():
        job.report(1200, 5000, "Terms")
        assert "1,200 of 5,000" in as_reader.get(url, headers=polling).text
    assert as_reader.get(url, headers=polling)["HX-Refresh"] == "true"
    assert "interrupted" in as_reader.get(url).text


def test_the_last_report_is_never_throttled_and_needs_no_database():
    job = Job()
    job.folder.make()
    for done in range(101):
        job.report(done, 100)
    assert job.progress == Progress(100, 100, "")


def test_work_that_the_worker_could_not_import_is_turned_down():
    with pytest.raises(ValueError, match="cannot import"):
        start_job("Import", lambda job: None, None, {})


def test_old_jobs_are_forgotten_with_their_files(reader):
    old, new = shouting(reader), shouting(reader)
    Job.objects.filter(pk=old.pk).update(created_at=timezone.now() - timedelta(days=31))
    forget_old_jobs()
    assert list(Job.objects.all()) == [new]
    assert not old.folder.path.exists()


def be_stopped(job):
    raise SystemExit


def test_a_job_stopped_with_the_server_is_recorded_as_interrupted(reader, caplog):
    assert "interrupted" in start_job("Import", be_stopped, reader, {}).failure
    assert caplog.text == ""
