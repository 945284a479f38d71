"""The page that asks for a change, shows what it will touch, and then makes it."""

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.html import format_html

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.errors import Refusal
from catalog.thesaurus.admin.change_forms import CHANGE_FORMS, ChangeForm
from catalog.thesaurus.changes.apply import apply_plan
from catalog.thesaurus.changes.preview import build_preview
from catalog.thesaurus.models import Term


@open_to(Access.CURATOR)
def change_term(request: HttpRequest, pk: int, deed: str) -> HttpResponse:
    if not request.user.has_perm("thesaurus.change_term"):
        raise PermissionDenied
    term = get_object_or_404(Term, pk=pk)
    form_class = CHANGE_FORMS[deed]
    # A form that asks nothing goes straight to its preview.
    if request.method == "POST" or not form_class.base_fields:
        form = form_class(term, request.POST)
    else:
        form = form_class(term)
    context = {"title": f"{form.verb} “{term}”", "term": term, "form": form, "opts": Term._meta}
    if form.is_valid():
        try:
            if "confirm" in request.POST:
                response = _apply_if_current(request, form)
                if response:
                    return response
            context["preview"] = build_preview(form.plan())
            context["is_stale"] = "confirm" in request.POST
        except Refusal as refusal:
            form.add_error(None, str(refusal))
    template = "admin/thesaurus/term/change_term.html"
    return render(request, template, admin.site.each_context(request) | context)


@transaction.atomic
def _apply_if_current(request: HttpRequest, form: ChangeForm) -> HttpResponse | None:
    """Make the change and redirect. Return None if it differs from the curator's preview."""
    form.term.refresh_from_db()
    plan = form.plan()
    if build_preview(plan).fingerprint != request.POST["confirm"]:
        return None
    if change := apply_plan(plan, get_signed_in_user(request)):
        link = '{}. <a href="{}">See or undo this change</a>.'
        messages.success(request, format_html(link, change, change.get_absolute_url()))
    form.term.refresh_from_db()
    return redirect("admin:thesaurus_term_change", form.term.replaced_by_id or form.term.pk)
