import gc
import inspect
import os

import pytest
from django.apps import apps
from django.db import connection
from django.db.models.signals import post_migrate
from django.test import Client, TransactionTestCase

from catalog.search.inverted import file_text, full_text
from tests.builders import make_user

DATABASE_FIXTURES = {"db", "transactional_db", "live_server"}


def pytest_collectstart():
    """The settings are read. No process that a test starts may reach the real database."""
    os.environ.pop("DATABASE_URL", None)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Set the markers that follow from what a test uses, before `-m` selects by them."""
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker("browser")
        if getattr(item.obj, "is_hypothesis_test", False) or _reads_real_data(item):
            item.add_marker("slow")
        has_fixture = not DATABASE_FIXTURES.isdisjoint(item.fixturenames)
        is_test_case = item.cls and issubclass(item.cls, TransactionTestCase)
        if has_fixture or is_test_case or item.get_closest_marker("django_db"):
            item.add_marker("database")


def _reads_real_data(item):
    return "shared_file" in inspect.unwrap(item.function).__code__.co_names


def pytest_collection_finish():
    """What has been loaded by now stays to the end, so the garbage collector need not visit it."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup):
    """No model stands for the full-text table, so the flush after a test would pass it by."""

    def after_a_flush(**_):
        full_text.clear()
        file_text.clear()

    post_migrate.connect(after_a_flush, sender=apps.get_app_config("search"), weak=False)


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings):
    """SQLite's usual file, in this process's own data folder: other processes can open it."""
    if connection.vendor == "sqlite":
        connection.settings_dict["TEST"]["NAME"] = connection.settings_dict["NAME"]


def _signed_in(user):
    client = Client()
    client.force_login(user)
    return client


@pytest.fixture(autouse=True)
def _own_files(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"


@pytest.fixture
def reader(db):
    return make_user("reader")


@pytest.fixture
def indexer(db):
    return make_user("indexer", "Indexers")


@pytest.fixture
def curator(db):
    return make_user("curator", "Curators")


@pytest.fixture
def as_reader(reader):
    return _signed_in(reader)


@pytest.fixture
def as_indexer(indexer):
    return _signed_in(indexer)


@pytest.fixture
def as_curator(curator):
    return _signed_in(curator)
