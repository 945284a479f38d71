"""Where things are, in a checkout and in an installed package."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
IS_INSTALLED = (_PACKAGE / "templates").is_dir()

# The folder that holds `templates` and `static`. A wheel carries them inside this package.
ASSETS = _PACKAGE if IS_INSTALLED else _PACKAGE.parent


def data_folder() -> Path:
    if chosen := os.environ.get("DUALDEX_DATA"):
        return Path(chosen).expanduser()
    if IS_INSTALLED:
        return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "dualdex"
    return ASSETS / "data"
