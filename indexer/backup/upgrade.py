"""Applies new migrations when the server starts, after backing the library up."""

from collections.abc import Callable

from django.conf import settings
from django.core.files import locks
from django.core.management import call_command

from catalog.errors import Refusal
from indexer.backup import schema
from indexer.backup.create import make_dated_name, write_backup


def upgrade_library(tell: Callable[[str], None]) -> None:
    """Migrate the database, first backing up a library that is in use.

    Servers that start together take turns, and the later ones find nothing left to do.
    """
    with (settings.DATA_DIR / "upgrade.lock").open("ab") as lock:
        locks.lock(lock, locks.LOCK_EX)
        unapplied = schema.get_known_migrations() - schema.get_applied_migrations()
        if unapplied and schema.is_library_in_use():
            _back_up(tell)
        call_command("migrate", interactive=False, verbosity=0)


def _back_up(tell: Callable[[str], None]) -> None:
    path = settings.DATA_DIR / "backups" / make_dated_name("before-upgrade")
    tell(f"This version changes the database. Backing the library up first, to {path}")
    try:
        path.parent.mkdir(exist_ok=True)
        write_backup(path)
    except (Refusal, OSError) as error:
        raise Refusal(f"The library was not upgraded, for want of a backup. {error}") from error
