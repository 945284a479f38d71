"""Several web processes and several workers on one library."""

import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from urllib.parse import urlencode

import pytest
from django.conf import settings

from catalog.documents.models import Document
from catalog.jobs.models import Job
from catalog.jobs.tasks import start_job
from tests.builders import make_term, run
from tests.libraries import new_library, same_library

pytestmark = [pytest.mark.slow, pytest.mark.database]

MANAGE = [sys.executable, str(settings.BASE_DIR / "manage.py")]
SAVES = 24
TOKEN = "t" * 32


def sign_the_book(job):
    """Each job waits until two have begun, which takes two workers."""
    book = settings.DATA_DIR / "book"
    with book.open("a") as file:
        print(job.title, file=file)
    assert comes_true(lambda: len(book.read_text().split()) > 1)


def comes_true(test):
    return any(test() or time.sleep(0.1) for _ in range(900))


@pytest.fixture
def start(transactional_db):
    started = []

    def start(*command):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        started.append(subprocess.Popen([*MANAGE, *command], env=same_library(), **pipes))
        return started[-1]

    yield start
    for process in started:
        process.terminate()
    endings = [(process.communicate(timeout=60)[1], process.returncode) for process in started]
    for said, status in endings:
        assert (status, "Traceback" in said) == (0, False), said


def test_saves_through_two_servers_are_all_kept_numbered_and_posted(start, as_indexer):
    make_term("Acetone", make_term("Ketones"))
    servers = [start("serve", "--port", "0", "--no-worker") for _ in range(2)]
    sites = [re.search(r"http://(\S+)/", each.stdout.readline())[1] for each in servers]
    headers = {
        "Cookie": f"sessionid={as_indexer.session.session_key}; csrftoken={TOKEN}",
        "Content-Type": "application/x-www-form-urlencoded",
        "X-CSRFToken": TOKEN,
    }

    def save(number):
        site = HTTPConnection(sites[number % 2], timeout=60)
        record = urlencode({"title": f"Solvent {number}", "term": "Acetone"})
        site.request("POST", "/documents/new/", record, headers)
        return site.getresponse().status

    with ThreadPoolExecutor(8) as indexers:
        assert list(indexers.map(save, range(SAVES))) == [302] * SAVES
    assert len({document.title for document in Document.objects.all()}) == SAVES
    in_sequence = [str(number + 1) for number in range(SAVES)]
    assert run("search", "term:Ketones AND text:solvent")[0].split() == in_sequence


def test_two_workers_share_the_jobs_and_do_each_once(start, settings):
    settings.TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}
    titles = [f"job-{number}" for number in range(8)]
    for title in titles:
        start_job(title, sign_the_book, None, {})
    for _ in range(2):
        start("worker")
    assert comes_true(lambda: not Job.objects.filter(finished_at=None).exists())
    assert {job.state for job in Job.objects.all()} == {Job.State.DONE}
    assert sorted((settings.DATA_DIR / "book").read_text().split()) == titles


def test_a_worker_refuses_a_library_that_is_not_set_up(tmp_path):
    with new_library(tmp_path) as environment:
        done = subprocess.run([*MANAGE, "worker"], env=environment, capture_output=True, timeout=60)
    assert (done.returncode, b"Run `migrate`" in done.stderr) == (1, True)
