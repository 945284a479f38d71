"""Vocabularies, with their sections and roles."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Count, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html

from catalog import words
from catalog.thesaurus.models import Role, Section, Vocabulary
from catalog.thesaurus.usage import uses_of_role, uses_of_vocabulary


class RoleRows(forms.BaseInlineFormSet[Role, Vocabulary, forms.ModelForm[Role]]):
    def clean(self) -> None:
        super().clean()
        codes = set()
        for form in self.forms:
            is_deleted = form in self.deleted_forms
            if form.instance.pk and (is_deleted or "code" in form.changed_data):
                stored = Role.objects.get(pk=form.instance.pk)
                if uses := uses_of_role(stored):
                    raise forms.ValidationError(
                        f"Role {stored.code} is in use by {' and '.join(uses)}, so it cannot be "
                        "deleted or given another code. Its meaning can be changed."
                    )
            if not is_deleted and (code := form.cleaned_data.get("code")):
                if words.match_key(code) in codes:
                    raise forms.ValidationError(f"Two roles have the code {code}.")
                codes.add(words.match_key(code))


class RoleInline(admin.TabularInline[Role, Vocabulary]):
    model = Role
    formset = RoleRows
    extra = 0


class SectionInline(admin.TabularInline[Section, Vocabulary]):
    model = Section
    extra = 0


@admin.register(Vocabulary)
class VocabularyAdmin(admin.ModelAdmin[Vocabulary]):
    list_display = ["name", "slug", "language", "term_count"]
    fields = ["name", "slug", "description", "language", "uri"]
    prepopulated_fields = {"slug": ["name"]}
    inlines = [SectionInline, RoleInline]
    actions = None

    def get_queryset(self, request: HttpRequest) -> QuerySet[Vocabulary]:
        return super().get_queryset(request).annotate(size=Count("terms")).order_by("slug")

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Counts, where the admin would list every term and relation."""
        [vocabulary] = objs
        counts = {"vocabularies": 1, "terms": vocabulary.terms.count()}
        return [str(vocabulary)], counts, set(), uses_of_vocabulary(vocabulary)

    @admin.display(description="Terms", ordering="size")
    def term_count(self, vocabulary: Any) -> str:
        terms = reverse("admin:thesaurus_term_changelist")
        link = '<a href="{}?vocabulary__id__exact={}">{}</a>'
        return format_html(link, terms, vocabulary.pk, f"{vocabulary.size:,}")
