"""Fills the publisher, the numbers and the other new fields from what imports kept in `extra`."""

from typing import Any

from django.db import migrations

from catalog.formats.documents.kept_values import find_kept_values
from catalog.formats.documents.record import DocumentRecord

DOCUMENTS_AT_ONCE = 1000
FILLED = (
    *("publisher", "place", "series", "edition", "isbn", "issn", "report_number", "language"),
    *("shelfmark", "notes", "keywords", "editors", "other_types", "journal_abbreviation"),
    "retracted",
)


def fill_fields(apps: Any, editor: Any) -> None:
    documents = apps.get_model("documents", "Document").objects.order_by("pk")
    columns = ("pk", "title", "type", "journal", "extra", *FILLED)
    last_id = 0
    while rows := list(documents.filter(pk__gt=last_id).values(*columns)[:DOCUMENTS_AT_ONCE]):
        for row in rows:
            last_id = row.pop("pk")
            if not isinstance(row["extra"], dict):
                continue
            found = find_kept_values(DocumentRecord(**row))
            values = {name: found[name] for name in FILLED if name in found}
            if values:
                documents.filter(pk=last_id).update(**values)


class Migration(migrations.Migration):
    dependencies = [("documents", "0009_own_fields")]
    operations = [migrations.RunPython(fill_fields, migrations.RunPython.noop)]
