"""Opens the socket that the server listens on."""

import errno
import ipaddress
import socket

from catalog.errors import Refusal


def listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise Refusal(f"{port} is not a port. Choose one from 1 to 65535, or 0 for any free one.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise Refusal(
                f"Port {port} is in use, perhaps by another Dualdex. "
                "Stop that program, or choose another port with --port."
            ) from None
        raise Refusal(f"Cannot listen on {host}, port {port}: {error.strerror}.") from None


def get_url_host(listener: socket.socket) -> str:
    """Return the socket's host as a browser on this machine would write it."""
    address = ipaddress.ip_address(listener.getsockname()[0])
    if address.is_unspecified:
        return "localhost"
    if address.version == 6:
        return f"[{address}]"
    return str(address)
