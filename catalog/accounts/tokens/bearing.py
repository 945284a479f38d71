"""Requests that bear a token. It counts only at the addresses that are meant for programs."""

from collections.abc import Callable
from typing import Any, cast

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.deprecation import MiddlewareMixin

from catalog.accounts.access import View
from catalog.accounts.tokens.issuing import holder_of

CHALLENGE = {"WWW-Authenticate": "Bearer"}
BAD_TOKEN = "This token is unknown or revoked, or its owner has been deactivated."


def takes_tokens(view: View) -> View:
    cast(Any, view).takes_tokens = True
    return view


def token_in(request: HttpRequest) -> str | None:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    return secret.strip() if scheme.lower() == "bearer" else None


class TokenMiddleware(MiddlewareMixin):
    """Stands before `AccessMiddleware`, which then judges the token's owner."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], *_: Any
    ) -> HttpResponse | None:
        if not getattr(view, "takes_tokens", False) or (secret := token_in(request)) is None:
            return None
        if holder := holder_of(secret):
            request.user = holder
            return None
        refusal = {"error": "bad_token", "message": BAD_TOKEN}
        return JsonResponse(refusal, status=401, headers=CHALLENGE)
