"""The set-up page, and the notice that replaces the sign-in page until set-up is done."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.forms import UserCreationForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from catalog.accounts.access import Access, open_to
from catalog.accounts.models import User
from catalog.accounts.sign_in import BACKEND
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.thesaurus.models import Term
from indexer.sample.load import load_sample
from indexer.server import first_run


class SetUpForm(UserCreationForm):
    contents = forms.ChoiceField(
        label="Start with",
        choices=[("sample", "The sample library"), ("empty", "An empty library")],
        initial="sample",
        widget=forms.RadioSelect,
        help_text="The sample has a thesaurus, some invented reports, 30 real citations of "
        "crystal structures and two alert profiles. "
        "You can remove it later in one step.",
    )

    class Meta:
        model = User
        fields = ["username", "email"]
        labels = {"email": "Email address (optional)"}
        help_texts = {"username": ""}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password2"].help_text = ""
        if Term.objects.exists() or Document.objects.exists():
            del self.fields["contents"]  # It was filled from the command line.


@open_to(Access.ANYONE)
@never_cache
@sensitive_post_parameters()
def set_up(request: HttpRequest, token: str) -> HttpResponse:
    if not first_run.is_set_up_token(token):
        return _render_dead_link(request)
    form = SetUpForm(request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "first_run/set_up.html", {"form": form})

    administrator = form.save(commit=False)
    try:
        first_run.make_administrator(administrator)
    except Refusal:
        return _render_dead_link(request)
    login(request, administrator, BACKEND)
    messages.success(request, "The library is set up, and you are its administrator.")
    if form.cleaned_data.get("contents") == "sample":
        try:
            load_sample(administrator)
        except Refusal as refusal:
            messages.warning(request, f"The sample was not loaded. {refusal}")
    return redirect("home")


def _render_dead_link(request: HttpRequest) -> HttpResponse:
    return render(request, "first_run/dead_link.html", status=404)


class FirstRunMiddleware(MiddlewareMixin):
    """Shows a notice in place of the sign-in page while nobody can sign in.

    Every closed page leads to the sign-in page, so this covers them all.
    """

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        if request.path == reverse("login") and first_run.is_waiting_for_set_up():
            return render(request, "first_run/waiting.html")
        return None
