"""The backup file: a zip of tables and files, with a manifest that vouches for each."""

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

FORMAT, VERSION = "dualdex-backup", 1
MANIFEST, FILES = "manifest.json", "files/"

_PIECE = 1 << 20
_LARGEST_MANIFEST = 256 << 20
_ZIP_FAULTS = (BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)
_NEWER = "was made by a newer version of Dualdex. Upgrade this one, then restore it."


@dataclass
class Table:
    columns: list[str]
    rows: int
    last_key: int


@dataclass
class Manifest:
    made_at: str
    migrations: list[tuple[str, str]]
    tables: dict[str, Table] = field(default_factory=dict)  # By the model's label.
    left_out: list[str] = field(default_factory=list)
    checksums: dict[str, str] = field(default_factory=dict)  # SHA-256, by the member's name.

    @property
    def files(self) -> list[str]:
        return [name.removeprefix(FILES) for name in self.checksums if name.startswith(FILES)]

    def rows_of(self, label: str) -> int:
        return self.tables[label].rows if label in self.tables else 0


def table_member(label: str) -> str:
    return f"tables/{label}.jsonl"


def pieces_of(stream: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(stream.read, _PIECE), b"")


class Archive:
    def __init__(self, zipped: ZipFile, manifest: Manifest) -> None:
        self._zipped, self.manifest = zipped, manifest

    def add(self, member: str, pieces: Iterable[bytes]) -> None:
        checksum = hashlib.sha256()
        with self._zipped.open(member, "w", force_zip64=True) as stream:
            for piece in pieces:
                checksum.update(piece)
                stream.write(piece)
        self.manifest.checksums[member] = checksum.hexdigest()

    def pieces(self, member: str) -> Iterator[bytes]:
        with self._zipped.open(member) as stream:
            yield from pieces_of(stream)

    def lines(self, member: str) -> Iterator[bytes]:
        with self._zipped.open(member) as stream:
            yield from stream


@contextmanager
def new_archive(stream: IO[bytes], manifest: Manifest) -> Iterator[Archive]:
    with ZipFile(stream, "w", ZIP_DEFLATED, compresslevel=3) as zipped:
        yield Archive(zipped, manifest)
        described = {"format": FORMAT, "version": VERSION} | asdict(manifest)
        zipped.writestr(MANIFEST, json.dumps(described, indent=1))


@contextmanager
def opened_archive(path: Path, known: set[tuple[str, str]]) -> Iterator[Archive]:
    """Refuses it unless it is whole, and its migrations are among those `known`."""
    try:
        stream = path.open("rb")
    except OSError as error:
        raise Refusal(f"{path} cannot be read: {error.strerror}.") from error
    with stream:
        try:
            zipped = ZipFile(stream)
        except _ZIP_FAULTS as error:
            raise BadFile(f"{path} is not a Dualdex backup, or is cut short.") from error
        manifest = _read_manifest(zipped, path)
        if not known.issuperset(manifest.migrations):
            raise BadFile(f"{path} {_NEWER}")
        for member in dict.fromkeys([*map(table_member, manifest.tables), *manifest.checksums]):
            if not _stays_inside(member):
                raise BadFile(f"{path} names a file outside the library: {member!r}.")
            if not _is_intact(zipped, member, manifest):
                raise BadFile(f"{path} is damaged: {member} is missing or has changed.")
        yield Archive(zipped, manifest)


def _read_manifest(zipped: ZipFile, path: Path) -> Manifest:
    try:
        described: Any = None
        if MANIFEST in zipped.namelist():
            with zipped.open(MANIFEST) as stream:
                described = json.loads(stream.read(_LARGEST_MANIFEST))
        if not isinstance(described, dict) or described.get("format") != FORMAT:
            raise BadFile(f"{path} is not a Dualdex backup.")
        if described["version"] > VERSION:
            raise BadFile(f"{path} {_NEWER}")
        return Manifest(
            datetime.fromisoformat(described["made_at"]).isoformat(),
            [(str(app), str(name)) for app, name in described["migrations"]],
            {
                label: Table([*map(str, each["columns"])], int(each["rows"]), int(each["last_key"]))
                for label, each in described["tables"].items()
            },
            [*map(str, described["left_out"])],
            dict(described["checksums"].items()),
        )
    except (*_ZIP_FAULTS, KeyError, TypeError, AttributeError) as error:
        raise BadFile(f"{path} is damaged: its manifest cannot be read.") from error


def _stays_inside(member: str) -> bool:
    parts = member.split("/")
    return all(part not in ("", ".", "..") and "\\" not in part for part in parts)


def _is_intact(zipped: ZipFile, member: str, manifest: Manifest) -> bool:
    checksum = hashlib.sha256()
    try:
        with zipped.open(member) as stream:
            for piece in pieces_of(stream):
                checksum.update(piece)
    except (*_ZIP_FAULTS, KeyError):
        return False
    return checksum.hexdigest() == manifest.checksums.get(member)
