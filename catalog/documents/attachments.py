"""Attached files. They are stored under names of our own, and are never changed."""

import shutil
import time
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

from django.conf import settings
from django.core.files import locks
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
    """At once, unless they are `spared`: then when that is over."""
    if going := [key for key in keys if key]:
        for key in going:
            (_leaving() / key).touch()
        _sweep()


def reprieve(keys: Iterable[str]) -> None:
    """Forget any removal of these that has been put off."""
    for key in keys:
        (_leaving() / key).unlink(missing_ok=True)


@contextmanager
def spared() -> Iterator[None]:
    """No file goes meanwhile, so that a backup finds all that its documents name."""
    try:
        with _lock_file() as lock:
            locks.lock(lock, locks.LOCK_SH)
            yield
    finally:
        _sweep()


def _sweep() -> None:
    with _lock_file() as lock:
        if locks.lock(lock, locks.LOCK_EX | locks.LOCK_NB):
            for mark in _leaving().iterdir():
                path_of(mark.name).unlink(missing_ok=True)
                mark.unlink(missing_ok=True)


def _lock_file() -> BinaryIO:
    return (settings.DATA_DIR / "attachments.lock").open("a+b")


def _leaving() -> Path:
    folder = Path(settings.MEDIA_ROOT) / "leaving"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _pending(key: str) -> Path:
    return Path(settings.MEDIA_ROOT) / "pending" / key
