"""A job's folder: its upload, its output, and the files through which it is watched.

Progress, a request to cancel and the worker's lock are files, not rows: work inside a long
transaction would hide rows, and would block whoever wrote them.
"""

import fcntl
import json
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple


class Progress(NamedTuple):
    done: int = 0
    total: int | None = None
    text: str = ""


class JobFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.upload = path / "upload"
        self.output = path / "output"
        self._progress = path / "progress.json"
        self._cancel = path / "cancel"
        self._lock = path / "lock"

    def make(self) -> None:
        self.path.mkdir(parents=True, exist_ok=True)

    def remove(self) -> None:
        shutil.rmtree(self.path, ignore_errors=True)

    def keep_upload(self, chunks: Iterable[bytes]) -> None:
        self.make()
        with self.upload.open("wb") as file:
            file.writelines(chunks)

    def pass_upload_to(self, other: "JobFolder") -> None:
        other.make()
        if self.upload.exists():
            self.upload.replace(other.upload)

    def write_progress(self, progress: Progress) -> None:
        draft = self._progress.with_suffix(".new")
        draft.write_text(json.dumps(progress))
        draft.replace(self._progress)

    def read_progress(self) -> Progress:
        try:
            return Progress(*json.loads(self._progress.read_text()))
        except (FileNotFoundError, ValueError):
            return Progress()

    def ask_to_cancel(self) -> None:
        self.make()
        self._cancel.touch()

    @property
    def cancel_asked(self) -> bool:
        return self._cancel.exists()

    @contextmanager
    def hold_lock(self) -> Iterator[None]:
        """Mark the job as running. The system releases the lock however the process ends."""
        self.make()
        with self._lock.open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield

    @property
    def is_locked(self) -> bool:
        """Whether a live worker holds the job's lock."""
        try:
            with self._lock.open() as lock:
                fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
        except FileNotFoundError:
            pass
        return False
