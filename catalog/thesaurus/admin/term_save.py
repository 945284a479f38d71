"""Saves a term's admin page, records the change, and notices another curator's edits."""

from typing import Any

from django.contrib import admin, messages
from django.contrib.admin.utils import unquote
from django.db import transaction
from django.http import HttpRequest, HttpResponse

from catalog.accounts.access import get_signed_in_user
from catalog.errors import Refusal
from catalog.thesaurus.admin.concurrent_edits import FormSnapshot, merge_form_data
from catalog.thesaurus.editing.derived import after_vocabulary_change
from catalog.thesaurus.editing.terms import ClusterChange, save_term
from catalog.thesaurus.history import record_change
from catalog.thesaurus.history.descriptions import (
    DifferenceDescriber,
    read_differences,
    read_term_names,
)
from catalog.thesaurus.models import Change, Term
from catalog.thesaurus.queries.lookup import Outcome, look_up_many

MOST_CHANGES_SHOWN = 5
MOST_LINES = 12
CONCURRENT_EDIT_MESSAGE = (
    "This term has changed since you opened it, so nothing has been saved yet. "
    "The form now holds those changes together with yours; where both altered one field, "
    "it holds what you typed. Check it, and save again."
)


class TermSaveMixin(admin.ModelAdmin[Term]):
    def changeform_view(
        self,
        request: Any,
        object_id: str | None = None,
        form_url: str = "",
        extra_context: dict[str, Any] | None = None,
    ) -> HttpResponse:
        context = dict(extra_context or {})
        with transaction.atomic():
            term = self.get_object(request, unquote(object_id)) if object_id else None
            if term:
                context |= self._check_concurrent_edits(request, term)
            try:
                return super().changeform_view(request, object_id, form_url, context)
            except Refusal as refusal:
                # The write has been rolled back. Show the form again as typed, with the reason.
                request.refusal = str(refusal)
                return super().changeform_view(request, object_id, form_url, context)

    def _check_concurrent_edits(self, request: Any, term: Term) -> dict[str, Any]:
        """Return the page's context. If the term has changed, merge that into the request."""
        form = self.get_form(request, term, change=True)(instance=term)
        formsets = []
        for formset_class, inline in self.get_formsets_with_inlines(request, term):
            formsets.append(formset_class(instance=term, queryset=inline.get_queryset(request)))
        current = FormSnapshot.from_form(form, formsets)
        opened = FormSnapshot.from_post(request.POST)
        if opened is None or not opened.differs_from(current):
            return {"opened_with": current.signed}
        request.POST = merge_form_data(request.POST, opened, current)
        request.refusal = CONCURRENT_EDIT_MESSAGE
        changes = Change.objects.filter(pk__gt=opened.last_change, terms__term=term)
        meanwhile = []
        for change in changes[:MOST_CHANGES_SHOWN]:
            listings = DifferenceDescriber(read_term_names(change)).listings(
                read_differences(change), MOST_LINES
            )
            meanwhile.append((change, listings))
        return {"opened_with": current.signed, "is_overtaken": True, "meanwhile": meanwhile}

    def save_model(self, request: HttpRequest, obj: Term, form: Any, change: bool) -> None:
        """Do nothing: the term is saved with its cluster, in `save_related`."""

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        term = form.instance
        entries, notes = formsets
        edit = ClusterChange(*form.relation_changes(), *entries.changes(), *notes.changes())
        if change:
            description = f"Edited “{term}”"
            term_ids = [term.pk]
        else:
            description = f"Added “{term}”"
            term_ids = []
        for entry in edit.add_entries:
            term_ids += entry.others
        with record_change(get_signed_in_user(request), description, term_ids):
            save_term(term, edit)
        after_vocabulary_change([term.vocabulary_id], relabelled=[term.pk])
        labels = [entry.label for entry in edit.add_entries if not entry.others]
        for result in look_up_many([term.label, *labels], term.vocabulary).values():
            if result.outcome is Outcome.AMBIGUOUS:
                meanings = " or ".join(map(str, result.terms))
                warning = f"“{result.typed}” is ambiguous: indexers will choose {meanings}."
                messages.warning(request, warning)

    def construct_change_message(
        self, request: HttpRequest, form: Any, formsets: Any, add: bool = False
    ) -> Any:
        """Describe the edit for the admin's recent actions only: the history has the details."""
        return super().construct_change_message(request, form, None, add)
