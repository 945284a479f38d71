import pytest
from django.test import Client

from tests.builders import make_user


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
