"""Authenticates requests that carry a bearer token, in views marked with `takes_tokens`."""

from collections.abc import Callable
from typing import Any, cast

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.deprecation import MiddlewareMixin

from catalog.accounts.access import View
from catalog.accounts.tokens.authentication import authenticate_token

CHALLENGE = {"WWW-Authenticate": "Bearer"}
BAD_TOKEN = "This token is unknown or revoked, or its owner has been deactivated."


def takes_tokens(view: View) -> View:
    """Mark a view as one for programs, where a token is accepted."""
    cast(Any, view).takes_tokens = True
    return view


def get_bearer_token(request: HttpRequest) -> str | None:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        return None
    return secret.strip()


class TokenMiddleware(MiddlewareMixin):
    """Makes a token's owner the request's user. It must come before `AccessMiddleware`."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], *_: Any
    ) -> HttpResponse | None:
        if not getattr(view, "takes_tokens", False):
            return None
        secret = get_bearer_token(request)
        if secret is None:
            return None
        owner = authenticate_token(secret)
        if owner is None:
            error = {"error": "bad_token", "message": BAD_TOKEN}
            return JsonResponse(error, status=401, headers=CHALLENGE)
        request.user = owner
        return None
