"""The periodic work that makes and sends notices, in place of `distribute` under cron."""

import logging

from catalog.jobs.periodic import PERIODIC_WORK

logger = logging.getLogger(__name__)


def register() -> None:
    # Separate entries, so that stored digests still go when matching fails.
    PERIODIC_WORK["make notices"] = _make_notices
    PERIODIC_WORK["send digests"] = _send_digests
    PERIODIC_WORK["send bulletins"] = _send_bulletins


def _make_notices() -> None:
    # Imported here, since every command loads this module and only the worker needs these.
    from sdi.distribution import create_notices

    count = sum(1 for _ in create_notices())
    logger.info("%s new notices.", count)


def _send_digests() -> None:
    from sdi.delivery.mailer import send_due_digests

    for warning in dict.fromkeys(send_due_digests().warnings):
        logger.warning(warning)


def _send_bulletins() -> None:
    from sdi.bulletins.mailer import send_due_bulletins

    for warning in dict.fromkeys(send_due_bulletins().warnings):
        logger.warning(warning)
