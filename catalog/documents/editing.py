"""Saving what the indexing form holds."""

from collections.abc import Iterable, Sequence

from django.db import transaction

from catalog.accounts.models import User
from catalog.documents.accessions import next_accessions
from catalog.documents.indexing import Line, set_authors, set_indexing
from catalog.documents.models import Document


@transaction.atomic
def save_document(
    document: Document, authors: Sequence[str], circulation: Iterable[User], lines: Iterable[Line]
) -> Document:
    document.accession = document.accession or next(next_accessions())
    document.save()
    document.circulation.set(circulation)
    set_authors({document.pk: authors})
    set_indexing({document.pk: lines})
    return document
