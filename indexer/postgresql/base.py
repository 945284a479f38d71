"""The connection: one writer at a time, and a clear word when the server cannot be used."""

import re
from collections.abc import Callable
from typing import Any

import psycopg
from django.core.management.base import CommandError
from django.db import OperationalError, transaction
from django.db.backends.postgresql import base

from indexer.postgresql import columns

# An advisory lock holds within one database, so libraries on one server do not wait for each other.
WRITERS_LOCK = int.from_bytes(b"Dualdex")
_WRITE = re.compile(r"\s*(INSERT|UPDATE|DELETE)\b", re.IGNORECASE)


class Unusable(OperationalError, CommandError):
    """Also a `CommandError`, so that Django's own commands print it without a traceback."""


class DatabaseWrapper(base.DatabaseWrapper):
    data_types = base.DatabaseWrapper.data_types | columns.TYPES
    SchemaEditorClass = columns.SchemaEditor
    ops_class = columns.Operations

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.execute_wrappers.append(self._write_in_a_transaction)

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        try:
            connection = super().get_new_connection(conn_params)
        except psycopg.Error as error:
            reason = str(error).splitlines()[0].removeprefix("connection failed: ")
            raise Unusable(f"The database of DATABASE_URL cannot be reached: {reason}") from error
        if connection.info.parameter_status("server_encoding") != "UTF8":
            connection.close()
            raise Unusable("The database of DATABASE_URL must be made with the encoding UTF8.")
        connection.adapters.register_dumper(str, columns.TextDumper)
        return connection

    def _start_transaction_under_autocommit(self) -> None:
        """Django's hook for an outermost `atomic`, where SQLite says BEGIN IMMEDIATE.

        What a transaction reads therefore stays true until it ends. Readers never wait.
        """
        with self.wrap_database_errors:
            try:
                self.connection.execute(f"BEGIN; SELECT pg_advisory_xact_lock({WRITERS_LOCK})")
            except BaseException:
                self.close()  # Or a wait that was interrupted would leave the transaction open.
                raise

    def _write_in_a_transaction(self, execute: Callable[..., Any], sql: Any, *rest: Any) -> Any:
        """A lone statement waits for its turn too."""
        if self.in_atomic_block or not _WRITE.match(str(sql)):
            return execute(sql, *rest)
        with transaction.atomic(self.alias):
            return execute(sql, *rest)
