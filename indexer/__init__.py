"""The site: settings, URLs, first-run set-up and the server."""
