"""Turns every exception into the same JSON: a code for programs, and a message for people."""

import logging
from collections.abc import Iterable, Iterator
from typing import Any

from django.core.exceptions import PermissionDenied, RequestDataTooBig, SuspiciousOperation
from django.forms import BaseForm
from django.http import Http404, HttpRequest, JsonResponse
from ninja.errors import AuthenticationError, HttpError, ValidationError
from pydantic import Field

from catalog.accounts.tokens.middleware import CHALLENGE
from catalog.errors import Refusal
from catalog.search.query.syntax import BadQuery
from indexer.api.schemas.base import JSON_DUMPS_PARAMS, BaseSchema

HANDLED_BY_NINJA = (Http404, HttpError, ValidationError)
MOST_FAULTS_IN_MESSAGE = 5

# Plainer wording for some of pydantic's errors, by their type.
_PLAIN_MESSAGES = {
    "extra_forbidden": "There is no such key",
    "missing": "This is required",
    "model_attributes_type": "This should be a JSON object",
}

logger = logging.getLogger(__name__)


class Fault(BaseSchema):
    field: str = Field(description="Such as `year` or `terms.2`. Lists count from 0.")
    message: str


class Place(BaseSchema):
    start: int = Field(description="In characters, from 0.")
    end: int = Field(description="Just after the last character at fault.")


class Failure(BaseSchema):
    error: str = Field(description="A code, such as `invalid` or `bad_query`.")
    message: str
    faults: list[Fault] = Field([], description="With `invalid`.")
    place: Place | None = Field(None, description="With `bad_query`.")
    did_you_mean: list[str] = Field([], description="What might stand in that place instead.")


class InvalidInput(Refusal):
    """Some fields of a request are wrong. The message names the first few."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)
        parts = []
        for fault in self.faults[:MOST_FAULTS_IN_MESSAGE]:
            part = fault.message
            if fault.field:
                part = f"{fault.field}: {part}"
            parts.append(part.rstrip("."))
        super().__init__("; ".join(parts) + ".")


class Conflict(Refusal):
    """Someone else has changed the thing since it was read."""


def list_form_faults(form: BaseForm, within: str = "", **renamed: str) -> Iterator[Fault]:
    """Yield a fault for each of the form's errors.

    `within` is the path of the form's object in the request. `renamed` gives the API's key for
    each field that the form names otherwise.
    """
    for name, messages in form.errors.items():
        path = [within]
        if name in form.fields:
            path.append(renamed.get(name, name))
        field = ".".join(filter(None, path))
        for message in messages:
            yield Fault(field=field, message=str(message))


def make_error_response(status: int, error: str, message: str, **details: Any) -> JsonResponse:
    body = Failure(error=error, message=message, **details).model_dump(exclude_unset=True)
    headers = CHALLENGE if status == 401 else None
    return JsonResponse(body, status=status, headers=headers, json_dumps_params=JSON_DUMPS_PARAMS)


def handle_exception(request: HttpRequest, error: Any) -> JsonResponse:
    """Return the JSON response for any exception, and log those that are not expected."""
    match error:
        case ValidationError():
            return handle_exception(
                request, InvalidInput(map(_convert_validation_error, error.errors))
            )
        case InvalidInput():
            return make_error_response(400, "invalid", str(error), faults=error.faults)
        case BadQuery():
            place = Place(start=error.span[0], end=error.span[1])
            return make_error_response(
                400, "bad_query", str(error), place=place, did_you_mean=error.mends
            )
        case Conflict():
            return make_error_response(409, "conflict", str(error))
        case Refusal():
            return make_error_response(400, "refused", str(error))
        case AuthenticationError():
            return make_error_response(401, "token_needed", str(error))
        case PermissionDenied():
            return make_error_response(403, "forbidden", str(error) or "This is not open to you.")
        case Http404():
            # The same words for what is hidden as for what is not there.
            return make_error_response(
                404, "not_found", "There is no such thing, or it is not open to you."
            )
        case RequestDataTooBig():
            return make_error_response(
                413, "too_large", "The body is too large. Send less at a time."
            )
        case HttpError() if isinstance(error.__cause__, Refusal | RequestDataTooBig):
            return handle_exception(
                request, error.__cause__
            )  # Ninja wraps whatever the parser raises.
        case HttpError() | SuspiciousOperation():
            return make_error_response(400, "bad_request", "The request cannot be read.")
    logger.error("%s %s failed.", request.method, request.path, exc_info=error)
    return make_error_response(
        500, "server_error", "Something went wrong. The server’s log has the details."
    )


def _convert_validation_error(error: dict[str, Any]) -> Fault:
    source, *path = error["loc"]
    if source == "body":
        path = path[1:]  # The first is the name of the function's argument.
    elif source == "query":
        path = path[-1:]
    field = ".".join(map(str, path)) or source
    message = _PLAIN_MESSAGES.get(error["type"], error["msg"])
    return Fault(field=field, message=f"{message}.")
