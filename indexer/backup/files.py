"""Lists and restores the library's files: attachments, the suggestion model and any others."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings

from catalog.commands import write_atomically
from catalog.documents import attachments
from indexer.backup.archive import FILES_PREFIX, Archive

_TEMPORARY_FOLDERS = {"jobs", "pending", "leaving"}


def get_files_folder() -> Path:
    return Path(settings.MEDIA_ROOT)


def list_kept_files() -> set[str]:
    """Return the files that belong in a backup, by their paths within the folder of files."""
    folder = get_files_folder()
    names = set()
    for child in folder.glob("[!.]*"):
        if child.name in _TEMPORARY_FOLDERS:
            continue
        for path in [child, *child.rglob("[!.]*")]:
            if path.is_file():
                names.add(path.relative_to(folder).as_posix())
    return names


@contextmanager
def replace_files(archive: Archive) -> Iterator[None]:
    """Unpack the backup's files before the block, and remove the others once it has succeeded.

    So whenever the process dies, the database has all the files that it names. This is safe
    because a name is never given to two different files.
    """
    old_names = list_kept_files()
    new_names = set(archive.manifest.files)
    attachments.cancel_removal(Path(name).name for name in new_names)
    try:
        for name in new_names:
            _unpack(archive, name)
        yield
    except BaseException:
        _remove(list_kept_files() & (new_names - old_names))
        raise
    _remove(old_names - new_names)


def _unpack(archive: Archive, name: str) -> None:
    target = get_files_folder() / name
    target.parent.mkdir(parents=True, exist_ok=True)
    with write_atomically(target) as stream:
        stream.writelines(archive.read_chunks(FILES_PREFIX + name))


def _remove(names: set[str]) -> None:
    for name in names:
        (get_files_folder() / name).unlink(missing_ok=True)
