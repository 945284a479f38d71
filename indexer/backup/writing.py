"""Making a backup, of a database at any state of its migrations, while the site runs."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from catalog.commands import whole_file
from catalog.documents import attachments
from catalog.errors import Refusal
from indexer.backup import files, schema, tables
from indexer.backup.archive import (
    FILES,
    Archive,
    Manifest,
    Table,
    new_archive,
    pieces_of,
    table_member,
)
from indexer.snapshot import snapshot

Progress = Callable[[int, int, str], None]


def dated_name(prefix: str) -> str:
    return f"{prefix}-{timezone.localtime():%Y-%m-%d-%H%M%S}.zip"


def write_backup(path: Path, report: Progress = lambda done, total, text: None) -> Manifest:
    """Only its owner may read the file, which holds password hashes and restricted documents."""
    _keep_clear_of_library(path)
    with attachments.spared(), snapshot():
        migrations = _migrations()
        manifest = Manifest(timezone.now().isoformat(), sorted(migrations))
        with whole_file(path, 0o600) as stream, new_archive(stream, manifest) as archive:
            _add_files(archive, report)
            models = schema.models_at(migrations)
            for done, (label, model) in enumerate(sorted(models.items())):
                report(done, len(models), "Copying tables")
                if tables.is_kept(model):
                    _add_table(archive, label, model)
                else:
                    manifest.left_out.append(label)
    return manifest


def _keep_clear_of_library(path: Path) -> None:
    target = path.resolve()
    is_own = target.name.startswith(("library.sqlite3", "secret-key"))
    if is_own and target.parent == settings.DATA_DIR:
        raise Refusal(f"{path} is a part of the library itself. Choose another name.")


def _migrations() -> set[schema.Migration]:
    applied = schema.applied_migrations()
    if not applied:
        raise Refusal(f"There is no library in {settings.DATA_DIR} yet, so nothing to back up.")
    if not applied <= schema.known_migrations():
        raise Refusal("A newer version of Dualdex has used this library. Back it up with that one.")
    return applied


def _add_files(archive: Archive, report: Progress) -> None:
    names = sorted(files.kept_files())
    for done, name in enumerate(names):
        report(done, len(names), "Copying files")
        with suppress(FileNotFoundError), (files.folder() / name).open("rb") as stream:
            archive.add(FILES + name, pieces_of(stream))


def _add_table(archive: Archive, label: str, model: schema.Model) -> None:
    table = Table(list(tables.columns_of(model)), 0, tables.last_key(model))

    def counting() -> Iterator[bytes]:
        for lines in tables.written_rows(model):
            table.rows += lines.count(b"\n")
            yield lines

    archive.add(table_member(label), counting())
    archive.manifest.tables[label] = table
