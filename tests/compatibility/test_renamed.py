"""An old name works as the new one does, and warns."""

import re
from importlib import import_module

import pytest
from django.conf import settings

from catalog.jobs.folder import JobFolder
from catalog.jobs.models import Job
from catalog.renamed import RenamedWarning
from catalog.thesaurus.queries import lookup


def test_a_moved_module_warns_in_the_program_that_imports_it():
    from catalog.jobs import tasks

    with pytest.warns(RenamedWarning, match="is now catalog.jobs.tasks") as warned:
        from catalog.jobs.running import start_job
    assert start_job is tasks.start_job
    assert {warning.filename for warning in warned} == {__file__}


@pytest.mark.filterwarnings("ignore::catalog.renamed.RenamedWarning")
class TestOldNames:
    def test_a_star_import_gives_them(self):
        names = {}
        exec("from catalog.thesaurus.lookup import *", names)
        assert names["Reading"] is lookup.LookupResult

    def test_setting_one_sets_the_new_one_until_it_is_undone(self, monkeypatch):
        from catalog.jobs import tasks

        original = tasks.KEPT_FOR
        for value in (1, 2):
            monkeypatch.setattr("catalog.jobs.running.KEPT_FOR", value)
        assert tasks.KEPT_FOR == 2
        monkeypatch.undo()
        assert original == tasks.KEPT_FOR

    def test_a_subclass_overrides_a_method_by_its_old_name(self, tmp_path):
        class AlwaysAttended(JobFolder):
            @property
            def attended(self):
                return not super().attended

        assert not JobFolder(tmp_path).is_locked
        assert AlwaysAttended(tmp_path).is_locked

    def test_a_moved_module_can_be_inspected(self):
        module = import_module("catalog.search.finding")
        assert "find" in dir(module)
        assert module.__file__.endswith("evaluation.py")

    def test_a_name_that_never_existed_is_still_an_error(self):
        with pytest.raises(ImportError):
            from catalog.jobs.running import no_such_function  # noqa: F401


def test_a_job_given_a_released_path_is_stored_under_its_stable_name(db):
    job = Job.objects.create(work="catalog.reports.ordering.runs.print_index")
    assert job.work == "print-index"


def test_the_names_that_the_manual_offers_exist():
    manual = (settings.BASE_DIR / "docs/reference/python.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `([\w.]+)` \| (.*?) \|", manual, re.MULTILINE)
    assert rows
    for module, names in rows:
        for name in re.findall(r"`(\w+)`", names):
            assert hasattr(import_module(module), name), (module, name)
