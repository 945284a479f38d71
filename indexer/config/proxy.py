"""Reads the settings for a reverse proxy. A wrong one stops the start with a message."""

import os
import re
from ipaddress import IPv4Network, IPv6Network, ip_network


def read_proxy_networks() -> list[IPv4Network | IPv6Network]:
    value = os.environ.get("DUALDEX_PROXY", "")
    try:
        return [ip_network(network) for network in value.replace(",", " ").split()]
    except ValueError:
        raise SystemExit(
            f"DUALDEX_PROXY must be the proxy’s address, such as 127.0.0.1, not “{value}”."
        ) from None


def read_sign_on_header() -> str:
    """Return the header's key in `request.META`, or "" if no proxy signs people in."""
    value = os.environ.get("DUALDEX_SSO_HEADER", "").strip()
    if not value:
        return ""
    if not re.fullmatch("[A-Za-z0-9-]+", value):
        raise SystemExit(f"DUALDEX_SSO_HEADER must be a name such as Remote-User, not “{value}”.")
    if not read_proxy_networks():
        raise SystemExit("DUALDEX_SSO_HEADER needs DUALDEX_PROXY, the one address to believe.")
    return "HTTP_" + value.upper().replace("-", "_")
