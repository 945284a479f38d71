"""The inlines of a term's admin page: its entry terms and its notes."""

from functools import cached_property
from typing import Any, cast

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from catalog.thesaurus.admin.picker import TermsField
from catalog.thesaurus.editing.terms import EntryTermData, NoteText
from catalog.thesaurus.languages.forms import LanguageCheck
from catalog.thesaurus.models import EntryTerm, Note, Term
from catalog.thesaurus.queries.clusters import find_other_terms


class InlineRowForm(forms.ModelForm[Any]):
    """A row of a tabular inline, with its fields labelled for screen readers."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            field.widget.attrs["aria-label"] = field.label


class EntryForm(LanguageCheck, InlineRowForm):
    others = TermsField("Other terms it leads to")

    class Meta:
        model = EntryTerm
        fields = ["label", "kind", "language"]
        labels = {"label": "Entry term"}

    def as_stored(self) -> EntryTermData:
        """Return the entry as it was before the edit."""
        others = tuple(term.pk for term in self.fields["others"].initial)
        return EntryTermData(
            self.initial["label"], self.initial["kind"], self.initial["language"], others
        )

    def as_typed(self) -> EntryTermData:
        """Return the entry as the curator left it."""
        typed = self.cleaned_data
        others = tuple(term.pk for term in typed["others"])
        return EntryTermData(typed["label"], typed["kind"], typed["language"], others)


class EntryFormSet(forms.BaseInlineFormSet[EntryTerm, Term, EntryForm]):
    @cached_property
    def others(self) -> dict[int, tuple[Term, ...]]:
        """The other terms that each entry term leads to, by its id."""
        return find_other_terms(list(self.get_queryset()))

    def add_fields(self, form: EntryForm, index: int | None) -> None:
        super().add_fields(form, index)
        chosen = self.others.get(form.instance.pk, ())
        cast(TermsField, form.fields["others"]).offer(self.instance.vocabulary, chosen)

    def changes(self) -> tuple[list[EntryTermData], list[EntryTermData]]:
        """Return the entries to add, and those to remove. An altered row is one of each."""
        added = []
        removed = []
        for form in self.forms:
            if not form.has_changed():
                continue
            is_deleted = form in self.deleted_forms
            if form.instance.pk:
                stored = form.as_stored()
                # A synonym keeps its other meanings; a compound reference goes whole.
                if is_deleted and stored.kind != EntryTerm.Kind.PART:
                    stored = stored._replace(others=())
                removed.append(stored)
            if not is_deleted:
                added.append(form.as_typed())
        return added, removed


class NoteForm(LanguageCheck, InlineRowForm):
    class Meta:
        model = Note
        fields = ["text", "kind", "language"]
        widgets = {"text": forms.Textarea({"rows": 2})}


class NoteFormSet(forms.BaseInlineFormSet[Note, Term, NoteForm]):
    def changes(self) -> tuple[list[NoteText], list[int]]:
        """Return the notes to write, and the ids of those to remove."""
        written = []
        for form in self.forms:
            if form.has_changed() and form not in self.deleted_forms:
                note = form.instance
                written.append(NoteText(note.text, note.kind, note.language, note.pk))
        removed_ids = [form.instance.pk for form in self.deleted_forms if form.instance.pk]
        return written, removed_ids


class EntryInline(admin.TabularInline[EntryTerm, Term]):
    model = EntryTerm
    form = EntryForm
    formset = cast(Any, EntryFormSet)
    fields = ["label", "kind", "others", "language"]
    extra = 1
    verbose_name_plural = "Entry terms: synonyms, hidden entries, compound references, translations"

    def get_queryset(self, request: HttpRequest) -> QuerySet[EntryTerm]:
        return super().get_queryset(request).select_related("term")


class NoteInline(admin.TabularInline[Note, Term]):
    model = Note
    form = NoteForm
    formset = cast(Any, NoteFormSet)
    extra = 1
