import pytest
from django.urls import reverse

from catalog.jobs.models import Job
from catalog.jobs.tasks import run_job
from catalog.reports import runs
from catalog.reports.indexes.kwic_titles import KwicTitles
from tests.builders import make_document

OPTIONS, DOWNLOADS = "/indexes/kwic-titles/", "/indexes/downloads/"


@pytest.fixture(autouse=True)
def _every_run_is_long(db, monkeypatch):
    monkeypatch.setattr(runs, "MAX_FOREGROUND_LINES", 0)
    make_document(title="Gaskets")
    make_document(title="Secrets", restricted=True)


@pytest.fixture
def _idle_worker(settings):
    settings.TASKS = {"default": {"BACKEND": "django_tasks.backends.dummy.DummyBackend"}}


def order(client, **choices):
    return client.post(OPTIONS, {"action": "download", "format": "text", **choices}, follow=True)


def test_a_long_run_leaves_a_file_of_what_its_owner_may_see(as_reader, as_indexer):
    assert "Download kwic-titles-" in order(as_reader).text
    address = reverse("jobs:download", args=[Job.objects.get().pk])
    printed = as_reader.get(address).getvalue()
    assert b"Gaskets" in printed
    assert b"Secrets" not in printed
    assert as_indexer.get(address).status_code == 404
    assert "Nothing here" in as_indexer.get(DOWNLOADS).text


def test_only_its_owner_removes_a_download(as_reader, as_indexer):
    order(as_reader)
    job = Job.objects.get()
    removal = reverse("reports:remove", args=[job.pk])
    assert as_indexer.post(removal).status_code == 404
    assert "Nothing here" in as_reader.post(removal, follow=True).text
    assert not job.folder.path.exists()


def test_a_link_never_starts_a_job(as_reader):
    response = as_reader.get("/indexes/kwic-titles.text", {"q": "gaskets"}, follow=True)
    assert "This is a long run" in response.text
    assert 'value="gaskets"' in response.text
    assert not Job.objects.exists()


def test_a_visitor_cannot_queue_work(client, settings, reader):
    settings.PUBLIC_CATALOGUE = True
    assert "Sign in to have it made" in order(client).text
    assert not Job.objects.exists()


@pytest.mark.usefixtures("_idle_worker")
def test_one_person_cannot_fill_the_queue(as_reader):
    order(as_reader)
    order(as_reader)
    assert Job.objects.count() == 1
    answers = [order(as_reader, since=f"199{n}-01-01") for n in range(runs.MAX_UNFINISHED_RUNS)]
    assert "Wait for one" in answers[-1].text
    assert Job.objects.count() == runs.MAX_UNFINISHED_RUNS


@pytest.mark.usefixtures("_idle_worker")
def test_a_run_that_is_cancelled_midway_leaves_no_file(as_reader, monkeypatch):
    order(as_reader)
    job, rows = Job.objects.get(), KwicTitles.rows

    def cancelling(index):
        as_reader.post(reverse("reports:cancel", args=[job.pk]))
        return rows(index)

    monkeypatch.setattr(KwicTitles, "rows", cancelling)
    run_job.call(str(job.pk))
    assert "Cancelled" in as_reader.get(DOWNLOADS).text
    assert not job.folder.output.exists()


@pytest.mark.usefixtures("_idle_worker")
def test_the_worker_goes_by_the_rights_that_the_owner_has_now(as_indexer, indexer):
    order(as_indexer)
    indexer.groups.clear()
    job = Job.objects.get()
    run_job.call(str(job.pk))
    assert "Secrets" not in job.folder.output.read_text()
