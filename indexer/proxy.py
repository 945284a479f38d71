"""Believing what the TLS proxy says of a request, and nobody else who says the same."""

from ipaddress import IPv4Address, IPv6Address, ip_address

from django.conf import settings
from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin


class ProxyMiddleware(MiddlewareMixin):
    """Comes first. Done here and not in the server, so that it holds under any WSGI server."""

    def process_request(self, request: HttpRequest) -> None:
        peer = _address(request.META.get("REMOTE_ADDR", ""))
        if peer is None or not any(peer in network for network in settings.PROXY_NETWORKS):
            for header in ("HTTP_X_FORWARDED_PROTO", settings.SIGN_ON_HEADER):
                request.META.pop(header, None)
            return
        # The proxy adds the last address. Any before it are only the client's word.
        client = _address(request.META.get("HTTP_X_FORWARDED_FOR", "").rpartition(",")[2])
        request.META["REMOTE_ADDR"] = str(client or peer)


def _address(text: str) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(text.partition("%")[0].strip())
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address
