"""The manual in `docs/`, served with the site."""
