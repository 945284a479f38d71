"""Selective dissemination of information: profiles, matching and notices."""

import catalog  # noqa: F401 (It keeps the names of earlier releases importable.)
