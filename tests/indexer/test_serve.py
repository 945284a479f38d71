"""The real server and worker, as processes."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from urllib.request import ProxyHandler, build_opener

import pytest
from django.conf import settings

from catalog.errors import Refusal
from indexer.server.sockets import listen
from tests.libraries import new_library

pytestmark = [pytest.mark.slow, pytest.mark.database]

MANAGE = [sys.executable, str(settings.BASE_DIR / "manage.py")]
START_A_JOB = """
from catalog.jobs.running import start_job
from tests.indexer.test_serve import {0}
print(start_job("Trial", {0}, None, {{}}).get_absolute_url())
"""


def finish(job):
    job.summary = ["Finished in the worker."]


def die(job):
    os.kill(os.getpid(), signal.SIGKILL)


def read(url):
    with build_opener(ProxyHandler({})).open(url, timeout=30) as response:
        return response.read().decode()


def comes_to_say(url, words):
    for _ in range(300):
        if words in read(url):
            return True
        time.sleep(0.2)
    return False


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    with new_library(tmp_path_factory.mktemp("library")) as library:
        yield library | {"DUALDEX_PUBLIC": "1"}


@pytest.fixture
def server(environment):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*MANAGE, "serve", "--port", "0"], env=environment, **pipes) as process:
        links = (re.search(r"(http://\S+)/set-up/\S+", line) for line in process.stdout)
        process.link, process.site = next(filter(None, links)).group(0, 1)
        yield process
        process.kill()


def test_it_serves_the_printed_link_and_stops_cleanly(server):
    assert "Set up your library" in read(server.link)
    server.terminate()
    assert "Traceback" not in server.communicate(timeout=60)[1]
    assert server.returncode == 0


def test_a_dead_worker_is_replaced_and_none_outlives_the_server(server, environment):
    for work, outcome in (("die", "interrupted"), ("finish", "Finished in the worker.")):
        command = [*MANAGE, "shell", "--no-imports", "-c", START_A_JOB.format(work)]
        path = subprocess.check_output(command, env=environment, text=True).strip()
        assert comes_to_say(server.site + path, outcome)
    server.kill()
    # The worker shares the server's output, which therefore ends only when both have gone.
    assert "Starting another" in server.communicate(timeout=60)[1]


def test_a_port_in_use_is_refused():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(Refusal, match="in use"):
        listen(*taken.getsockname())


def test_a_number_that_is_no_port_is_refused():
    with pytest.raises(Refusal, match="not a port"):
        listen("127.0.0.1", 70000)
