"""Which database holds the library. A wrong `DATABASE_URL` stops the start with a message."""

import os
from pathlib import Path
from typing import Any, NoReturn

KEEP_CONNECTIONS_SECONDS = 600
# A large thesaurus is stored in one transaction. A save that waits for it is not lost.
LONGEST_WAIT_SECONDS = 900


def database(data_folder: Path) -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL", "").strip()
    chosen = postgresql(url) if url else _sqlite(data_folder)
    return chosen | {"CONN_MAX_AGE": KEEP_CONNECTIONS_SECONDS}


def postgresql(url: str) -> dict[str, Any]:
    """The URL is read by PostgreSQL's own client, so it means what it does to `psql`."""
    import psycopg  # Here, because a library on SQLite need not wait for it to load.

    if not url.startswith(("postgresql://", "postgres://")):
        _refuse("It does not begin with postgresql://. For SQLite, leave it unset.")
    try:
        given = psycopg.conninfo.conninfo_to_dict(url)
    except (psycopg.ProgrammingError, UnicodeError):  # Its message may quote the password.
        _refuse("Check its options, and write signs such as % in a password as %25.")
    if not given.get("dbname"):
        _refuse("It names no database.")
    if "@" in str(given.get("host")):
        _refuse("Write an @ in a password as %40.")
    if not all(port.isdecimal() for port in str(given.get("port", "")).split(",") if port):
        _refuse("Its port is not a number.")
    return {
        "ENGINE": "indexer.postgresql",
        "NAME": given.pop("dbname"),
        **{part.upper(): given.pop(part, "") for part in ("user", "password", "host", "port")},
        "CONN_HEALTH_CHECKS": True,  # The server may have restarted since the last request.
        "OPTIONS": {"connect_timeout": 10} | given,
    }


def _sqlite(data_folder: Path) -> dict[str, Any]:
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


def _refuse(problem: str) -> NoReturn:
    raise SystemExit(
        f"DATABASE_URL must be like postgresql://USER:PASSWORD@HOST:5432/DATABASE. {problem}"
    )
