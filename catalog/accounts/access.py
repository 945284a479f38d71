"""Who may open which page. A view states its rule; one that states none asks for a sign-in."""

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


def may(user: User | AnonymousUser, access: Access) -> bool:
    if access is Access.ANYONE or (access is Access.VISITOR and settings.PUBLIC_CATALOGUE):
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
    def state_rule(view: View) -> View:
        cast(Any, view).access = access
        return view

    return state_rule


def signed_in(request: HttpRequest) -> User:
    """The user of a page that is open to readers or fewer."""
    return cast("User", request.user)


class AccessMiddleware(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], *_: Any
    ) -> HttpResponse | None:
        if may(request.user, getattr(view, "access", Access.READER)):
            return None
        if request.user.is_authenticated:
            raise PermissionDenied
        if request.headers.get("HX-Request"):
            # Or the sign-in page would be swapped into a corner of the page.
            return HttpResponseClientRedirect(redirect_to_login("/").url)
        return redirect_to_login(request.get_full_path())
