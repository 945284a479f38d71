"""Reading the settings for a proxy in front. A wrong one stops the start with a message."""

import os
import re
from ipaddress import IPv4Network, IPv6Network, ip_network


def proxy_networks() -> list[IPv4Network | IPv6Network]:
    given = os.environ.get("DUALDEX_PROXY", "")
    try:
        return [ip_network(each) for each in given.replace(",", " ").split()]
    except ValueError:
        raise SystemExit(
            f"DUALDEX_PROXY must be the proxy’s address, such as 127.0.0.1, not “{given}”."
        ) from None


def sign_on_header() -> str:
    """As `request.META` spells it. Empty where no proxy signs people in."""
    given = os.environ.get("DUALDEX_SSO_HEADER", "").strip()
    if not given:
        return ""
    if not re.fullmatch("[A-Za-z0-9-]+", given):
        raise SystemExit(f"DUALDEX_SSO_HEADER must be a name such as Remote-User, not “{given}”.")
    if not proxy_networks():
        raise SystemExit("DUALDEX_SSO_HEADER needs DUALDEX_PROXY, the one address to believe.")
    return "HTTP_" + given.upper().replace("-", "_")
