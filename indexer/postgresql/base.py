"""The PostgreSQL connection: one writer at a time, and a clear error if it cannot be used."""

import re
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from typing import Any

import psycopg
from django.core.management.base import CommandError
from django.db import OperationalError, transaction
from django.db.backends.postgresql import base

from indexer.postgresql import columns

# An advisory lock holds within one database, so libraries on one server do not wait for each other.
WRITERS_LOCK = int.from_bytes(b"Dualdex")
# A table is analysed after an insert of this many rows, if they are this share of it.
MANY_ROWS = 100
LARGE_SHARE = 0.1
_WRITE = re.compile(r"\s*(INSERT INTO (?P<table>[^\s(]+)|UPDATE|DELETE)", re.IGNORECASE)


class UnusableDatabase(OperationalError, CommandError):
    """The server cannot be reached, or its database has the wrong encoding.

    It is a `CommandError` too, so that Django's own commands print it without a traceback.
    """


class DatabaseWrapper(base.DatabaseWrapper):
    data_types = base.DatabaseWrapper.data_types | columns.TYPES
    SchemaEditorClass = columns.SchemaEditor
    ops_class = columns.Operations

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.execute_wrappers.append(self._execute)

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        try:
            connection = super().get_new_connection(conn_params)
        except psycopg.Error as error:
            reason = str(error).splitlines()[0].removeprefix("connection failed: ")
            raise UnusableDatabase(
                f"The database of DATABASE_URL cannot be reached: {reason}"
            ) from error
        if connection.info.parameter_status("server_encoding") != "UTF8":
            connection.close()
            raise UnusableDatabase(
                "The database of DATABASE_URL must be made with the encoding UTF8."
            )
        connection.adapters.register_dumper(str, columns.TextDumper)
        return connection

    def _set_autocommit(self, autocommit: bool) -> None:
        """Take the writers' lock as an outermost `atomic` begins, like SQLite's BEGIN IMMEDIATE.

        What a transaction reads therefore stays true until it ends. Readers never wait.
        """
        super()._set_autocommit(autocommit)  # type: ignore[misc]
        if autocommit:
            return
        try:
            with self.wrap_database_errors:
                self.connection.execute(f"SELECT pg_advisory_xact_lock({WRITERS_LOCK})")
        except BaseException:
            self.close()  # Or a wait that was interrupted would leave the transaction open.
            raise

    def copy_rows(self, table: str, columns: str, rows: Sequence[Sequence[Any]]) -> None:
        """Insert rows with COPY. The names of the table and the columns must already be quoted."""
        with transaction.atomic(self.alias, savepoint=False), self.wrap_database_errors:
            with (
                self.cursor() as cursor,
                cursor.copy(f"COPY {table} ({columns}) FROM STDIN") as copy,
            ):
                for row in rows:
                    copy.write_row(row)
            self._analyze_if_grown(table, len(rows))

    def _execute(
        self, execute: Callable[..., Any], sql: Any, values: Any, many: bool, context: Any
    ) -> Any:
        write = _WRITE.match(str(sql))
        if not write:
            return execute(sql, values, many, context)
        # A write outside a transaction needs the writers' lock too.
        block = nullcontext() if self.in_atomic_block else transaction.atomic(self.alias)
        with block:
            result = execute(sql, values, many, context)
            if write["table"]:
                self._analyze_if_grown(write["table"], context["cursor"].rowcount)
            return result

    def _analyze_if_grown(self, table: str, new_rows: int) -> None:
        """Refresh the planner's statistics of a table within the transaction that fills it.

        Autovacuum sees only committed rows. Until then the server would plan for an empty table,
        and a query of an import would take minutes.
        """
        if new_rows < MANY_ROWS:
            return
        with self.wrap_database_errors:
            statement = "SELECT reltuples FROM pg_class WHERE oid = %s::regclass"
            estimated_rows = self.connection.execute(statement, [table]).fetchone()[0]
            if new_rows > estimated_rows * LARGE_SHARE:
                self.connection.execute(f"ANALYZE {table}")
