"""Every route of the site, with real objects in it."""

import re
from typing import NamedTuple

from django.urls import URLResolver, get_resolver

_PART = re.compile(r"\(\?P<(\w+)>[^)]*\)|<(?:\w+:)?(\w+)>")


class Route(NamedTuple):
    name: str
    pattern: str
    view: object

    @property
    def has_parts(self):
        return bool(_PART.search(self.pattern))

    def address(self, library, **changed):
        parts = library.parts_for(self) | changed
        filled = _PART.sub(lambda part: str(parts[part[1] or part[2]]), self.pattern)
        return "/" + filled.replace("^", "").replace("$", "")


def routes(resolver=None, start="", namespace=""):
    for entry in (resolver or get_resolver()).url_patterns:
        pattern = start + str(entry.pattern)
        if not isinstance(entry, URLResolver):
            yield Route(namespace + (entry.name or "unnamed"), pattern, entry.callback)
        elif entry.namespace != "api":  # It takes tokens, and has a walk of its own.
            inner = f"{entry.namespace}:" if entry.namespace else namespace
            yield from routes(entry, pattern, inner)
