"""The Django views that serve the API, its OpenAPI document and its reference page.

`v1` is imported inside the views: every command that checks or reverses the site's addresses
would otherwise wait for ninja and pydantic to load.
"""

from csp.constants import SELF
from csp.decorators import csp_update
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe

from catalog.accounts.access import Access, open_to
from catalog.accounts.tokens.middleware import takes_tokens


@open_to(Access.ANYONE)  # Each operation states its own rule: see `access.py`.
@takes_tokens
@csrf_exempt
@never_cache
def call_operation(request: HttpRequest, operation: str) -> HttpResponseBase:
    from indexer.api import v1

    return v1.dispatch(request, operation)


@open_to(Access.ANYONE)  # It is the same for every library.
@require_safe
def openapi_schema(request: HttpRequest) -> HttpResponse:
    from indexer.api import v1

    return JsonResponse(v1.get_openapi_schema())


@open_to(Access.VISITOR)
@require_safe
@csp_update({"img-src": [SELF, "data:"]})  # Swagger UI's stylesheet holds its icons.
def reference(request: HttpRequest) -> HttpResponse:
    return render(request, "api/reference.html")
