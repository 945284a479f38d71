"""Every operation states its rule with `@open_to`, as a page does, and is held to it here."""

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

from catalog.accounts.access import Access, may
from catalog.accounts.tokens.bearing import token_in
from indexer.api.errors import Failure

WHO = {
    Access.VISITOR: "readers, and everyone where the catalogue is public",
    Access.READER: "readers",
    Access.INDEXER: "indexers and curators",
    Access.CURATOR: "curators",
}


class Token(HttpBearer):
    """Runs before the parameters are read. `TokenMiddleware` has found the token's owner."""

    def __init__(self, access: Access) -> None:
        super().__init__()
        self.access = access

    def __call__(self, request: HttpRequest) -> bool:
        return self.authenticate(request, token_in(request))

    def authenticate(self, request: HttpRequest, token: str | None) -> bool:
        if token is None and request.method != "GET":
            # A browser's session only reads, so no other site can make it change anything.
            request.user = AnonymousUser()
        if may(request.user, self.access):
            return True
        if request.user.is_authenticated:
            raise PermissionDenied(f"This is open only to {WHO[self.access]}.")
        raise AuthenticationError(message="Send a token, as “Authorization: Bearer TOKEN”.")


class GatedRouter(Router):
    def add_api_operation(
        self, path: str, methods: list[str], view_func: Callable[..., Any], **options: Any
    ) -> None:
        name, access = view_func.__name__, getattr(view_func, "access", None)
        if access is None:
            raise ImproperlyConfigured(f"The operation {name} states no rule with @open_to.")
        answers = options.get("response", NOT_SET)
        if not isinstance(answers, dict):
            answers = {200: None if answers is NOT_SET else answers}
        options |= {
            "auth": Token(access),
            "operation_id": name,
            "summary": name.replace("_", " ").capitalize(),
            "description": f"{getdoc(view_func) or ''}\n\nOpen to {WHO[access]}.".strip(),
            "response": answers | dict.fromkeys(_refusals(path), Failure),
            "by_alias": True,
        }
        super().add_api_operation(path, methods, view_func, **options)


def _refusals(path: str) -> list[int]:
    return [400, 401, 403, *([404] if "{" in path else [])]
