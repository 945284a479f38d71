"""Who may open which page. A view that states no rule with `open_to` needs a sign-in."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, TypeVar, cast

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django_htmx.http import HttpResponseClientRedirect

if TYPE_CHECKING:
    from django.contrib.auth.models import AnonymousUser

    from catalog.accounts.models import User

View = TypeVar("View", bound=Callable[..., Any])


class Access(Enum):
    ANYONE = auto()  # The sign-in page, and pages that carry a secret of their own.
    VISITOR = auto()  # Readers, and everyone when the catalogue is public.
    READER = auto()
    INDEXER = auto()
    CURATOR = auto()
    ADMINISTRATOR = auto()


def has_access(user: User | AnonymousUser, access: Access) -> bool:
    if access is Access.ANYONE:
        return True
    if access is Access.VISITOR and settings.PUBLIC_CATALOGUE:
        return True
    if not user.is_authenticated or not user.is_active:
        return False
    if access is Access.ADMINISTRATOR:
        return user.is_superuser
    if access is Access.CURATOR:
        return user.is_curator
    if access is Access.INDEXER:
        return user.is_indexer
    return True


def open_to(access: Access) -> Callable[[View], View]:
    """Return a decorator that states who may open a view."""

    def decorate(view: View) -> View:
        cast(Any, view).access = access
        return view

    return decorate


def get_signed_in_user(request: HttpRequest) -> User:
    """Return the request's user, in a view that anonymous visitors cannot reach."""
    return cast("User", request.user)


class AccessMiddleware(MiddlewareMixin):
    """Enforces the rule that each view states with `open_to`."""

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], *_: Any
    ) -> HttpResponse | None:
        if has_access(request.user, getattr(view, "access", Access.READER)):
            return None
        if request.user.is_authenticated:
            raise PermissionDenied
        if request.headers.get("HX-Request"):
            # After a plain redirect, htmx would swap the sign-in page into part of this one.
            return HttpResponseClientRedirect(redirect_to_login("/").url)
        return redirect_to_login(request.get_full_path())
