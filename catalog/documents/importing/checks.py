"""Whether a record fits the catalogue. Nothing is ever cut short to make it fit."""

from django.db.models import Field

from catalog.accounts.groups import check_username
from catalog.documents.indexing import clean_link
from catalog.documents.models import Author, Document
from catalog.errors import BadFile
from catalog.formats.documents.record import DocumentRecord
from catalog.thesaurus.models import MAX_LABEL_LENGTH, MAX_ROLE_LENGTH

# The record's fields that are columns of the document too.
STORED_FIELDS: list[Field] = [
    field for field in Document._meta.fields if hasattr(DocumentRecord, field.name)
]


def check(record: DocumentRecord) -> None:
    for field in STORED_FIELDS:
        if field.max_length:
            _fit(f"The {field.verbose_name}", getattr(record, field.name), field.max_length)
    for name in record.authors:
        _fit("The author", name, Author._meta.get_field("name").max_length)
    for term in record.terms:
        _fit("The term", term.term, MAX_LABEL_LENGTH)
        _fit("The role", term.role, MAX_ROLE_LENGTH)
        clean_link(term.link)
    for username in record.circulation:
        check_username(username)


def _fit(what: str, value: str, limit: int | None) -> None:
    if limit and len(value) > limit:
        raise BadFile(f"{what} “{value[:30]}…” has {len(value):,} characters; {limit} is the most.")
