"""The history's admin pages: the list, for all terms or one, and a change with its undo."""

from typing import Any

from django.contrib import admin, messages
from django.contrib.admin.utils import unquote
from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from catalog.accounts.access import get_signed_in_user
from catalog.database import parse_ids
from catalog.errors import Refusal
from catalog.thesaurus.history.descriptions import (
    DifferenceDescriber,
    read_differences,
    read_term_names,
)
from catalog.thesaurus.history.imports import describe_records_left_alone, undo_import
from catalog.thesaurus.history.term_changes import TITLES, read_term_changes
from catalog.thesaurus.history.undo import check_undo, undo
from catalog.thesaurus.models import Change, ChangedTerm, ImportRecord, Term
from catalog.thesaurus.term_references import count_reassignments

MOST_LINES = 200


class TermFilter(admin.SimpleListFilter):
    """Filters by term. It offers only the chosen one, since a vocabulary has too many to list."""

    title = "term"
    parameter_name = "term"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        term_id = self.value()
        if not term_id:
            return []
        return [(term_id, str(_find_term(term_id) or "A deleted term"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Change]) -> QuerySet[Change]:
        touched = ChangedTerm.objects.filter(term__among=parse_ids([self.value() or ""]))
        return queryset.filter(pk__in=touched.values("change"))


class CuratorFilter(admin.SimpleListFilter):
    title = "curator"
    parameter_name = "by"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        named = Change.objects.exclude(actor_name="").order_by("actor_name")
        return [(name, name) for name in named.values_list("actor_name", flat=True).distinct()]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Change]) -> QuerySet[Change]:
        if not self.value():
            return queryset
        return queryset.filter(actor_name=self.value())


@admin.register(Change)
class ChangeAdmin(admin.ModelAdmin[Change]):
    list_display = ["description", "by", "made_at", "state"]
    list_filter = [TermFilter, CuratorFilter]
    date_hierarchy = "made_at"
    empty_value_display = ""
    search_fields = ["description", "terms__name"]
    search_help_text = "By the words of a change, or the label that a term had at the time."
    sortable_by = ()
    show_facets = admin.ShowFacets.NEVER
    actions = None

    def get_queryset(self, request: HttpRequest) -> QuerySet[Change]:
        undone = Exists(Change.objects.filter(undoes=OuterRef("pk")))
        return Change.objects.defer("differences", "handovers").annotate(is_undone=undone)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Change | None = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Change | None = None) -> bool:
        return False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        term = _find_term(request.GET.get("term", ""))
        title = f"History of “{term}”" if term else "History"
        return super().changelist_view(request, {"title": title, "term": term})

    def change_view(self, request: HttpRequest, object_id: str, *_: Any, **__: Any) -> HttpResponse:
        change = self.get_object(request, unquote(object_id))
        if change is None:
            raise Http404
        may_undo = request.user.has_perm("thesaurus.change_term")
        if not self.has_view_permission(request) or (request.method == "POST" and not may_undo):
            raise PermissionDenied
        obstacle = ""
        try:
            if request.method == "POST":
                return _undo(request, change)
            check_undo(change)
        except Refusal as refusal:
            obstacle = str(refusal)
        context = {
            "title": str(change),
            "opts": self.opts,
            "change": change,
            "undone_by": Change.objects.filter(undoes=change).only("description").first(),
            "listings": DifferenceDescriber(read_term_names(change)).listings(
                read_differences(change), MOST_LINES
            ),
            "rewritten": count_reassignments(change.handovers),
            "is_import": _is_import(change),
            "report": _list_report_sections(change),
            "obstacle": obstacle,
            "later": _find_later_changes(change) if obstacle else [],
        }
        template = "admin/thesaurus/change/detail.html"
        return render(request, template, self.admin_site.each_context(request) | context)

    @admin.display(description="By")
    def by(self, change: Change) -> str:
        return change.actor_name or "a command"

    @admin.display(description="State")
    def state(self, change: Any) -> str:
        if change.is_undone:
            return "undone"
        if not change.can_be_undone:
            return "no undo"
        return ""


def _find_term(term_id: str) -> Term | None:
    return Term.objects.filter(pk__among=parse_ids([term_id])).first()


def _is_import(change: Change) -> bool:
    return ImportRecord.objects.filter(change=change).exists()


def _list_report_sections(change: Change) -> list[dict[str, Any]]:
    """Return the first lines of each part of an import's report."""
    if not _is_import(change):
        return []
    term_changes = read_term_changes(change)
    sections = []
    for kind, title in TITLES.items():
        lines = [line for line in term_changes if line.kind == kind]
        if lines:
            shown = lines[:MOST_LINES]
            more = len(lines) - len(shown)
            sections.append({"title": title, "total": len(lines), "lines": shown, "more": more})
    return sections


def _undo(request: HttpRequest, change: Change) -> HttpResponse:
    if _is_import(change):
        undone = undo_import(change, get_signed_in_user(request))
        reversal = undone.change
        warnings = undone.warnings
    else:
        reversal = undo(change, get_signed_in_user(request))
        warnings = describe_records_left_alone(change, reversal)
    messages.success(request, "The change has been undone.")
    for warning in warnings:
        messages.warning(request, warning)
    return redirect(reversal)


def _find_later_changes(change: Change) -> QuerySet[Change]:
    """Return up to ten later changes to the same terms, which may stand in the way of an undo."""
    touching = ChangedTerm.objects.filter(term__in=change.terms.values("term")).values("change")
    later = Change.objects.filter(pk__gt=change.pk, pk__in=touching)
    return later.only("description", "actor_name", "made_at")[:10]
