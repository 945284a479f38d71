"""File formats, to and from plain records. Free of Django."""
