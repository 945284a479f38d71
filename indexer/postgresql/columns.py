"""Columns that hold and order what SQLite's do, so that a library can move between the two."""

import json
from typing import Any

from django.db.backends.postgresql import operations, schema
from psycopg.types.string import StrDumperUnknown

BY_CODE_POINT = "C"


def _json_type(field: dict[str, Any]) -> str:
    """jsonb puts keys in an order of its own. Only the task queue looks inside its JSON in SQL."""
    is_queue = "model" in field and field["model"]._meta.app_label == "django_tasks_database"
    return "jsonb" if is_queue else "text"


TYPES: dict[str, Any] = {
    # Forms and importers check lengths and ranges; SQLite never does.
    **dict.fromkeys(("CharField", "SlugField"), "varchar"),
    **dict.fromkeys(("IntegerField", "PositiveIntegerField"), "bigint"),
    **dict.fromkeys(("SmallIntegerField", "PositiveSmallIntegerField"), "bigint"),
    "JSONField": _json_type,
}


class SchemaEditor(schema.DatabaseSchemaEditor):
    """Text is compared and ordered as in SQLite, whatever the locale of the server."""

    def _iter_column_sql(
        self, kind: str, values: Any, model: Any, field: Any, column: dict[str, Any], *rest: Any
    ) -> Any:
        column = column | {"collation": _collation(kind)}
        return super()._iter_column_sql(kind, values, model, field, column, *rest)  # type: ignore[misc]

    def _alter_column_type_sql(self, model: Any, old: Any, new: Any, kind: str, *rest: Any) -> Any:
        return super()._alter_column_type_sql(model, old, new, kind, None, _collation(kind))  # type: ignore[misc]

    def _create_index_sql(self, model: Any, *, fields: Any = None, **options: Any) -> Any:
        """A B-tree refuses a value of some 2,700 bytes. A hash takes any, but finds only equals."""
        if [field.get_internal_type() for field in fields or ()] == ["TextField"]:
            options.setdefault("using", " USING hash")
        return super()._create_index_sql(model, fields=fields, **options)  # type: ignore[misc]

    def _create_like_index_sql(self, model: Any, field: Any) -> None:
        """In this collation the ordinary index serves LIKE as well."""


class Operations(operations.DatabaseOperations):
    def adapt_json_value(self, value: Any, encoder: Any) -> str:
        return json.dumps(value, cls=encoder)


class TextDumper(StrDumperUnknown):
    """PostgreSQL's text cannot hold NUL. A search for one finds nothing, and does not fail."""

    def dump(self, text: str) -> Any:
        return super().dump(text.replace("\x00", "\ufffd"))


def _collation(kind: str) -> str | None:
    return BY_CODE_POINT if kind.startswith(("varchar", "text")) else None
