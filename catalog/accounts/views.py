"""Pages for a person's own account, for invitations and for choosing a password."""

from typing import Any

from axes.utils import reset as reset_failed_sign_ins
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import PasswordResetConfirmView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse_lazy
from django.views.decorators.cache import never_cache

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.accounts.forms import AccountForm, ForgottenPasswordForm, InvitationForm
from catalog.accounts.models import User
from catalog.accounts.password_links import INVITATION, RESET
from catalog.accounts.password_reset import request_reset
from catalog.accounts.sign_in import BACKEND
from catalog.errors import Refusal


@open_to(Access.READER)
def account(request: HttpRequest) -> HttpResponse:
    person = User.objects.get(pk=get_signed_in_user(request).pk)
    form = AccountForm(request.POST if request.method == "POST" else None, instance=person)
    if form.is_valid():
        person.save(update_fields=form.changed_data)
        messages.success(request, "Your details are saved.")
        return redirect("account")
    return render(request, "registration/account.html", {"form": form})


@open_to(Access.ANYONE)
def forgotten_password(request: HttpRequest) -> HttpResponse:
    if not settings.EMAIL_HOST:
        administrators = User.objects.filter(is_superuser=True, is_active=True)
        return render(request, "registration/whom_to_ask.html", {"people": administrators})
    form = ForgottenPasswordForm(request.POST if request.method == "POST" else None)
    status = 200
    if form.is_valid():
        try:
            request_reset(request, form.cleaned_data["email"])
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
    """Invite a new person or, given `pk`, send an existing one a new link."""
    existing = None
    if pk is not None:
        existing = get_object_or_404(User, pk=pk, is_active=True)
    form = InvitationForm(request.POST if request.method == "POST" else None, instance=existing)
    if not form.is_valid():
        context: dict[str, Any] = {
            "form": form,
            "person": existing,
            "mail_is_on": bool(settings.EMAIL_HOST),
        }
        return render(request, "registration/invite.html", context)
    person = form.save_person()
    if settings.EMAIL_HOST and person.email:
        try:
            INVITATION.mail(request, person)
        except Refusal as refusal:
            messages.warning(request, str(refusal))
        else:
            messages.success(request, f"The link for {person} has gone to {person.email}.")
            return redirect("admin:accounts_user_changelist")
    context = {
        "person": person,
        "link": INVITATION.address(request, person),
        "lasts": INVITATION.lasts_in_words,
    }
    return render(request, "registration/link_to_copy.html", context)


class ChoosePasswordView(PasswordResetConfirmView):
    template_name = "registration/choose_password.html"
    success_url = reverse_lazy("home")
    post_reset_login = True
    post_reset_login_backend = BACKEND

    def form_valid(self, form: Any) -> HttpResponse:
        reset_failed_sign_ins(username=form.user.username)
        response = super().form_valid(form)
        messages.success(self.request, "Your password is set, and you are signed in.")
        return response
