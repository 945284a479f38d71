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
    key: str  # The name under which it is stored.
    name: str  # The name that it was uploaded with.


def get_path(key: str) -> Path:
    """Return where the file with this stored name lies."""
    return Path(settings.MEDIA_ROOT) / "attachments" / key


def store_pending(file: UploadedFile) -> Upload:
    """Keep a file while its form is fixed, because a browser does not send it twice."""
    name = words.tidy(file.name or "")[-255:] or "attachment"
    upload = Upload(uuid.uuid4().hex, name)
    pending = get_pending_path(upload.key)
    pending.parent.mkdir(parents=True, exist_ok=True)
    for abandoned in pending.parent.iterdir():
        if abandoned.stat().st_mtime < time.time() - SECONDS_PENDING:
            abandoned.unlink(missing_ok=True)
    with pending.open("wb") as stored:
        shutil.copyfileobj(file, stored)
    return upload


def make_permanent(upload: Upload) -> None:
    """Move a pending file in among the attachments, unless it is there already."""
    get_path(upload.key).parent.mkdir(parents=True, exist_ok=True)
    try:
        get_pending_path(upload.key).rename(get_path(upload.key))
    except FileNotFoundError:
        if not get_path(upload.key).exists():
            raise Refusal(f"Choose the file “{upload.name}” again.") from None


def remove(keys: Iterable[str]) -> None:
    """Delete these files now, or as soon as no `postpone_removals` block is running."""
    keys = [key for key in keys if key]
    if not keys:
        return
    for key in keys:
        (_get_markers_folder() / key).touch()
    _delete_marked_files()


def cancel_removal(keys: Iterable[str]) -> None:
    """Cancel any postponed removal of these files."""
    for key in keys:
        (_get_markers_folder() / key).unlink(missing_ok=True)


@contextmanager
def postpone_removals() -> Iterator[None]:
    """Delete no file during the block, so that a backup finds all that its documents name."""
    try:
        with _open_lock_file() as lock:
            locks.lock(lock, locks.LOCK_SH)
            yield
    finally:
        _delete_marked_files()


def _delete_marked_files() -> None:
    with _open_lock_file() as lock:
        if locks.lock(lock, locks.LOCK_EX | locks.LOCK_NB):
            for marker in _get_markers_folder().iterdir():
                get_path(marker.name).unlink(missing_ok=True)
                marker.unlink(missing_ok=True)


def _open_lock_file() -> BinaryIO:
    return (settings.DATA_DIR / "attachments.lock").open("a+b")


def _get_markers_folder() -> Path:
    """Return the folder that has an empty file for each attachment that is to be deleted."""
    folder = Path(settings.MEDIA_ROOT) / "leaving"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def get_pending_path(key: str) -> Path:
    return Path(settings.MEDIA_ROOT) / "pending" / key
