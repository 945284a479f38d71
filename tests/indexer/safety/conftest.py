import pytest

from tests.indexer.safety.library import Library


@pytest.fixture
def library(db, settings):
    settings.TASKS = {"default": {"BACKEND": "django_tasks.backends.dummy.DummyBackend"}}
    return Library()
