"""The backup file: a zip of tables and files, with a manifest that holds their checksums."""

import hashlib
import json
import lzma
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from catalog.errors import BadFile, Refusal
from catalog.words import format_count

FORMAT = "dualdex-backup"
VERSION = 1
MANIFEST = "manifest.json"
FILES_PREFIX = "files/"

_CHUNK_BYTES = 1 << 20
_LARGEST_MANIFEST = 256 << 20
_ZIP_ERRORS = (BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)
_TOO_NEW = "was made by a newer version of Dualdex. Upgrade this one, then restore it."


@dataclass
class TableSummary:
    columns: list[str]
    rows: int
    last_key: int


@dataclass
class Manifest:
    made_at: str
    migrations: list[tuple[str, str]]
    tables: dict[str, TableSummary] = field(default_factory=dict)  # By the model's label.
    left_out: list[str] = field(default_factory=list)
    checksums: dict[str, str] = field(default_factory=dict)  # SHA-256, by the member's name.

    @property
    def files(self) -> list[str]:
        """The paths of the backed-up files, within the library's folder of files."""
        members = [member for member in self.checksums if member.startswith(FILES_PREFIX)]
        return [member.removeprefix(FILES_PREFIX) for member in members]

    def count_rows(self, label: str) -> int:
        if label not in self.tables:
            return 0
        return self.tables[label].rows


def describe_contents(manifest: Manifest) -> str:
    """Return a phrase that counts the backup's terms, documents, users and attachments."""
    terms = format_count(manifest.count_rows("thesaurus.term"), "term")
    documents = format_count(manifest.count_rows("documents.document"), "document")
    users = format_count(manifest.count_rows("accounts.user"), "user")
    attachment_names = [name for name in manifest.files if name.startswith("attachments/")]
    attachments = format_count(len(attachment_names), "attachment")
    return f"{terms}, {documents}, {users} and {attachments}"


def get_table_member(label: str) -> str:
    """Return the name in the zip file of the table with this model label."""
    return f"tables/{label}.jsonl"


def read_chunks(stream: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(stream.read, _CHUNK_BYTES), b"")


class Archive:
    """An open backup file, for writing or for reading."""

    def __init__(self, zipped: ZipFile, manifest: Manifest) -> None:
        self._zipped = zipped
        self.manifest = manifest

    def add(self, member: str, pieces: Iterable[bytes]) -> None:
        """Write a member, and record its checksum in the manifest."""
        checksum = hashlib.sha256()
        with self._zipped.open(member, "w", force_zip64=True) as stream:
            for chunk in pieces:
                checksum.update(chunk)
                stream.write(chunk)
        self.manifest.checksums[member] = checksum.hexdigest()

    def read_chunks(self, member: str) -> Iterator[bytes]:
        with self._zipped.open(member) as stream:
            yield from read_chunks(stream)

    def read_lines(self, member: str) -> Iterator[bytes]:
        with self._zipped.open(member) as stream:
            yield from stream


@contextmanager
def create_archive(stream: IO[bytes], manifest: Manifest) -> Iterator[Archive]:
    """Open a new backup on the stream. The manifest is written when the block ends."""
    with ZipFile(stream, "w", ZIP_DEFLATED, compresslevel=3) as zipped:
        yield Archive(zipped, manifest)
        data = {"format": FORMAT, "version": VERSION} | asdict(manifest)
        zipped.writestr(MANIFEST, json.dumps(data, indent=1))


@contextmanager
def open_archive(path: Path, known: set[tuple[str, str]]) -> Iterator[Archive]:
    """Open a backup, or refuse it if it is damaged or has migrations that are not `known`."""
    try:
        stream = path.open("rb")
    except OSError as error:
        raise Refusal(f"{path} cannot be read: {error.strerror}.") from error
    with stream:
        try:
            zipped = ZipFile(stream)
        except _ZIP_ERRORS as error:
            raise BadFile(f"{path} is not a Dualdex backup, or is cut short.") from error
        manifest = _read_manifest(zipped, path)
        if not known.issuperset(manifest.migrations):
            raise BadFile(f"{path} {_TOO_NEW}")
        _check_members(zipped, manifest, path)
        yield Archive(zipped, manifest)


def _check_members(zipped: ZipFile, manifest: Manifest, path: Path) -> None:
    members = [get_table_member(label) for label in manifest.tables]
    members.extend(manifest.checksums)
    for member in dict.fromkeys(members):
        if not _is_safe_path(member):
            raise BadFile(f"{path} names a file outside the library: {member!r}.")
        if not _is_intact(zipped, member, manifest):
            raise BadFile(f"{path} is damaged: {member} is missing or has changed.")


def _read_manifest(zipped: ZipFile, path: Path) -> Manifest:
    try:
        data: Any = None
        if MANIFEST in zipped.namelist():
            with zipped.open(MANIFEST) as stream:
                data = json.loads(stream.read(_LARGEST_MANIFEST))
        if not isinstance(data, dict) or data.get("format") != FORMAT:
            raise BadFile(f"{path} is not a Dualdex backup.")
        if data["version"] > VERSION:
            raise BadFile(f"{path} {_TOO_NEW}")
        return _parse_manifest(data)
    except (*_ZIP_ERRORS, KeyError, TypeError, AttributeError) as error:
        raise BadFile(f"{path} is damaged: its manifest cannot be read.") from error


def _parse_manifest(data: dict[str, Any]) -> Manifest:
    """Build a manifest from its JSON. Each value is converted, so that a wrong type fails here."""
    tables = {}
    for label, table in data["tables"].items():
        columns = list(map(str, table["columns"]))
        tables[label] = TableSummary(columns, int(table["rows"]), int(table["last_key"]))
    return Manifest(
        made_at=datetime.fromisoformat(data["made_at"]).isoformat(),
        migrations=[(str(app), str(name)) for app, name in data["migrations"]],
        tables=tables,
        left_out=list(map(str, data["left_out"])),
        checksums=dict(data["checksums"].items()),
    )


def _is_safe_path(member: str) -> bool:
    """Return whether the member, once unpacked, would stay inside the library's folder."""
    if "\\" in member:
        return False
    return {"", ".", ".."}.isdisjoint(member.split("/"))


def _is_intact(zipped: ZipFile, member: str, manifest: Manifest) -> bool:
    checksum = hashlib.sha256()
    try:
        with zipped.open(member) as stream:
            for chunk in read_chunks(stream):
                checksum.update(chunk)
    except (*_ZIP_ERRORS, KeyError):
        return False
    return checksum.hexdigest() == manifest.checksums.get(member)
