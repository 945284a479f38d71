"""Writes a backup, of a database at any state of its migrations, while the site runs."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from catalog.commands import write_atomically
from catalog.database import read_snapshot
from catalog.documents import attachments
from catalog.errors import Refusal
from indexer.backup import files, schema, tables
from indexer.backup.archive import (
    FILES_PREFIX,
    Archive,
    Manifest,
    TableSummary,
    create_archive,
    get_table_member,
    read_chunks,
)

ProgressCallback = Callable[[int, int, str], None]


def make_dated_name(prefix: str) -> str:
    return f"{prefix}-{timezone.localtime():%Y-%m-%d-%H%M%S}.zip"


def write_backup(path: Path, report: ProgressCallback = lambda done, total, text: None) -> Manifest:
    """Write the library to a file, and return its manifest.

    Only its owner may read the file, which holds password hashes and restricted documents.
    """
    _check_target(path)
    with attachments.postpone_removals(), read_snapshot():
        migrations = _get_checked_migrations()
        manifest = Manifest(timezone.now().isoformat(), sorted(migrations))
        with write_atomically(path, 0o600) as stream, create_archive(stream, manifest) as archive:
            _add_files(archive, report)
            models = schema.get_models_at(migrations)
            for done, (label, model) in enumerate(sorted(models.items())):
                report(done, len(models), "Copying tables")
                if tables.is_kept(model):
                    _add_table(archive, label, model)
                else:
                    manifest.left_out.append(label)
    return manifest


def _check_target(path: Path) -> None:
    """Refuse a path that would overwrite the library's database or secret key."""
    target = path.resolve()
    is_library_file = target.name.startswith(("library.sqlite3", "secret-key"))
    if is_library_file and target.parent == settings.DATA_DIR:
        raise Refusal(f"{path} is a part of the library itself. Choose another name.")


def _get_checked_migrations() -> set[schema.Migration]:
    """Return the applied migrations, or refuse if there are none or some are unknown."""
    applied = schema.get_applied_migrations()
    if not applied:
        raise Refusal(f"There is no library in {settings.DATA_DIR} yet, so nothing to back up.")
    if not applied <= schema.get_known_migrations():
        raise Refusal("A newer version of Dualdex has used this library. Back it up with that one.")
    return applied


def _add_files(archive: Archive, report: ProgressCallback) -> None:
    names = sorted(files.list_kept_files())
    for done, name in enumerate(names):
        report(done, len(names), "Copying files")
        with suppress(FileNotFoundError), (files.get_files_folder() / name).open("rb") as stream:
            archive.add(FILES_PREFIX + name, read_chunks(stream))


def _add_table(archive: Archive, label: str, model: schema.Model) -> None:
    table = TableSummary(list(tables.get_columns(model)), 0, tables.get_last_id(model))

    def dump_and_count() -> Iterator[bytes]:
        for lines in tables.dump_rows(model):
            table.rows += lines.count(b"\n")
            yield lines

    archive.add(get_table_member(label), dump_and_count())
    archive.manifest.tables[label] = table
