"""Real processes on the test's database: killed, run together, and the worker."""

import json
import signal
import subprocess
import sys
import threading
from datetime import timedelta

import pytest
from django.conf import settings
from django.utils import timezone

from catalog.accounts.models import User
from sdi.delivery.models import Digest
from sdi.delivery.queries import CLAIM_TIMEOUT
from sdi.models import Notice
from tests.builders import make_document, run
from tests.libraries import same_library
from tests.sdi.builders import distributed, make_profile
from tests.sdi.delivery.mail_server import body

pytestmark = [pytest.mark.slow, pytest.mark.django_db(transaction=True)]

SET_UP = """
import os, signal, sys, django
django.setup()
from sdi import distribution
distribution.CHUNK_SIZE = 2
"""
DISTRIBUTE = "django.core.management.call_command('distribute')\n"
WAIT_FOR_THE_WORD = "print(flush=True); input()\n"
DIE_BEFORE_THE_SECOND_COMMIT = """
from sdi.models import Notice
store = Notice.objects.bulk_create
def store_and_die(notices):
    store(notices)
    if Notice.objects.count() > len(notices):
        os.kill(os.getpid(), signal.SIGKILL)
Notice.objects.bulk_create = store_and_die
"""
PEOPLE, DOCUMENTS = 6, 8


@pytest.fixture
def start(smtp, acetone):
    for number in range(PEOPLE):
        person = User.objects.create(username=f"p{number}", email=f"p{number}@example.org")
        make_profile(person, (acetone, 9))
    for _ in range(DOCUMENTS):
        make_document(acetone)
    environment = same_library() | {
        "DUALDEX_SMTP_HOST": "127.0.0.1",
        "DUALDEX_SMTP_PORT": str(smtp.port),
        "DUALDEX_SCHEDULE_SECONDS": "1",
    }
    started = []

    def start(script):
        command = [sys.executable, "-c", SET_UP + script]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        place = {"env": environment, "cwd": settings.BASE_DIR, "start_new_session": True}
        started.append(subprocess.Popen(command, **place, **pipes))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


def told(messages):
    """How many notices each address got."""
    counts = {}
    for message in messages:
        counts[message["To"]] = counts.get(message["To"], 0) + body(message).count("A report")
    return list(counts.values())


def test_a_kill_while_making_notices_loses_and_repeats_none(start, smtp):
    assert start(DIE_BEFORE_THE_SECOND_COMMIT + DISTRIBUTE).wait(60) == -signal.SIGKILL
    assert Notice.objects.count() == 2 * PEOPLE
    assert len(distributed()) == (DOCUMENTS - 2) * PEOPLE
    assert told(smtp.messages) == [DOCUMENTS] * PEOPLE


def test_a_digest_claimed_by_a_killed_run_goes_later_with_the_same_id(start, smtp):
    process = start(DISTRIBUTE)
    smtp.on_message = lambda: (process.kill(), process.wait())
    assert process.wait(60) == -signal.SIGKILL
    assert "1 still to send" in run("distribute")[1]
    Digest.objects.update(claimed_at=timezone.now() - CLAIM_TIMEOUT - timedelta(seconds=1))
    run("distribute")
    *messages, repeat = smtp.messages
    assert told(messages) == [DOCUMENTS] * PEOPLE
    assert repeat["Message-ID"] == messages[0]["Message-ID"]


def test_two_runs_at_once_make_and_send_each_notice_once(start, smtp):
    runs = [start(WAIT_FOR_THE_WORD + DISTRIBUTE) for _ in range(2)]
    for process in runs:
        process.stdout.readline()
    for process in runs:
        print(file=process.stdin, flush=True)
    lines = [line for process in runs for line in process.communicate(timeout=60)[0].splitlines()]
    pairs = {(notice["user"], notice["accession"]) for notice in map(json.loads, lines)}
    assert [process.returncode for process in runs] == [0, 0]
    assert len(lines) == len(pairs) == Notice.objects.count() == PEOPLE * DOCUMENTS
    assert told(smtp.messages) == [DOCUMENTS] * PEOPLE


def test_the_worker_makes_notices_and_sends_them_by_itself(start, smtp):
    all_sent = threading.Event()
    smtp.on_message = lambda: len(smtp.messages) == PEOPLE and all_sent.set()
    start("from indexer.worker import main; main()")
    assert all_sent.wait(60)
    assert told(smtp.messages) == [DOCUMENTS] * PEOPLE
