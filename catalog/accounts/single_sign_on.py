"""Single sign-on through a header that a reverse proxy sets.

By the time a request gets here, the header has been removed unless the proxy sent it.
"""

from django.conf import settings
from django.contrib.auth import login, logout
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from catalog.accounts.groups import get_or_create_users
from catalog.accounts.sign_in import BACKEND
from catalog.errors import Refusal

PROXY_SESSION_KEY = "signed_in_by_proxy"


class SingleSignOnMiddleware(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        if not settings.SIGN_ON_HEADER:
            return None
        username = _read_username(request)
        if username == request.user.get_username():
            return None
        if username or request.session.get(PROXY_SESSION_KEY):
            logout(request)
        if not username:
            return None
        try:
            _sign_in(request, username)
        except Refusal as refusal:
            return render(request, "registration/refused.html", {"reason": refusal}, status=403)
        return None


def _read_username(request: HttpRequest) -> str:
    header = request.META.get(settings.SIGN_ON_HEADER, "")
    header_bytes = header.encode("latin-1", "replace")  # WSGI gives a header's bytes as Latin-1.
    return header_bytes.decode(errors="replace").strip()


def _sign_in(request: HttpRequest, username: str) -> None:
    person = get_or_create_users([username])[username]
    if not person.is_active:
        raise Refusal(f"The account “{username}” is closed. An administrator can open it again.")
    login(request, person, BACKEND)
    request.session[PROXY_SESSION_KEY] = True
