"""The admin pages for vocabularies, with their sections and roles."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html

from catalog import words
from catalog.thesaurus.admin import vocabulary_tools as tools
from catalog.thesaurus.codes.notation import apply_notation
from catalog.thesaurus.editing.derived import refile_section, refile_vocabulary
from catalog.thesaurus.languages.forms import LanguageCheck
from catalog.thesaurus.models import Role, Section, Vocabulary
from catalog.thesaurus.queries.usage import describe_role_uses, describe_vocabulary_uses


class RoleFormSet(forms.BaseInlineFormSet[Role, Vocabulary, forms.ModelForm[Role]]):
    def clean(self) -> None:
        super().clean()
        codes = set()
        for form in self.forms:
            is_deleted = form in self.deleted_forms
            if form.instance.pk and (is_deleted or "code" in form.changed_data):
                stored = Role.objects.get(pk=form.instance.pk)
                if uses := describe_role_uses(stored):
                    raise forms.ValidationError(
                        f"Role {stored.code} is in use by {' and '.join(uses)}, so it cannot be "
                        "deleted or given another code. Its meaning can be changed."
                    )
            if is_deleted:
                continue
            if code := form.cleaned_data.get("code"):
                if words.match_key(code) in codes:
                    raise forms.ValidationError(f"Two roles have the code {code}.")
                codes.add(words.match_key(code))


class VocabularyForm(LanguageCheck, forms.ModelForm[Vocabulary]):
    pass


class RoleInline(admin.TabularInline[Role, Vocabulary]):
    model = Role
    formset = RoleFormSet
    extra = 0


class SectionInline(admin.TabularInline[Section, Vocabulary]):
    model = Section
    extra = 0


@admin.register(Vocabulary)
class VocabularyAdmin(admin.ModelAdmin[Vocabulary]):
    list_display = ["name", "slug", "language", "term_count"]
    fields = [
        "name",
        "slug",
        "description",
        "language",
        "hierarchical_notation",
        "decimal_notation",
        "uri",
    ]
    form = VocabularyForm
    prepopulated_fields = {"slug": ["name"]}
    inlines = [SectionInline, RoleInline]
    actions = None

    def get_queryset(self, request: HttpRequest) -> QuerySet[Vocabulary]:
        return super().get_queryset(request).annotate(size=Count("terms")).order_by("slug")

    def get_urls(self) -> list[URLPattern]:
        admin_view = self.admin_site.admin_view
        return [
            path(
                "<int:pk>/renumber/",
                admin_view(tools.renumber),
                name="thesaurus_vocabulary_renumber",
            ),
            path(
                "<int:pk>/free-codes/",
                admin_view(tools.free_codes),
                name="thesaurus_vocabulary_free_codes",
            ),
            *super().get_urls(),
        ]

    def render_change_form(
        self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any
    ) -> HttpResponse:
        context["presets"] = tools.PRESETS
        return super().render_change_form(request, context, *args, **kwargs)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        sections, _ = formsets
        for section, changed in sections.changed_objects:
            if "filing_rule" in changed:
                refile_section(section)
        if change and "language" in form.changed_data:
            refile_vocabulary(form.instance)
        if "hierarchical_notation" in form.changed_data:
            tools.show_warnings(request, apply_notation(form.instance))
        # A preset's button is a "Save and continue editing" that carries the preset's key.
        if preset := tools.PRESETS.get(request.POST.get("_continue", "")):
            tools.apply_preset(request, form.instance, preset)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Return counts, where the admin would list every term and relation."""
        [vocabulary] = objs
        counts = {"vocabularies": 1, "terms": vocabulary.terms.count()}
        return [str(vocabulary)], counts, set(), describe_vocabulary_uses(vocabulary)

    @admin.display(description="Terms", ordering="size")
    def term_count(self, vocabulary: Any) -> str:
        terms = reverse("admin:thesaurus_term_changelist")
        link = '<a href="{}?vocabulary__id__exact={}">{}</a>'
        return format_html(link, terms, vocabulary.pk, f"{vocabulary.size:,}")
