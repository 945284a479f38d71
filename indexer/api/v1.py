"""Version 1 of the API. Its paths and keys are frozen: add to them, never rename or remove."""

from functools import cache
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.urls import Resolver404, resolve, reverse
from ninja import NinjaAPI

from indexer.api import (
    account,
    documents,
    errors,
    files,
    jobs,
    notices,
    profiles,
    ranking,
    reports,
    search,
    suggestions,
    terms,
)
from indexer.api.schemas.base import BodyParser, Renderer

# Files come before documents, whose addresses would match theirs.
ROUTER_MODULES = (
    account,
    terms,
    files,
    documents,
    search,
    suggestions,
    profiles,
    notices,
    ranking,
    reports,
    jobs,
)

api = NinjaAPI(
    title="Dualdex",
    version="1",
    description="Send a token as `Authorization: Bearer TOKEN`. It has its owner’s rights.",
    openapi_url=None,
    parser=BodyParser(),
    renderer=Renderer(),
)
for module in ROUTER_MODULES:
    api.add_router("", module.router)
api.add_exception_handler(Exception, errors.handle_exception)
for exception_class in errors.HANDLED_BY_NINJA:
    api.add_exception_handler(exception_class, errors.handle_exception)

# Not the last, which is ninja's empty page at the root.
urlpatterns = api.urls[0][:-1]


def get_base_path() -> str:
    return reverse("api:description").removesuffix("openapi.json")


@cache
def get_openapi_schema() -> dict[str, Any]:
    return api.get_openapi_schema(path_prefix=get_base_path())


def dispatch(request: HttpRequest, operation: str) -> HttpResponseBase:
    """Call the operation at this path. A wrong path or method is answered in JSON too."""
    try:
        match = resolve(f"/{operation.removesuffix('/')}", urlconf=__name__)
    except Resolver404:
        message = f"There is no such operation. They are listed at {get_base_path()}."
        return errors.make_error_response(404, "not_found", message)
    response = match.func(request, **match.kwargs)
    if response.status_code == 405:
        allowed = response["Allow"]
        response = errors.make_error_response(
            405, "method_not_allowed", f"This address takes {allowed}."
        )
        response["Allow"] = allowed
    return response
