"""Middleware that checks and cleans each request before a view sees it."""

from ipaddress import IPv4Address, IPv6Address, ip_address

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from catalog import limits


class ProxyMiddleware(MiddlewareMixin):
    """Trusts the forwarding headers of the configured proxy, and of nobody else.

    It must come first. This is not left to the server, so that it holds under any WSGI server.
    """

    def process_request(self, request: HttpRequest) -> None:
        peer = _parse_address(request.META.get("REMOTE_ADDR", ""))
        if peer is None or not any(peer in network for network in settings.PROXY_NETWORKS):
            for header in ("HTTP_X_FORWARDED_PROTO", settings.SIGN_ON_HEADER):
                request.META.pop(header, None)
            return
        # The proxy adds the last address. Any before it come from the client, and may be false.
        forwarded_for = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")
        client = _parse_address(forwarded_for[-1])
        request.META["REMOTE_ADDR"] = str(client or peer)


def _parse_address(text: str) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(text.partition("%")[0].strip())
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


class RequestGuardMiddleware(MiddlewareMixin):
    """Refuses uploads that are too large, and keeps NUL characters from the views."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and float(length) > limits.LARGEST_UPLOAD:
            context = {"megabytes": limits.LARGEST_UPLOAD // limits.MEGABYTE}
            return render(request, "413.html", context, status=413)
        if "\0" in request.path:
            raise Http404
        _remove_nuls(request.GET)
        _remove_nuls(request.POST)
        return None


def _remove_nuls(parameters: QueryDict) -> None:
    # Pasted text can hold them unseen, and PostgreSQL neither stores nor compares them.
    for _, values in parameters.lists():
        values[:] = [value.replace("\0", "") for value in values]
