"""Libraries for the processes that tests start, in whichever database the tests run on."""

import os
from contextlib import contextmanager
from secrets import token_hex
from urllib.parse import quote, urlencode

from django.conf import settings
from django.db import connection

ON_POSTGRESQL = connection.vendor == "postgresql"


@contextmanager
def new_library(folder):
    """The environment of a library with no tables yet, kept in this folder."""
    if not ON_POSTGRESQL:
        yield _environment(folder)
        return
    name = f"test_dualdex_{token_hex(6)}"
    _on_the_server(f"CREATE DATABASE {name}")
    try:
        yield _environment(folder) | {"DATABASE_URL": _url(name)}
    finally:
        _on_the_server(f"DROP DATABASE {name} WITH (FORCE)")


def same_library():
    """The environment of the test's own library. The test needs `transactional_db`."""
    database = {"DATABASE_URL": _url(connection.settings_dict["NAME"])} if ON_POSTGRESQL else {}
    return _environment(settings.DATA_DIR) | database


def _environment(folder):
    return os.environ | {"DJANGO_SETTINGS_MODULE": "indexer.settings", "DUALDEX_DATA": str(folder)}


def _url(name):
    given = connection.settings_dict
    parts = {part: given[part.upper()] for part in ("user", "password", "host", "port")}
    options = {part: value for part, value in (parts | given["OPTIONS"]).items() if value}
    return f"postgresql:///{name}?{urlencode(options, quote_via=quote)}"


def _on_the_server(statement):
    import psycopg

    with psycopg.connect(_url("postgres"), autocommit=True) as server:
        server.execute(statement)
