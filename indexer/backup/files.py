"""The library's files: attachments, the suggestion model, and any others that it keeps."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings

from catalog.commands import whole_file
from catalog.documents import attachments
from indexer.backup.archive import FILES, Archive

_PASSING = {"jobs", "pending", "leaving"}


def folder() -> Path:
    return Path(settings.MEDIA_ROOT)


def kept_files() -> set[str]:
    """By their paths within the folder."""
    found: set[str] = set()
    for top in folder().glob("[!.]*"):
        if top.name not in _PASSING:
            paths = filter(Path.is_file, [top, *top.rglob("[!.]*")])
            found.update(path.relative_to(folder()).as_posix() for path in paths)
    return found


@contextmanager
def replacing_files(archive: Archive) -> Iterator[None]:
    """The backup's files come in before the block, and the others go only once it has succeeded.

    So whenever the process dies, the database has all the files that it names. That a name is
    never given to two different files is what makes this safe.
    """
    before, wanted = kept_files(), set(archive.manifest.files)
    attachments.reprieve(Path(name).name for name in wanted)
    try:
        for name in wanted:
            _unpack(archive, name)
        yield
    except BaseException:
        _remove(kept_files() & wanted - before)
        raise
    _remove(before - wanted)


def _unpack(archive: Archive, name: str) -> None:
    target = folder() / name
    target.parent.mkdir(parents=True, exist_ok=True)
    with whole_file(target) as stream:
        stream.writelines(archive.pieces(FILES + name))


def _remove(names: set[str]) -> None:
    for name in names:
        (folder() / name).unlink(missing_ok=True)
