"""The page on which a curator edits a term's whole cluster."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html_join

from catalog.accounts.access import get_signed_in_user
from catalog.database import parse_ids
from catalog.thesaurus.admin.change_forms import CHANGE_FORMS
from catalog.thesaurus.admin.change_views import change_term
from catalog.thesaurus.admin.term_form import (
    MOST_NARROWER_SHOWN,
    RELATION_FIELDS,
    RelationSide,
    TermForm,
    find_neighbours,
)
from catalog.thesaurus.admin.term_inlines import EntryInline, NoteInline
from catalog.thesaurus.admin.term_list import TermListMixin
from catalog.thesaurus.admin.term_save import TermSaveMixin
from catalog.thesaurus.editing.deletion import delete_with_history, find_obstacles
from catalog.thesaurus.models import Relation, Term, Vocabulary
from catalog.thesaurus.vocabularies import ensure_vocabulary

ONE_WAY_RELATIONS = {
    Relation.Kind.SEE_ALSO: "see also",
    Relation.Kind.GHOST: "ghost post-on",
    Relation.Kind.INDEX_ALSO: "index also",
}
MOST_NAMED = 30


@admin.register(Term)
class TermAdmin(TermSaveMixin, TermListMixin):
    form = TermForm
    inlines = [EntryInline, NoteInline]
    readonly_fields = ["referred_to_by"]

    def get_fieldsets(self, request: HttpRequest, obj: Term | None = None) -> Any:
        relations = ["post_on", "generic_to", "related", "see_also", "ghost", "index_also"]
        if obj:
            if find_neighbours(obj, RELATION_FIELDS["generic_to"]).count() > MOST_NARROWER_SHOWN:
                relations.insert(2, "no_longer_generic_to")
            if find_neighbours(obj, RELATION_FIELDS["held_back"]).exists():
                relations.append("held_back")
            if obj.relations_in.filter(kind__in=ONE_WAY_RELATIONS).exists():
                relations.append("referred_to_by")
        details = ["section", "trade_name", "notation", "short_code", "file_as", "language", "uri"]
        return [
            (None, {"fields": ["label", "qualifier"]}),
            ("Relations", {"fields": relations}),
            ("Section, codes and filing", {"fields": details, "classes": ["collapse"]}),
        ]

    def get_form(
        self, request: HttpRequest, obj: Term | None = None, change: bool = False, **kwargs: Any
    ) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)  # A new class each time.
        form.home = obj.vocabulary if obj else _choose_vocabulary(request)
        form.refusal = getattr(request, "refusal", "")
        return form

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        # Sections are edited with their vocabulary, so they need no links of their own here.
        if db_field.name == "section":
            return db_field.formfield()
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if _choose_vocabulary(request):
            return super().add_view(request, *args, **kwargs)
        context = {"title": "Add a term", "vocabularies": Vocabulary.objects.all()}
        template = "admin/thesaurus/term/choose_vocabulary.html"
        return render(request, template, self.admin_site.each_context(request) | context)

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(change_term)
        urls = []
        for action in CHANGE_FORMS:
            name = f"thesaurus_term_{action}"
            urls.append(path(f"<int:pk>/{action}/", view, {"deed": action}, name=name))
        return urls + super().get_urls()

    def history_view(
        self, request: HttpRequest, object_id: str, *_: Any, **__: Any
    ) -> HttpResponse:
        history = reverse("admin:thesaurus_change_changelist", query={"term": object_id})
        return redirect(history)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        terms = list(objs)
        term_ids = [term.pk for term in terms]
        narrower = Relation.objects.filter(target__among=term_ids, kind__in=Relation.POSTING_KINDS)
        counts = {"terms, with their entry terms, notes and relations": len(terms)}
        if staying := narrower.exclude(source__among=term_ids).values("source").distinct().count():
            counts["narrower terms that stay, but lose a broader term"] = staying
        return [str(term) for term in terms[:MOST_NAMED]], counts, set(), find_obstacles(term_ids)

    def delete_model(self, request: HttpRequest, obj: Term) -> None:
        delete_with_history([obj], get_signed_in_user(request))

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Term]) -> None:
        delete_with_history(list(queryset), get_signed_in_user(request))

    @admin.display(description="Referred to by")
    def referred_to_by(self, term: Term) -> str:
        links = []
        for kind, caption in ONE_WAY_RELATIONS.items():
            for other in find_neighbours(term, RelationSide(kind, inward=True))[:MOST_NAMED]:
                links.append((other.get_absolute_url(), other, caption))
        return format_html_join("; ", '<a href="{}">{}</a> ({})', links)


def _choose_vocabulary(request: HttpRequest) -> Vocabulary | None:
    """Return a new term's vocabulary: the one asked for, or the only one, or else None."""
    vocabulary_id = request.POST.get("vocabulary") or request.GET.get("vocabulary", "")
    if vocabulary := Vocabulary.objects.filter(pk__among=parse_ids([vocabulary_id])).first():
        return vocabulary
    vocabularies = list(Vocabulary.objects.all()[:2])
    if not vocabularies:
        return ensure_vocabulary()
    if len(vocabularies) == 1:
        return vocabularies[0]
    return None
