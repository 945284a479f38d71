"""The page on which a person creates and revokes their API tokens."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.accounts.tokens.authentication import issue_token
from catalog.accounts.tokens.models import MAX_NAME_LENGTH, ApiToken
from catalog.errors import Refusal


class TokenForm(forms.Form):
    name = forms.CharField(
        max_length=MAX_NAME_LENGTH, help_text="What will use it, such as “Intranet search box”."
    )


@open_to(Access.READER)
@never_cache
def tokens(request: HttpRequest) -> HttpResponse:
    owner = get_signed_in_user(request)
    secret = None
    form = TokenForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            # Shown in this response: a redirect would have to keep it in the session.
            secret = issue_token(owner, form.cleaned_data["name"])
            form = TokenForm()
        except Refusal as refusal:
            form.add_error("name", str(refusal))
    context = {"form": form, "secret": secret, "tokens": ApiToken.objects.filter(owner=owner)}
    return render(request, "accounts/tokens.html", context)


@open_to(Access.READER)
@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(ApiToken, pk=pk, owner=request.user)
    token.delete()
    messages.success(request, f"The token “{token}” is revoked.")
    return redirect("api_tokens")
