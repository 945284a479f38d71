"""Signing in whoever the proxy names. The header has been removed unless the proxy sent it."""

from django.conf import settings
from django.contrib.auth import login, logout
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from catalog.accounts.groups import users_named
from catalog.accounts.sign_in import BACKEND
from catalog.errors import Refusal

BY_PROXY = "signed_in_by_proxy"  # In the session.


class SingleSignOnMiddleware(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        if not settings.SIGN_ON_HEADER:
            return None
        # WSGI gives a header's bytes as Latin-1.
        name = request.META.get(settings.SIGN_ON_HEADER, "").encode("latin-1", "replace")
        username = name.decode(errors="replace").strip()
        if username == request.user.get_username():
            return None
        if username or request.session.get(BY_PROXY):
            logout(request)
        try:
            if username:
                _sign_in(request, username)
        except Refusal as refusal:
            return render(request, "registration/refused.html", {"reason": refusal}, status=403)
        return None


def _sign_in(request: HttpRequest, username: str) -> None:
    person = users_named([username])[username]
    if not person.is_active:
        raise Refusal(f"The account “{username}” is closed. An administrator can open it again.")
    login(request, person, BACKEND)
    request.session[BY_PROXY] = True
