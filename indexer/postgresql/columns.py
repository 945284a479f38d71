"""Columns that hold and order what SQLite's do, so that a library can move between the two."""

import json
from typing import Any

from django.db.backends.postgresql import operations, schema
from psycopg.types.string import StrDumperUnknown

BY_CODE_POINT = "C"


def _choose_json_type(field: dict[str, Any]) -> str:
    """Return the column type for JSON: text, because jsonb would reorder the keys.

    Only the task queue needs jsonb, as it looks inside its JSON in SQL.
    """
    is_queue = "model" in field and field["model"]._meta.app_label == "django_tasks_database"
    return "jsonb" if is_queue else "text"


TYPES: dict[str, Any] = {
    # Forms and importers check lengths and ranges; SQLite never does.
    "CharField": "varchar",
    "SlugField": "varchar",
    "IntegerField": "bigint",
    "PositiveIntegerField": "bigint",
    "SmallIntegerField": "bigint",
    "PositiveSmallIntegerField": "bigint",
    "JSONField": _choose_json_type,
}


class SchemaEditor(schema.DatabaseSchemaEditor):
    """Creates text columns that compare and order as in SQLite, whatever the server's locale."""

    def _iter_column_sql(
        self, kind: str, values: Any, model: Any, field: Any, column: dict[str, Any], *rest: Any
    ) -> Any:
        column = column | {"collation": _choose_collation(kind)}
        return super()._iter_column_sql(kind, values, model, field, column, *rest)  # type: ignore[misc]

    def _alter_column_type_sql(self, model: Any, old: Any, new: Any, kind: str, *rest: Any) -> Any:
        return super()._alter_column_type_sql(model, old, new, kind, None, _choose_collation(kind))  # type: ignore[misc]

    def _create_index_sql(self, model: Any, *, fields: Any = None, **options: Any) -> Any:
        """Index a lone text field with a hash.

        A B-tree refuses a value of some 2,700 bytes. A hash takes any, but finds only equals.
        """
        field_types = [field.get_internal_type() for field in fields or ()]
        if field_types == ["TextField"]:
            options.setdefault("using", " USING hash")
        return super()._create_index_sql(model, fields=fields, **options)  # type: ignore[misc]

    def _create_like_index_sql(self, model: Any, field: Any) -> None:
        """Make no index for LIKE: in this collation the ordinary one serves."""


class Operations(operations.DatabaseOperations):
    def adapt_json_value(self, value: Any, encoder: Any) -> str:
        return json.dumps(value, cls=encoder)


class TextDumper(StrDumperUnknown):
    """Replaces NUL, which PostgreSQL's text cannot hold, so that a search for one does not fail."""

    def dump(self, text: str) -> Any:
        return super().dump(text.replace("\x00", "\ufffd"))


def _choose_collation(kind: str) -> str | None:
    if kind.startswith(("varchar", "text")):
        return BY_CODE_POINT
    return None
