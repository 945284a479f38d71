"""What the running site does by itself, in place of `distribute` under cron."""

import logging

from catalog.jobs.periodic import PERIODIC_WORK

logger = logging.getLogger(__name__)


def register() -> None:
    # Apart, so that stored digests still go when matching fails.
    PERIODIC_WORK["make notices"] = _make_notices
    PERIODIC_WORK["send digests"] = _send_digests


def _make_notices() -> None:
    # Imported here, since every command loads this module and only the worker needs these.
    from sdi.distribution import new_notices

    logger.info("%s new notices.", sum(1 for _ in new_notices()))


def _send_digests() -> None:
    from sdi.delivery.sending import send_what_is_due

    for warning in dict.fromkeys(send_what_is_due().warnings):
        logger.warning(warning)
