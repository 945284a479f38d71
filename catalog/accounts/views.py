"""A person's own account, and the ways to a password."""

from typing import Any

from axes.utils import reset as forget_failures
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import PasswordResetConfirmView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse_lazy
from django.views.decorators.cache import never_cache

from catalog.accounts.access import Access, open_to, signed_in
from catalog.accounts.forms import AccountForm, ForgottenForm, InvitationForm
from catalog.accounts.models import User
from catalog.accounts.password_links import INVITATION, RESET
from catalog.accounts.resetting import ask_for_reset
from catalog.accounts.sign_in import BACKEND
from catalog.errors import Refusal


@open_to(Access.READER)
def account(request: HttpRequest) -> HttpResponse:
    person = User.objects.get(pk=signed_in(request).pk)
    form = AccountForm(request.POST if request.method == "POST" else None, instance=person)
    if form.is_valid():
        person.save(update_fields=form.changed_data)
        messages.success(request, "Your details are saved.")
        return redirect("account")
    return render(request, "registration/account.html", {"form": form})


@open_to(Access.ANYONE)
def forgotten(request: HttpRequest) -> HttpResponse:
    if not settings.EMAIL_HOST:
        administrators = User.objects.filter(is_superuser=True, is_active=True)
        return render(request, "registration/whom_to_ask.html", {"people": administrators})
    form = ForgottenForm(request.POST if request.method == "POST" else None)
    status = 200
    if form.is_valid():
        try:
            ask_for_reset(request, form.cleaned_data["email"])
        except Refusal as refusal:
            form.add_error(None, str(refusal))
            status = 429
        else:
            messages.success(
                request,
                "If an account has that address, a link is on its way. "
                f"It works once, for {RESET.lasts_in_words}.",
            )
            return redirect("login")
    return render(request, "registration/forgotten.html", {"form": form}, status=status)


@open_to(Access.ADMINISTRATOR)
@never_cache
def invite(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    known = None if pk is None else get_object_or_404(User, pk=pk, is_active=True)
    form = InvitationForm(request.POST if request.method == "POST" else None, instance=known)
    context = {"person": known, "mail_is_on": bool(settings.EMAIL_HOST)}
    if not form.is_valid():
        return render(request, "registration/invite.html", context | {"form": form})
    person = form.save_person()
    if settings.EMAIL_HOST and person.email:
        try:
            INVITATION.mail(request, person)
        except Refusal as refusal:
            messages.warning(request, str(refusal))
        else:
            messages.success(request, f"The link for {person} has gone to {person.email}.")
            return redirect("admin:accounts_user_changelist")
    link = {"link": INVITATION.address(request, person), "lasts": INVITATION.lasts_in_words}
    return render(request, "registration/link_to_copy.html", link | {"person": person})


class ChoosePassword(PasswordResetConfirmView):
    template_name = "registration/choose_password.html"
    success_url = reverse_lazy("home")
    post_reset_login = True
    post_reset_login_backend = BACKEND

    def form_valid(self, form: Any) -> HttpResponse:
        forget_failures(username=form.user.username)
        response = super().form_valid(form)
        messages.success(self.request, "Your password is set, and you are signed in.")
        return response
