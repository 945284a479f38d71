"""Leads from a merged document's old id or accession number to the survivor."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from catalog.documents.models import Document, Merge


def find_survivor(documents: QuerySet[Document], old_id: int) -> Document | None:
    return documents.filter(pk__in=Merge.objects.filter(old_id=old_id).values("survivor")).first()


def find_by_any_accession(documents: QuerySet[Document], accession: str) -> Document | None:
    """Return the document that has this number, or else the one that it was merged into."""
    if document := documents.filter(accession=accession).first():
        return document
    merges = Merge.objects.filter(old_accession=accession)
    return documents.filter(pk__in=merges.values("survivor")).first()


def get_by_any_accession(documents: QuerySet[Document], accession: str) -> Document:
    """Return what `find_by_any_accession` does, or raise `Http404`."""
    document = find_by_any_accession(documents, accession)
    return document or get_object_or_404(documents, accession=accession)
