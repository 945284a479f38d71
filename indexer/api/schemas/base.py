"""What all of the API's requests and responses share: base schemas, strict JSON, and paging."""

import json
import re
from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar

from django.core.paginator import Paginator
from django.http import HttpRequest
from django.urls import reverse
from ninja import Schema
from ninja.parser import Parser
from ninja.renderers import JSONRenderer
from pydantic import BaseModel, ConfigDict, Field

from catalog.errors import Refusal
from catalog.thesaurus.models import Vocabulary
from catalog.thesaurus.vocabularies import get_vocabulary

PAGE_SIZE = 50
LARGEST_PAGE = 500
JSON_DUMPS_PARAMS = {"ensure_ascii": False}  # Accents and quotation marks as themselves.
_UNSTORABLE = re.compile(r"(?<!\\)(\\\\)*\\u0000|[\ud800-\udfff]")

Result = TypeVar("Result")


class BaseSchema(BaseModel):
    """The base of every schema. It can be filled from an object's attributes."""

    model_config = ConfigDict(from_attributes=True, populate_by_name=True)


class RequestSchema(BaseSchema):
    """The base of request bodies. A misspelt key is refused, so that no value is lost silently."""

    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)


def make_ignored_field() -> Any:
    """Return a field that only responses fill, so that a client can send back what it read."""
    return Field(None, description="Ignored.", json_schema_extra={"readOnly": True})


class BodyParser(Parser):
    def parse_body(self, request: HttpRequest) -> dict[str, Any]:
        try:
            body = json.loads(request.body)
            serialized = json.dumps(body, ensure_ascii=False, allow_nan=False)
        except json.JSONDecodeError as error:
            position = f"line {error.lineno}, column {error.colno}"
            raise Refusal(f"The body is not JSON at {position}: {error.msg}.") from None
        except (ValueError, RecursionError):
            raise Refusal("The body is not JSON in UTF-8 of a usual depth and size.") from None
        if _UNSTORABLE.search(serialized):
            raise Refusal("The body holds a null character or half of a surrogate pair.")
        return body


class Renderer(JSONRenderer):
    json_dumps_params = JSON_DUMPS_PARAMS


class Paging(Schema):
    page: int = Field(1, ge=1)
    page_size: int = Field(PAGE_SIZE, ge=1, le=LARGEST_PAGE)


class Page(BaseSchema, Generic[Result]):
    count: int = Field(description="On all pages together.")
    next: str | None
    previous: str | None
    results: list[Result]


def paginate(
    request: HttpRequest, paging: Paging, rows: Any, shown: Callable[[list[Any]], Iterable[Any]]
) -> dict[str, Any]:
    """Return the requested page of rows, with the fields of `Page`.

    `shown` serializes all the page's rows in one call. A page beyond the last is empty.
    """
    paginator = Paginator(rows, paging.page_size)
    number = paging.page
    last_number = paginator.num_pages
    page: dict[str, Any] = {"count": paginator.count, "next": None, "previous": None, "results": []}
    if number < last_number:
        page["next"] = _build_page_url(request, number + 1)
    if number > 1:
        page["previous"] = _build_page_url(request, min(number - 1, last_number))
    if number <= last_number:
        page_rows = list(paginator.page(number))
        page["results"] = list(shown(page_rows))
    return page


def _build_page_url(request: HttpRequest, number: int) -> str:
    parameters = request.GET.copy()
    parameters["page"] = str(number)
    return request.build_absolute_uri(f"?{parameters.urlencode()}")


def build_api_url(request: HttpRequest, operation: str) -> str:
    return request.build_absolute_uri(reverse("api:v1", args=[operation]))


def get_optional_vocabulary(slug: str) -> Vocabulary | None:
    """Return the vocabulary with this slug. An empty slug gives None, which means all of them."""
    return get_vocabulary(slug) if slug else None
