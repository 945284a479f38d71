"""A record's own page, and its attached file."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from urllib.parse import quote

from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from catalog import words
from catalog.accounts.access import Access, open_to
from catalog.documents.compounds.display import build_compound_displays
from catalog.documents.duplicates.queries import find_survivor
from catalog.documents.files.views import serve_file
from catalog.documents.models import Assignment, Document
from catalog.documents.own_fields.queries import OwnFieldAccess, is_staff
from catalog.documents.own_fields.values import is_address
from catalog.documents.visibility import openable_documents
from catalog.formats.documents.field_table import DOCUMENT_FIELDS, DocumentField
from catalog.formats.documents.fields import write_as_text
from catalog.formats.documents.kept_values import KEPT_FIELDS
from catalog.formats.documents.references import TypeFamily, find_type_family
from catalog.thesaurus.models import Role, Term
from catalog.thesaurus.queries.hierarchy import find_broader_terms


class ShownValue(NamedTuple):
    text: str
    url: str  # Empty if the value links nowhere.


@dataclass
class LinkGroup:
    """The terms of one link: those assigned, and the broader ones that they post on."""

    assigned: list[tuple[Assignment, str]] = field(default_factory=list)  # With the role's meaning.
    reasons: dict[Term, list[Term]] = field(default_factory=dict)

    @property
    def posted(self) -> list[tuple[Term, list[Term]]]:
        """Return each generic posting, with the assigned terms that caused it."""
        return sorted(self.reasons.items(), key=lambda reason: bytes(reason[0].filing_key))


@open_to(Access.VISITOR)
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    if survivor := find_survivor(openable_documents(request.user), pk):
        return redirect(survivor)
    document = get_object_or_404(openable_documents(request.user), pk=pk)
    access = OwnFieldAccess(is_staff(request.user))
    context = {
        "document": document,
        "compounds": build_compound_displays(document),
        "links": _group_by_link(document),
        "listed_fields": _list_fields(document) + _list_own_fields(document, access),
        "extra": _list_extra(document, access),
        "is_in_book": find_type_family(document.type) is TypeFamily.CHAPTER,
    }
    return render(request, "documents/detail.html", context)


@open_to(Access.VISITOR)
def attachment(request: HttpRequest, pk: int) -> FileResponse:
    document = get_object_or_404(openable_documents(request.user), pk=pk)
    return serve_file(document.attachment, document.attachment_name)


def _list_fields(document: Document) -> list[tuple[str, list[ShownValue]]]:
    """Return the label and the values of each filled field that the template does not name."""
    listed = []
    for row in DOCUMENT_FIELDS:
        if not row.is_listed:
            continue
        values = row.list_values(getattr(document, row.name))
        if values:
            shown_values = [_show_value(row, value) for value in values]
            listed.append((row.page_label or row.label, shown_values))
    return listed


def _list_own_fields(
    document: Document, access: OwnFieldAccess
) -> list[tuple[str, list[ShownValue]]]:
    listed = []
    for slug, value in access.filter_values(document.fields).items():
        definition = access.fields.get(slug)
        label = str(definition or slug)
        if definition is None or definition.staff_only:
            label += " (staff only)"
        text = write_as_text(value)
        url = text if is_address(text) else ""
        listed.append((label, [ShownValue(text, url)]))
    return listed


def _list_extra(document: Document, access: OwnFieldAccess) -> list[tuple[str, Any]]:
    """Return what an import kept, without the values that the page shows in their own fields."""
    filled = filter(None, (getattr(document, name) for name in KEPT_FIELDS))
    shown = list(map(write_as_text, filled))
    extra = []
    for name, value in access.filter_extra(document.extra).items():
        if value not in shown and str(value).replace("\n", "; ") not in shown:
            extra.append((name, value))
    return extra


def _show_value(row: DocumentField, value: Any) -> ShownValue:
    text = "yes" if value is True else str(value)
    url = row.link.format(quote(text))
    if row.link == "{}":
        url = text  # The value is the whole address, and is quoted already.
    if not url.lower().startswith(("http://", "https://")):
        url = ""  # Never a link that runs a script.
    return ShownValue(text, url)


def _group_by_link(document: Document) -> list[tuple[str, LinkGroup]]:
    assignments = list(document.assignments.select_related("term"))
    broader_terms = find_broader_terms(assignment.term_id for assignment in assignments)
    meanings = {(role.vocabulary_id, role.code): role.meaning for role in Role.objects.all()}
    groups: defaultdict[str, LinkGroup] = defaultdict(LinkGroup)
    for assignment in assignments:
        term = assignment.term
        group = groups[assignment.link]
        meaning = meanings.get((term.vocabulary_id, assignment.role), "")
        group.assigned.append((assignment, meaning))
        for broader in broader_terms[term.pk]:
            causes = group.reasons.setdefault(broader, [])
            if term not in causes:
                causes.append(term)
    return [(link, groups[link]) for link in sorted(groups, key=words.filing_key)]
