"""Defines and removes the library's own fields. No document loses a value by either."""

from django.db import transaction

from catalog.documents.models import Document
from catalog.documents.own_fields.models import OwnField
from catalog.documents.signals import records_changed
from catalog.formats.documents.field_table import FIELDS_BY_NAME

# What no own field may be called. Search adds the names of its query fields.
RESERVED_SLUGS = {*FIELDS_BY_NAME, "extra", "http", "https", "and", "or", "not"}


@transaction.atomic
def save_field(field: OwnField) -> None:
    field.save()
    _announce_change(field.slug)


@transaction.atomic
def delete_field(field: OwnField) -> None:
    """Remove the definition. Its values stay, for staff only, until it is defined again."""
    field.delete()
    _announce_change(field.slug)


def _announce_change(slug: str) -> None:
    """Have the documents with a value posted again, since who may find them may have changed."""
    rows = Document.objects.order_by().values_list("pk", "fields")
    document_ids = [pk for pk, values in rows.iterator() if slug in values]
    if document_ids:
        records_changed.send(Document, document_ids=document_ids)
