"""Reads the settings for mail and its schedule. A wrong one stops the start with a message."""

import os
from email.utils import parseaddr
from typing import NamedTuple, NoReturn
from urllib.parse import urlsplit

DEFAULT_PORTS = {"starttls": 587, "tls": 465, "none": 25}
LOCAL_HOSTS = ("localhost", "127.0.0.1", "::1")


class MailServer(NamedTuple):
    host: str
    port: int
    security: str


def read_mail_server() -> MailServer:
    host = _read_variable("DUALDEX_SMTP_HOST")
    port = read_whole_number("DUALDEX_SMTP_PORT", 0, most=65535)
    security = _read_variable("DUALDEX_SMTP_TLS").lower() or _choose_security(host, port)
    if security not in DEFAULT_PORTS:
        _exit_with_error("DUALDEX_SMTP_TLS", "starttls, tls or none")
    return MailServer(host, port or DEFAULT_PORTS[security], security)


def _choose_security(host: str, port: int) -> str:
    if port == DEFAULT_PORTS["tls"]:
        return "tls"
    if host in LOCAL_HOSTS:
        return "none"
    return "starttls"


def read_site_url(site_names: list[str]) -> str:
    """Return the site's public address without a final slash, or "" if no setting gives one."""
    url = _read_variable("DUALDEX_URL").rstrip("/") or _guess_site_url(site_names)
    if url and not _is_web_address(url):
        _exit_with_error("DUALDEX_URL", "an address such as https://library.example.org")
    return url


def _guess_site_url(site_names: list[str]) -> str:
    for name in site_names:
        if name[:1].isalnum():  # Not a pattern such as `*` or `.example.org`.
            return f"https://{name}"
    return ""


def _is_web_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def read_sender(user: str, url: str) -> str:
    """Return the From address: the one that is set, or the SMTP user, or one at the site's host."""
    sender = _read_variable("DUALDEX_MAIL_FROM")
    if sender:
        _, address = parseaddr(sender)
        if "@" not in address or not sender.isprintable():
            _exit_with_error("DUALDEX_MAIL_FROM", "an e-mail address")
        return sender
    if "@" in user:
        return user
    host = urlsplit(url).hostname or "localhost"
    return f"dualdex@{host}"


def read_whole_number(name: str, default: int, *, most: int) -> int:
    value = _read_variable(name) or str(default)
    if not value.isdecimal() or int(value) > most:
        _exit_with_error(name, f"a whole number up to {most}")
    return int(value)


def _read_variable(name: str) -> str:
    return os.environ.get(name, "").strip()


def _exit_with_error(name: str, expected: str) -> NoReturn:
    raise SystemExit(f"{name} must be {expected}, not “{_read_variable(name)}”.")
