"""Applying migrations at a start, with a way back."""

from collections.abc import Callable

from django.conf import settings
from django.core.files import locks
from django.core.management import call_command

from catalog.errors import Refusal
from indexer.backup import schema
from indexer.backup.writing import dated_name, write_backup


def upgrade(tell: Callable[[str], None]) -> None:
    """Servers that start together take turns, and the later ones find nothing left to do."""
    with (settings.DATA_DIR / "upgrade.lock").open("ab") as lock:
        locks.lock(lock, locks.LOCK_EX)
        if schema.known_migrations() - schema.applied_migrations() and schema.library_is_in_use():
            _back_up(tell)
        call_command("migrate", interactive=False, verbosity=0)


def _back_up(tell: Callable[[str], None]) -> None:
    path = settings.DATA_DIR / "backups" / dated_name("before-upgrade")
    tell(f"This version changes the database. Backing the library up first, to {path}")
    try:
        path.parent.mkdir(exist_ok=True)
        write_backup(path)
    except (Refusal, OSError) as fault:
        raise Refusal(f"The library was not upgraded, for want of a backup. {fault}") from fault
