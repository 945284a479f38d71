"""A library and a backup that release 1's own code made open whole."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.libraries import new_library
from tests.release import ROOT, unpack_release

pytestmark = [pytest.mark.slow, pytest.mark.database]

# Prints what a library holds and answers, by commands alone, so that every release can run it.
DESCRIBE = """
import io, json
from django.core.management import call_command

answers = {}
for command in (
    "export_documents --format jsonl",
    "export_thesaurus --vocabulary sample --format text",
    "search Ketones",
    "search only:Pipes",
    "search element:Pt",
    "search author:Laboratory",
    "search text:swell*",
    "report dual-dictionary --format jsonl",
    "report kwic-titles --format jsonl",
    "report invalid-terms --format jsonl",
    "verify",
):
    output = io.StringIO()
    call_command(*command.split(), stdout=output)
    answers[command] = output.getvalue().splitlines()
print(json.dumps(answers))
"""
OPEN_PAGES = """
from django.test import Client
from django.test.utils import setup_test_environment
from catalog.accounts.models import User
from catalog.documents.models import Document
from catalog.thesaurus.models import Change

setup_test_environment()
client = Client()
client.force_login(User.objects.get(username="librarian"))
document = Document.objects.get(accession="F1")
print(client.get(f"/documents/{document.pk}/file/").getvalue().decode())
print(client.get(Change.objects.latest("pk").get_absolute_url()).text)
print(client.get("/alerts/").text)
print(client.get("/indexes/downloads/").text)
"""


def manage(checkout, library, *arguments):
    command = [sys.executable, "manage.py", *map(str, arguments)]
    ended = subprocess.run(command, cwd=checkout, env=library, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout


def run_script(checkout, library, script):
    return manage(checkout, library, "shell", "--no-imports", "--command", script)


def describe(checkout, library):
    return json.loads(run_script(checkout, library, DESCRIBE))


def assert_holds_all(before, after):
    """A later release may add keys to a record, and nothing else."""
    for command, old_lines in before.items():
        if command.startswith("export_documents"):
            for old, new in zip(old_lines, after[command], strict=True):
                assert json.loads(old).items() <= json.loads(new).items()
        else:
            assert after[command] == old_lines, command


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """The environment of a library that the release filled, its description and its backup."""
    folder = tmp_path_factory.mktemp("release")
    unpack_release(folder)
    with new_library(folder / "library") as library:
        manage(folder, library, "migrate")
        run_script(folder, library, Path(__file__).with_name("fill_library.py").read_text())
        manage(folder, library, "backup", folder / "backup.zip")
        yield library, describe(folder, library), folder / "backup.zip"


def test_its_library_opens_with_its_downloads_and_its_waiting_jobs(released):
    library, before, _ = released
    manage(ROOT, library, "migrate")
    assert_holds_all(before, describe(ROOT, library))

    manage(ROOT, library, "db_worker", "--batch", "--no-startup-delay")
    pages = run_script(ROOT, library, OPEN_PAGES)
    assert "Invented for tests." in pages
    assert "Undo this change" in pages
    assert "Mark as read" in pages
    assert "Download kwic-titles" in pages
    assert "Download author" in pages


def test_its_backup_restores(released, tmp_path):
    _, before, backup = released
    with new_library(tmp_path / "library") as library:
        manage(ROOT, library, "restore", backup)
        assert_holds_all(before, describe(ROOT, library))
        assert "Invented for tests." in run_script(ROOT, library, OPEN_PAGES)
