"""What is done to every request before a page sees it."""

from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from catalog import limits


class RequestGuardMiddleware(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and float(length) > limits.LARGEST_UPLOAD:
            context = {"megabytes": limits.LARGEST_UPLOAD // limits.MEGABYTE}
            return render(request, "413.html", context, status=413)
        if "\0" in request.path:
            raise Http404
        _drop_nuls(request.GET)
        _drop_nuls(request.POST)
        return None


def _drop_nuls(parameters: QueryDict) -> None:
    """Pasted text can hold them unseen, and PostgreSQL neither stores nor compares them."""
    for _, values in parameters.lists():
        values[:] = [value.replace("\0", "") for value in values]
