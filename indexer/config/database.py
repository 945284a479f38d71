"""Reads the database settings. A wrong `DATABASE_URL` stops the start with a message."""

import os
from pathlib import Path
from typing import Any, NoReturn

KEEP_CONNECTIONS_SECONDS = 600
# A large thesaurus is stored in one transaction. A save that waits for it is not lost.
LONGEST_WAIT_SECONDS = 900


def read_database_settings(data_folder: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL", "").strip()
    database = parse_postgresql_url(url) if url else _make_sqlite_settings(data_folder)
    database["CONN_MAX_AGE"] = KEEP_CONNECTIONS_SECONDS
    return database


def parse_postgresql_url(url: str) -> dict[str, Any]:
    """Return Django's settings for a PostgreSQL URL.

    PostgreSQL's own client reads the URL, so it means what it does to `psql`.
    """
    import psycopg  # Here, because a library on SQLite need not wait for it to load.

    if not url.startswith(("postgresql://", "postgres://")):
        _exit_with_error("It does not begin with postgresql://. For SQLite, leave it unset.")
    try:
        parameters = psycopg.conninfo.conninfo_to_dict(url)
    except (psycopg.ProgrammingError, UnicodeError):  # Its message may quote the password.
        _exit_with_error("Check its options, and write signs such as % in a password as %25.")
    if not parameters.get("dbname"):
        _exit_with_error("It names no database.")
    if "@" in str(parameters.get("host")):
        _exit_with_error("Write an @ in a password as %40.")
    for port in str(parameters.get("port", "")).split(","):
        if port and not port.isdecimal():
            _exit_with_error("Its port is not a number.")
    return {
        "ENGINE": "indexer.postgresql",
        "NAME": parameters.pop("dbname"),
        "USER": parameters.pop("user", ""),
        "PASSWORD": parameters.pop("password", ""),
        "HOST": parameters.pop("host", ""),
        "PORT": parameters.pop("port", ""),
        "CONN_HEALTH_CHECKS": True,  # The server may have restarted since the last request.
        "OPTIONS": {"connect_timeout": 10} | parameters,
    }


def _make_sqlite_settings(data_folder: Path) -> dict[str, Any]:
    return {
        "ENGINE": "indexer.sqlite",
        "NAME": data_folder / "library.sqlite3",
        "OPTIONS": {
            # SQLite has one writer. Taking the lock at BEGIN makes the others wait, not fail.
            "transaction_mode": "IMMEDIATE",
            "timeout": LONGEST_WAIT_SECONDS,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA cache_size=-32000",
        },
    }


def _exit_with_error(problem: str) -> NoReturn:
    raise SystemExit(
        f"DATABASE_URL must be like postgresql://USER:PASSWORD@HOST:5432/DATABASE. {problem}"
    )
