"""What all bodies and answers have in common: strict reading, and paging."""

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
from catalog.thesaurus.vocabularies import vocabulary_named

PAGE_SIZE, LARGEST_PAGE = 50, 500
READABLE = {"ensure_ascii": False}  # Accents and quotation marks as themselves.
_UNSTORABLE = re.compile(r"(?<!\\)(\\\\)*\\u0000|[\ud800-\udfff]")

Result = TypeVar("Result")


class Shape(BaseModel):
    """Of an answer."""

    model_config = ConfigDict(from_attributes=True, populate_by_name=True)


class Body(Shape):
    """Of a request. A misspelt key is refused, or its value would be lost without a word."""

    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)


def ignored() -> Any:
    """For a key that only answers fill, so that what was read can be sent back as it is."""
    return Field(None, description="Ignored.", json_schema_extra={"readOnly": True})


class BodyParser(Parser):
    def parse_body(self, request: HttpRequest) -> dict[str, Any]:
        try:
            given = json.loads(request.body)
            written = json.dumps(given, ensure_ascii=False, allow_nan=False)
        except json.JSONDecodeError as error:
            place = f"line {error.lineno}, column {error.colno}"
            raise Refusal(f"The body is not JSON at {place}: {error.msg}.") from None
        except (ValueError, RecursionError):
            raise Refusal("The body is not JSON in UTF-8 of a usual depth and size.") from None
        if _UNSTORABLE.search(written):
            raise Refusal("The body holds a null character or half of a surrogate pair.")
        return given


class Renderer(JSONRenderer):
    json_dumps_params = READABLE


class Paging(Schema):
    page: int = Field(1, ge=1)
    page_size: int = Field(PAGE_SIZE, ge=1, le=LARGEST_PAGE)


class Page(Shape, Generic[Result]):
    count: int = Field(description="On all pages together.")
    next: str | None
    previous: str | None
    results: list[Result]


def paged(
    request: HttpRequest, paging: Paging, rows: Any, shown: Callable[[list[Any]], Iterable[Any]]
) -> dict[str, Any]:
    """`shown` is given the page's rows together. A page beyond the last is empty."""
    pages, number = Paginator(rows, paging.page_size), paging.page
    last = pages.num_pages

    def address(other: int) -> str:
        parameters = request.GET.copy()
        parameters["page"] = str(other)
        return request.build_absolute_uri(f"?{parameters.urlencode()}")

    return {
        "count": pages.count,
        "next": address(number + 1) if number < last else None,
        "previous": address(min(number - 1, last)) if number > 1 else None,
        "results": list(shown(list(pages.page(number)))) if number <= last else [],
    }


def address_of(request: HttpRequest, operation: str) -> str:
    return request.build_absolute_uri(reverse("api:v1", args=[operation]))


def vocabulary_or_all(slug: str) -> Vocabulary | None:
    return vocabulary_named(slug) if slug else None
