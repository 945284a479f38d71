"""Handing stored digests to the mail server. No transaction is open while it is spoken to."""

import logging
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import timedelta
from smtplib import SMTPRecipientsRefused, SMTPResponseException

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage, get_connection
from django.core.validators import validate_email
from django.template.defaultfilters import pluralize
from django.utils import timezone

from catalog.jobs.models import Job
from catalog.jobs.tasks import UNEXPECTED
from catalog.words import tidy
from sdi.delivery import queries
from sdi.delivery.composing import compose
from sdi.delivery.gathering import gather_digests
from sdi.delivery.models import Digest
from sdi.models import Notice

LONGEST_WAIT = timedelta(hours=1)

logger = logging.getLogger(__name__)


class NotSent(Exception):
    """This digest did not go. The next one may."""


class ServerUnusable(NotSent):
    """No digest can go for now."""


@dataclass
class Mailing:
    sent: int = 0
    waiting: int = 0
    warnings: list[str] = field(default_factory=list)

    @property
    def lines(self) -> list[str]:
        summary = f"{self.sent:,} digest{pluralize(self.sent)} sent."
        if self.waiting:
            summary += f" {self.waiting:,} still to send: nothing is lost."
        warnings = [f"Warning: {warning}" for warning in dict.fromkeys(self.warnings)]
        return [*warnings, summary] if self.sent or self.waiting else warnings


def send_what_is_due(*, retry_now: bool = False) -> Mailing:
    """With `retry_now`, a digest that failed before does not wait for its next try."""
    mailing = Mailing()
    if not queries.mail_is_on():
        return mailing
    gather_digests()
    due = queries.claimable_digests()
    if not retry_now:
        due = due.filter(next_try__lte=timezone.now())
    # Those that have never failed go first.
    for pk, next_try in list(due.order_by("failure", "pk").values_list("pk", "next_try")):
        # A failure moves `next_try`, so what another run has just tried is left alone too.
        unclaimed = queries.claimable_digests().filter(pk=pk, next_try=next_try)
        if not unclaimed.update(claimed_at=timezone.now()):
            continue
        try:
            mailing.sent += _send(pk)
        except NotSent as failure:
            mailing.warnings.append(str(failure))
            _put_off(pk, failure)
            if isinstance(failure, ServerUnusable):
                break
        except (SystemExit, KeyboardInterrupt):  # Told to stop: the next run need not wait.
            Digest.objects.filter(pk=pk).update(claimed_at=None)
            raise
    mailing.waiting = queries.unsent_digests().count()
    return mailing


def send_as_job(job: Job) -> None:
    job.summary = send_what_is_due(retry_now=True).lines or ["No digest is due."]


def _send(pk: int) -> bool:
    """The claimed digest, as things stand now. False if that leaves nothing to send."""
    claimed = Digest.objects.filter(pk=pk)
    digest = claimed.select_related("subscription__person").first()
    notices = _still_wanted(digest) if digest else []
    if digest is None or not notices:
        claimed.delete()
        return False
    _hand_over(_message(digest, notices))
    claimed.update(sent_at=timezone.now(), failure="")
    return True


def _still_wanted(digest: Digest) -> list[Notice]:
    if not digest.subscription.wants_mail:
        return []
    visible = queries.notices_to_show(digest.subscription.person).filter(digest_item__digest=digest)
    notices = list(visible.order_by("profile__name", "profile", "pk"))
    # A notice whose document has gone out of sight joins a later digest if it comes back.
    digest.items.exclude(pk__in=[notice.pk for notice in notices]).delete()
    return notices


def _message(digest: Digest, notices: list[Notice]) -> EmailMessage:
    person = digest.subscription.person
    try:
        validate_email(person.email)
        return compose(digest, notices)
    except ValidationError as error:
        raise NotSent(f"“{tidy(person.email)}” is not an e-mail address.") from error
    except Exception as error:  # Whatever is wrong with one digest must not stop the rest.
        logger.exception("The digest for %s could not be written.", person)
        raise NotSent(UNEXPECTED) from error


def _hand_over(message: EmailMessage) -> None:
    """On a connection of its own, so that one message's trouble cannot spoil the next."""
    server = f"The mail server {settings.EMAIL_HOST}:{settings.EMAIL_PORT}"
    connection = get_connection()
    try:
        try:
            connection.open()
        except (OSError, ValueError) as error:
            raise ServerUnusable(f"{server} cannot be used: {_reason(error)}") from error
        connection.send_messages([message])
    except (OSError, ValueError) as error:
        raise NotSent(f"The digest to {message.to[0]} was not taken: {_reason(error)}") from error
    finally:
        with suppress(OSError):  # A bad goodbye does not undo a message that was taken.
            connection.close()


def _reason(error: Exception) -> str:
    if isinstance(error, SMTPRecipientsRefused):
        error = SMTPResponseException(*next(iter(error.recipients.values())))
    if isinstance(error, SMTPResponseException):
        reply = error.smtp_error
        text = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
        return tidy(f"{error.smtp_code} {text}")
    return tidy(getattr(error, "strerror", None) or str(error))


def _put_off(pk: int, failure: NotSent) -> None:
    """Give up the claim. A digest waits as long again as it has waited already."""
    now = timezone.now()
    for digest in Digest.objects.filter(pk=pk):
        next_try = now + min(now - digest.created, LONGEST_WAIT)
        outcome = {"claimed_at": None, "failure": str(failure), "next_try": next_try}
        Digest.objects.filter(pk=pk).update(**outcome)
        if isinstance(failure, ServerUnusable):
            queries.claimable_digests().filter(next_try__lte=now).update(**outcome)
