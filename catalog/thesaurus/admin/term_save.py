"""Saving the term's page: recorded, and never over another curator's work unawares."""

from typing import Any

from django.contrib import admin, messages
from django.contrib.admin.utils import unquote
from django.db import transaction
from django.http import HttpRequest, HttpResponse

from catalog.accounts.access import signed_in
from catalog.errors import Refusal
from catalog.thesaurus.admin.concurrent_edits import FormSnapshot, merge_form_data
from catalog.thesaurus.editing import ClusterChange, save_term
from catalog.thesaurus.history import recording
from catalog.thesaurus.history.wording import Wording, differences_in, names_in
from catalog.thesaurus.lookup import Outcome, look_up_many
from catalog.thesaurus.models import Change, Term
from catalog.thesaurus.settling import settle

MAX_CHANGES_SHOWN = 5
MAX_LINES = 12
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
            if object_id and (term := self.get_object(request, unquote(object_id))):
                context |= self._compare_with_page(request, term)
            try:
                return super().changeform_view(request, object_id, form_url, context)
            except Refusal as refusal:
                # The write has been rolled back. Show the form again as typed, with the reason.
                request.refusal = str(refusal)
                return super().changeform_view(request, object_id, form_url, context)

    def _compare_with_page(self, request: Any, term: Term) -> dict[str, Any]:
        form = self.get_form(request, term, change=True)(instance=term)
        formsets = (
            rows(instance=term, queryset=inline.get_queryset(request))
            for rows, inline in self.get_formsets_with_inlines(request, term)
        )
        now, opened = FormSnapshot.from_form(form, formsets), FormSnapshot.from_post(request.POST)
        if opened is None or not opened.differs_from(now):
            return {"opened_with": now.signed}
        request.POST = merge_form_data(request.POST, opened, now)
        request.refusal = CONCURRENT_EDIT_MESSAGE
        since = Change.objects.filter(pk__gt=opened.last_change, terms__term=term)
        meanwhile = [
            (change, Wording(names_in(change)).listings(differences_in(change), MAX_LINES))
            for change in since[:MAX_CHANGES_SHOWN]
        ]
        return {"opened_with": now.signed, "is_overtaken": True, "meanwhile": meanwhile}

    def save_model(self, request: HttpRequest, obj: Term, form: Any, change: bool) -> None:
        """The term is saved with its cluster, in `save_related`."""

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        term, (entries, notes) = form.instance, formsets
        edit = ClusterChange(*form.relation_changes(), *entries.changes(), *notes.changes())
        others = [key for entry in edit.add_entries for key in entry.others]
        description = f"{'Edited' if change else 'Added'} “{term}”"
        with recording(signed_in(request), description, [term.pk, *others] if change else others):
            save_term(term, edit)
        settle([term.vocabulary_id], relabelled=[term.pk])
        labels = [entry.label for entry in edit.add_entries if not entry.others]
        for reading in look_up_many([term.label, *labels], term.vocabulary).values():
            if reading.outcome is Outcome.AMBIGUOUS:
                meanings = " or ".join(map(str, reading.terms))
                warning = f"“{reading.typed}” is ambiguous: indexers will choose {meanings}."
                messages.warning(request, warning)

    def construct_change_message(
        self, request: HttpRequest, form: Any, formsets: Any, add: bool = False
    ) -> Any:
        """For the admin's list of recent actions only: the history has the details."""
        return super().construct_change_message(request, form, None, add)
