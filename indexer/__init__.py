"""The site: settings, URLs, the server, the API, backups and the sample library."""

import catalog  # noqa: F401 (It keeps the names of earlier releases importable.)
