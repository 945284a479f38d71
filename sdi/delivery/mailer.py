"""Sending stored digests. No transaction is open while the mail server is being contacted."""

import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import timedelta
from smtplib import SMTP, SMTPRecipientsRefused, SMTPResponseException
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends import smtp
from django.core.validators import validate_email
from django.template.defaultfilters import pluralize
from django.utils import timezone

from catalog.jobs.models import Job
from catalog.jobs.tasks import UNEXPECTED
from catalog.words import tidy
from sdi.delivery import queries
from sdi.delivery.digests import create_digests
from sdi.delivery.emails import compose_email
from sdi.delivery.models import Digest
from sdi.models import Notice

MAX_RETRY_DELAY = timedelta(hours=1)

logger = logging.getLogger(__name__)


class NotSent(Exception):
    """This digest could not be sent. The next one still may be."""


class ServerUnusable(NotSent):
    """No digest can be sent for now."""


@dataclass
class MailingReport:
    sent: int = 0
    waiting: int = 0
    warnings: list[str] = field(default_factory=list)
    noun: str = "digest"

    @property
    def lines(self) -> list[str]:
        lines = [f"Warning: {warning}" for warning in dict.fromkeys(self.warnings)]
        if self.sent or self.waiting:
            summary = f"{self.sent:,} {self.noun}{pluralize(self.sent)} sent."
            if self.waiting:
                summary += f" {self.waiting:,} still to send: nothing is lost."
            lines.append(summary)
        return lines


def send_due_digests(*, retry_now: bool = False) -> MailingReport:
    """Create and send the digests that are due.

    With `retry_now`, a digest that failed before does not wait for its next try.
    """
    report = MailingReport()
    if not queries.is_mail_configured():
        return report
    create_digests()
    due = queries.get_claimable_digests()
    if not retry_now:
        due = due.filter(next_try__lte=timezone.now())
    # Those that have never failed go first.
    for pk, next_try in list(due.order_by("failure", "pk").values_list("pk", "next_try")):
        # A failure moves `next_try`, so what another run has just tried is left alone too.
        unclaimed = queries.get_claimable_digests().filter(pk=pk, next_try=next_try)
        if not unclaimed.update(claimed_at=timezone.now()):
            continue
        try:
            if _send(pk):
                report.sent += 1
        except NotSent as failure:
            report.warnings.append(str(failure))
            _postpone(pk, failure)
            if isinstance(failure, ServerUnusable):
                break
        except (SystemExit, KeyboardInterrupt):  # Told to stop: the next run need not wait.
            Digest.objects.filter(pk=pk).update(claimed_at=None)
            raise
    report.waiting = queries.get_unsent_digests().count()
    return report


def send_as_job(job: Job) -> None:
    job.summary = send_due_digests(retry_now=True).lines or ["No digest is due."]


def _send(digest_id: int) -> bool:
    """Send a claimed digest. If it has nothing left to send, delete it and return False."""
    claimed = Digest.objects.filter(pk=digest_id)
    digest = claimed.select_related("subscription__person").first()
    if digest is None:
        return False
    notices = _refresh_notices(digest)
    if not notices:
        claimed.delete()
        return False
    transmit(_build_message(digest, notices))
    claimed.update(sent_at=timezone.now(), failure="")
    return True


def _refresh_notices(digest: Digest) -> list[Notice]:
    """Return the digest's notices that are still to be mailed, and take hidden ones out of it."""
    if not digest.subscription.wants_mail:
        return []
    visible = queries.get_notices_to_show(digest.subscription.person).filter(
        digest_item__digest=digest
    )
    notices = list(visible.order_by("profile__name", "profile", "pk"))
    # A notice whose document is now hidden joins a later digest if it becomes visible again.
    digest.items.exclude(pk__in=[notice.pk for notice in notices]).delete()
    return notices


def _build_message(digest: Digest, notices: list[Notice]) -> EmailMessage:
    person = digest.subscription.person
    try:
        validate_email(person.email)
        return compose_email(digest, notices)
    except ValidationError as error:
        raise NotSent(f"“{tidy(person.email)}” is not an e-mail address.") from error
    except Exception as error:  # Whatever is wrong with one digest must not stop the rest.
        logger.exception("The digest for %s could not be written.", person)
        raise NotSent(UNEXPECTED) from error


def transmit(
    message: EmailMessage, noun: str = "digest", before_data: Callable[[], None] | None = None
) -> None:
    """Send on a connection of its own, so that one message's failure cannot affect the next.

    `before_data` is called at the last moment at which the server cannot have taken the message.
    """
    server = f"The mail server {settings.EMAIL_HOST}:{settings.EMAIL_PORT}"
    connection = get_connection()
    try:
        try:
            connection.open()
        except (OSError, ValueError) as error:
            raise ServerUnusable(f"{server} cannot be used: {_describe_error(error)}") from error
        if before_data and isinstance(connection, smtp.EmailBackend) and connection.connection:
            _call_before_data(connection.connection, before_data)
        connection.send_messages([message])
    except (OSError, ValueError) as error:
        raise NotSent(
            f"The {noun} to {message.to[0]} was not taken: {_describe_error(error)}"
        ) from error
    finally:
        with suppress(OSError):  # An error on closing does not undo a message that was sent.
            connection.close()


def _call_before_data(session: SMTP, callback: Callable[[], None]) -> None:
    send_data = session.data

    def call_and_send(msg: Any) -> tuple[int, bytes]:
        callback()
        return send_data(msg)

    session.data = call_and_send  # type: ignore[method-assign]


def _describe_error(error: Exception) -> str:
    if isinstance(error, SMTPRecipientsRefused):
        first_refusal = next(iter(error.recipients.values()))
        error = SMTPResponseException(*first_refusal)
    if isinstance(error, SMTPResponseException):
        reply = error.smtp_error
        text = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
        return tidy(f"{error.smtp_code} {text}")
    return tidy(getattr(error, "strerror", None) or str(error))


def _postpone(digest_id: int, failure: NotSent) -> None:
    """Release the claim, and make the digest wait as long again as it has waited already."""
    digest = Digest.objects.filter(pk=digest_id).first()
    if digest is None:
        return
    now = timezone.now()
    next_try = now + min(now - digest.created, MAX_RETRY_DELAY)
    changes = {"claimed_at": None, "failure": str(failure), "next_try": next_try}
    Digest.objects.filter(pk=digest_id).update(**changes)
    if isinstance(failure, ServerUnusable):
        queries.get_claimable_digests().filter(next_try__lte=now).update(**changes)
