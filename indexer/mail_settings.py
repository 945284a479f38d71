"""Reading the settings for mail and its schedule. A wrong one stops the start with a message."""

import os
from email.utils import parseaddr
from typing import NamedTuple, NoReturn
from urllib.parse import urlsplit

USUAL_PORTS = {"starttls": 587, "tls": 465, "none": 25}
THIS_MACHINE = ("localhost", "127.0.0.1", "::1")


class MailServer(NamedTuple):
    host: str
    port: int
    security: str


def mail_server() -> MailServer:
    host = _given("DUALDEX_SMTP_HOST")
    port = whole_number("DUALDEX_SMTP_PORT", 0, most=65535)
    usual = "tls" if port == USUAL_PORTS["tls"] else "none" if host in THIS_MACHINE else "starttls"
    security = _given("DUALDEX_SMTP_TLS").lower() or usual
    if security not in USUAL_PORTS:
        _refuse("DUALDEX_SMTP_TLS", "starttls, tls or none")
    return MailServer(host, port or USUAL_PORTS[security], security)


def site_url(site_names: list[str]) -> str:
    """Without a final slash. Empty where nothing says how people reach the site."""
    named = [f"https://{name}" for name in site_names if name[:1].isalnum()]
    url = _given("DUALDEX_URL").rstrip("/") or next(iter(named), "")
    try:
        parts = urlsplit(url)
        is_sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_sound = False
    if url and not is_sound:
        _refuse("DUALDEX_URL", "an address such as https://library.example.org")
    return url


def sender(user: str, url: str) -> str:
    given = _given("DUALDEX_MAIL_FROM")
    if given and ("@" not in parseaddr(given)[1] or not given.isprintable()):
        _refuse("DUALDEX_MAIL_FROM", "an e-mail address")
    return given or (user if "@" in user else f"dualdex@{urlsplit(url).hostname or 'localhost'}")


def whole_number(name: str, default: int, *, most: int) -> int:
    given = _given(name) or str(default)
    if not given.isdecimal() or int(given) > most:
        _refuse(name, f"a whole number up to {most}")
    return int(given)


def _given(name: str) -> str:
    return os.environ.get(name, "").strip()


def _refuse(name: str, wanted: str) -> NoReturn:
    raise SystemExit(f"{name} must be {wanted}, not “{_given(name)}”.")
