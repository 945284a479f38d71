"""Locates the templates, static files and data folder, in a checkout or an installed package."""

import os
from pathlib import Path

_PACKAGE_DIR = Path(__file__).resolve().parents[1]  # The `indexer` package.
IS_INSTALLED = (_PACKAGE_DIR / "templates").is_dir()

# The folder that holds `templates` and `static`. A wheel carries them inside this package.
ASSETS_DIR = _PACKAGE_DIR if IS_INSTALLED else _PACKAGE_DIR.parent


def locate_data_folder() -> Path:
    configured = os.environ.get("DUALDEX_DATA")
    if configured:
        return Path(configured).expanduser()
    if IS_INSTALLED:
        data_home = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share"
        return Path(data_home) / "dualdex"
    return ASSETS_DIR / "data"
