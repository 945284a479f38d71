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
    jobs,
    notices,
    profiles,
    reports,
    search,
    suggestions,
    terms,
)
from indexer.api.shapes import BodyParser, Renderer

SUBJECTS = (account, terms, documents, search, suggestions, profiles, notices, reports, jobs)

api = NinjaAPI(
    title="Dualdex",
    version="1",
    description="Send a token as `Authorization: Bearer TOKEN`. It has its owner’s rights.",
    openapi_url=None,
    parser=BodyParser(),
    renderer=Renderer(),
)
for subject in SUBJECTS:
    api.add_router("", subject.router)
api.add_exception_handler(Exception, errors.explain)
for handled in errors.HANDLED_BY_NINJA:
    api.add_exception_handler(handled, errors.explain)

# Not the last, which is ninja's empty page at the root.
urlpatterns = api.urls[0][:-1]


def address() -> str:
    return reverse("api:description").removesuffix("openapi.json")


@cache
def description() -> dict[str, Any]:
    return api.get_openapi_schema(path_prefix=address())


def answer(request: HttpRequest, operation: str) -> HttpResponseBase:
    """A wrong address or method is answered in JSON too."""
    try:
        found = resolve(f"/{operation.removesuffix('/')}", urlconf=__name__)
    except Resolver404:
        message = f"There is no such operation. They are listed at {address()}."
        return errors.failure(404, "not_found", message)
    response = found.func(request, **found.kwargs)
    if response.status_code == 405:
        allowed = response["Allow"]
        response = errors.failure(405, "method_not_allowed", f"This address takes {allowed}.")
        response["Allow"] = allowed
    return response
