"""Attached files. They are stored under names of our own, and are never changed."""

import shutil
import time
import uuid
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile

from catalog import words
from catalog.errors import Refusal

SECONDS_PENDING = 7 * 24 * 3600


class Upload(NamedTuple):
    key: str
    name: str


def path_of(key: str) -> Path:
    return Path(settings.MEDIA_ROOT) / "attachments" / key


def hold(file: UploadedFile) -> Upload:
    """Keep a file while its form is mended: a browser does not send it twice."""
    upload = Upload(uuid.uuid4().hex, words.tidy(file.name or "")[-255:] or "attachment")
    pending = _pending(upload.key)
    pending.parent.mkdir(parents=True, exist_ok=True)
    for abandoned in pending.parent.iterdir():
        if abandoned.stat().st_mtime < time.time() - SECONDS_PENDING:
            abandoned.unlink(missing_ok=True)
    with pending.open("wb") as kept:
        shutil.copyfileobj(file, kept)
    return upload


def keep(upload: Upload) -> None:
    path_of(upload.key).parent.mkdir(parents=True, exist_ok=True)
    try:
        _pending(upload.key).rename(path_of(upload.key))
    except FileNotFoundError:
        if not path_of(upload.key).exists():
            raise Refusal(f"Choose the file “{upload.name}” again.") from None


def remove(keys: Iterable[str]) -> None:
    for key in filter(None, keys):
        path_of(key).unlink(missing_ok=True)


def _pending(key: str) -> Path:
    return Path(settings.MEDIA_ROOT) / "pending" / key
