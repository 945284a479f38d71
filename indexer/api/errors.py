"""Every refusal as the same JSON: a code for programs, and a message for people."""

import logging
from collections.abc import Iterable, Iterator
from typing import Any

from django.core.exceptions import PermissionDenied, RequestDataTooBig, SuspiciousOperation
from django.forms import BaseForm
from django.http import Http404, HttpRequest, JsonResponse
from ninja.errors import AuthenticationError, HttpError, ValidationError
from pydantic import Field

from catalog.accounts.tokens.bearing import CHALLENGE
from catalog.errors import Refusal
from catalog.search.syntax import BadQuery
from indexer.api.shapes import READABLE, Shape

HANDLED_BY_NINJA = (Http404, HttpError, ValidationError)
MOST_FAULTS_SAID = 5

logger = logging.getLogger(__name__)


class Fault(Shape):
    field: str = Field(description="Such as `year` or `terms.2`. Lists count from 0.")
    message: str


class Place(Shape):
    start: int = Field(description="In characters, from 0.")
    end: int = Field(description="Just after the last character at fault.")


class Failure(Shape):
    error: str = Field(description="A code, such as `invalid` or `bad_query`.")
    message: str
    faults: list[Fault] = Field([], description="With `invalid`.")
    place: Place | None = Field(None, description="With `bad_query`.")
    did_you_mean: list[str] = Field([], description="What might stand in that place instead.")


class Invalid(Refusal):
    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)
        said = (f"{each.field}: {each.message}" for each in self.faults[:MOST_FAULTS_SAID])
        super().__init__("; ".join(each.removeprefix(": ").rstrip(".") for each in said) + ".")


class Conflict(Refusal):
    """Someone else has changed the thing since it was read."""


def faults_of(form: BaseForm, within: str = "", **renamed: str) -> Iterator[Fault]:
    """`renamed` gives the API's key for each field that the form names otherwise."""
    for name, messages in form.errors.items():
        key = renamed.get(name, name) if name in form.fields else ""
        field = ".".join(filter(None, [within, key]))
        yield from (Fault(field=field, message=str(message)) for message in messages)


def failure(status: int, error: str, message: str, **details: Any) -> JsonResponse:
    body = Failure(error=error, message=message, **details).model_dump(exclude_unset=True)
    headers = CHALLENGE if status == 401 else None
    return JsonResponse(body, status=status, headers=headers, json_dumps_params=READABLE)


def explain(request: HttpRequest, error: Any) -> JsonResponse:
    match error:
        case ValidationError():
            return explain(request, Invalid(map(_fault, error.errors)))
        case Invalid():
            return failure(400, "invalid", str(error), faults=error.faults)
        case BadQuery():
            place = Place(start=error.span[0], end=error.span[1])
            return failure(400, "bad_query", str(error), place=place, did_you_mean=error.mends)
        case Conflict():
            return failure(409, "conflict", str(error))
        case Refusal():
            return failure(400, "refused", str(error))
        case AuthenticationError():
            return failure(401, "token_needed", str(error))
        case PermissionDenied():
            return failure(403, "forbidden", str(error) or "This is not open to you.")
        case Http404():
            # The same words for what is hidden as for what is not there.
            return failure(404, "not_found", "There is no such thing, or it is not open to you.")
        case RequestDataTooBig():
            return failure(413, "too_large", "The body is too large. Send less at a time.")
        case HttpError() if isinstance(error.__cause__, Refusal | RequestDataTooBig):
            return explain(request, error.__cause__)  # Ninja wraps whatever the parser raises.
        case HttpError() | SuspiciousOperation():
            return failure(400, "bad_request", "The request cannot be read.")
    logger.error("%s %s failed.", request.method, request.path, exc_info=error)
    return failure(500, "server_error", "Something went wrong. The server’s log has the details.")


def _fault(error: dict[str, Any]) -> Fault:
    source, *path = error["loc"]
    if source == "body":
        path = path[1:]  # The first is the name of the function's argument.
    elif source == "query":
        path = path[-1:]
    plain = {
        "extra_forbidden": "There is no such key",
        "missing": "This is required",
        "model_attributes_type": "This should be a JSON object",
    }
    message = plain.get(error["type"], error["msg"])
    return Fault(field=".".join(map(str, path)) or source, message=f"{message}.")
