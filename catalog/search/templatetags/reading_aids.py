"""Template tags for citations, for Zotero, and for links from a record to searches."""

from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import mark_safe

from catalog.documents.exporting import export_records
from catalog.documents.models import Document
from catalog.formats.documents import citation_styles, page_metadata
from catalog.formats.documents.field_table import COLUMN_FIELDS
from catalog.formats.documents.record import DocumentRecord
from catalog.search.query.syntax import Clause, format_query

register = template.Library()


@register.filter
def author_url(name: str) -> str:
    return reverse("search:results", query={"q": format_query(Clause("author", name))})


@register.filter
def journal_url(title: str) -> str:
    return reverse("search:results", query={"journal": title})


@register.simple_tag
def citations(document: Document) -> list[tuple[str, str]]:
    written = citation_styles.write_citations(_make_record(document))
    return [(style, mark_safe(html)) for style, html in written.items()]


@register.simple_tag
def coins(document: Document) -> str:
    title = page_metadata.write_coins(_make_record(document))
    return format_html('<span class="Z3988" title="{}"></span>', title)


@register.simple_tag(takes_context=True)
def meta_tags(context: template.Context, document: Document) -> page_metadata.Pairs:
    pdf_url = ""
    if document.attachment_name.lower().endswith(".pdf"):
        path = reverse("documents:attachment", args=[document.pk])
        pdf_url = context["request"].build_absolute_uri(path)
    tags = []
    for record in export_records(Document.objects.filter(pk=document.pk), with_circulation=False):
        tags += page_metadata.list_meta_tags(record, pdf_url)
    return tags


def _make_record(document: Document) -> DocumentRecord:
    """Return the authors and the columns that are loaded, so that a list needs no more queries."""
    deferred = document.get_deferred_fields()
    columns: dict[str, Any] = {}
    for field in COLUMN_FIELDS:
        if field.name not in deferred:
            columns[field.name] = getattr(document, field.name)
    return DocumentRecord(**columns, authors=list(document.author_names))
