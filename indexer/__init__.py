"""The site: settings, URLs, first-run set-up and the server."""

import catalog  # noqa: F401 (It keeps the names of earlier releases importable.)
