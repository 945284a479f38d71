"""Sets up the folder that holds a library's database, secret key and files."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path


def create_data_folder(folder: Path) -> Path:
    """Create the folder if it is missing, and return its absolute path."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise SystemExit(
            f"The data folder {folder} cannot be made: {error.strerror}. "
            "Set DUALDEX_DATA to a folder that you may write to."
        ) from None
    return folder.resolve()


def load_secret_key(folder: Path) -> str:
    """Return the library's secret key, creating it on first use."""
    path = folder / "secret-key"
    if not path.exists():
        # Linked into place whole, so that processes which start together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()
