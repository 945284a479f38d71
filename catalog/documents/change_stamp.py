"""A number that changes whenever a document or a circulation list does, for use in cache keys.

Database triggers set it, so it follows every write: bulk ones, raw SQL, and other processes. It
is random and not a counter, because a count that was rolled back would be reached again.
"""

import re
from typing import Any

from django.apps import apps
from django.db import connection, transaction

from catalog.documents.models import Document

_STAMP_TABLE = "documents_changestamp"
_WATCHED_TABLES = (Document._meta.db_table, Document.circulation.through._meta.db_table)
_EVENTS = ("INSERT", "UPDATE", "DELETE")
# PostgreSQL slows down when one transaction updates one row many times. So a transaction sets
# the table's stamp once, for others, and keeps the stamp of each of its writes in this setting.
_OWN_STAMP = "NULLIF(current_setting('dualdex.stamp', true), '')"
_CLOCK_OR_CHANCE = re.compile("NOW|CURRENT_|TIMESTAMP|RAND", re.IGNORECASE)


def read_stamp() -> int | None:
    """Return the current stamp, or None if a trigger is missing and it cannot be trusted."""
    if connection.vendor == "postgresql":
        stamp = f"COALESCE(CAST({_OWN_STAMP} AS bigint), stamp)"
        triggers = "pg_trigger WHERE tgname LIKE 'stamp_%%' AND pg_table_is_visible(tgrelid)"
    else:
        stamp = "stamp"
        triggers = "sqlite_master WHERE type = 'trigger' AND name LIKE 'stamp_%%'"
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT {stamp} FROM {_STAMP_TABLE} WHERE (SELECT COUNT(*) FROM {triggers}) = %s",
            [len(_WATCHED_TABLES) * len(_EVENTS)],
        )
        row = cursor.fetchone()
    return row[0] if row else None


def covers_query(sql: str) -> bool:
    """Return whether this query gives the same rows for as long as the stamp stays the same."""
    if _CLOCK_OR_CHANCE.search(sql):
        return False
    for model in apps.get_models(include_auto_created=True):
        table = model._meta.db_table
        if table in sql and table not in _WATCHED_TABLES:
            return False
    return True


def install_triggers(**_: Any) -> None:
    """Create the triggers if any is missing.

    This runs after every `migrate`, because SQLite drops a table's triggers when a migration
    rebuilds the table.
    """
    tables = connection.introspection.table_names()
    if not {_STAMP_TABLE, *_WATCHED_TABLES} <= set(tables):
        return
    if connection.vendor == "postgresql":
        set_stamp = f"UPDATE {_STAMP_TABLE} SET stamp = random() * 9e18"
        statements = _list_postgresql_statements(set_stamp)
    else:
        set_stamp = f"UPDATE {_STAMP_TABLE} SET stamp = random()"
        statements = _list_sqlite_statements(set_stamp)
    with transaction.atomic(), connection.cursor() as cursor:
        if read_stamp() is None:
            for statement in statements:
                cursor.execute(statement)
        # Whatever was written while a trigger was missing has not changed the stamp.
        cursor.execute(set_stamp)


def _list_sqlite_statements(set_stamp: str) -> list[str]:
    statements = []
    for table in _WATCHED_TABLES:
        for event in _EVENTS:
            statements.append(
                f"CREATE TRIGGER IF NOT EXISTS stamp_{table}_{event} AFTER {event} ON {table} "
                f"BEGIN {set_stamp}; END"
            )
    return statements


def _list_postgresql_statements(set_stamp: str) -> list[str]:
    function = f"""
        CREATE OR REPLACE FUNCTION set_change_stamp() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN
            IF {_OWN_STAMP} IS NULL THEN
                {set_stamp};
            END IF;
            PERFORM set_config('dualdex.stamp', (random() * 9e18)::bigint::text, true);
            RETURN NULL;
        END $$
    """
    statements = [function]
    # BEFORE, so that every writer locks the stamp ahead of any document, and none can deadlock.
    for table in _WATCHED_TABLES:
        for event in _EVENTS:
            statements.append(
                f"CREATE OR REPLACE TRIGGER stamp_{event} BEFORE {event} ON {table} "
                "FOR EACH STATEMENT EXECUTE FUNCTION set_change_stamp()"
            )
    return statements
