"""Enforces the access rule that each API operation states with `@open_to`, as a page does."""

from collections.abc import Callable
from inspect import getdoc
from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import ImproperlyConfigured, PermissionDenied
from django.http import HttpRequest
from ninja import Router
from ninja.constants import NOT_SET
from ninja.errors import AuthenticationError
from ninja.security import HttpBearer

from catalog.accounts.access import Access, has_access
from catalog.accounts.tokens.middleware import get_bearer_token
from indexer.api.errors import Failure

AUDIENCES = {
    Access.VISITOR: "readers, and everyone where the catalogue is public",
    Access.READER: "readers",
    Access.INDEXER: "indexers and curators",
    Access.CURATOR: "curators",
}


class Token(HttpBearer):
    """Checks an operation's access rule, before its parameters are read.

    `TokenMiddleware` has already found the token's owner.
    """

    def __init__(self, access: Access) -> None:
        super().__init__()
        self.access = access

    def __call__(self, request: HttpRequest) -> bool:
        return self.authenticate(request, get_bearer_token(request))

    def authenticate(self, request: HttpRequest, token: str | None) -> bool:
        if token is None and request.method != "GET":
            # A browser's session only reads, so no other site can make it change anything.
            request.user = AnonymousUser()
        if has_access(request.user, self.access):
            return True
        if request.user.is_authenticated:
            raise PermissionDenied(f"This is open only to {AUDIENCES[self.access]}.")
        raise AuthenticationError(message="Send a token, as “Authorization: Bearer TOKEN”.")


class AccessRouter(Router):
    """A router that adds its access check, description and error responses to each operation."""

    def add_api_operation(
        self, path: str, methods: list[str], view_func: Callable[..., Any], **options: Any
    ) -> None:
        name = view_func.__name__
        access = getattr(view_func, "access", None)
        if access is None:
            raise ImproperlyConfigured(f"The operation {name} states no rule with @open_to.")
        docstring = getdoc(view_func) or ""
        options |= {
            "auth": Token(access),
            "operation_id": name,
            "summary": name.replace("_", " ").capitalize(),
            "description": f"{docstring}\n\nOpen to {AUDIENCES[access]}.".strip(),
            "response": _add_error_responses(options.get("response", NOT_SET), path),
            "by_alias": True,
        }
        super().add_api_operation(path, methods, view_func, **options)


def _add_error_responses(declared: Any, path: str) -> dict[int, Any]:
    """Return an operation's response schemas by status, with those of its errors."""
    if declared is NOT_SET:
        declared = None
    if not isinstance(declared, dict):
        declared = {200: declared}
    responses = declared | {400: Failure, 401: Failure, 403: Failure}
    if "{" in path:  # The path names an object, which may not exist.
        responses[404] = Failure
    return responses
