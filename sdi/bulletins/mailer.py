"""Sending each issue once to each recipient. No transaction is open meanwhile.

A message is claimed, printed, marked as handed over just before its text goes to the mail server,
and then marked as sent. Whatever fails before the hand-over is tried again. A message that is
left handed over may have arrived, so it goes again only if a curator says so.
"""

import logging
from collections.abc import Hashable
from datetime import datetime
from smtplib import SMTPDataError
from typing import Any

from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.core.validators import validate_email
from django.db.models import QuerySet
from django.utils import timezone

from catalog.errors import Refusal
from catalog.jobs.tasks import UNEXPECTED
from catalog.reports.selection import Selection
from catalog.words import tidy
from sdi.bulletins import queries
from sdi.bulletins.emails import compose_email, print_issue
from sdi.bulletins.issues import create_due_issues
from sdi.bulletins.models import BulletinMessage, BulletinRecipient
from sdi.delivery.mailer import MAX_RETRY_DELAY, MailingReport, NotSent, ServerUnusable, transmit
from sdi.delivery.queries import CLAIM_TIMEOUT, is_mail_configured

State = BulletinMessage.State
# The last file that was printed, by what it holds. Most recipients get the same one.
PrintedFiles = dict[Hashable, bytes]

logger = logging.getLogger(__name__)


class ClaimLost(Exception):
    """The message has been stopped or deleted, or another run has taken it over."""


class Claim:
    """One run's sole right to send a message."""

    def __init__(self, message_id: int, claimed_at: datetime) -> None:
        self.message_id = message_id
        self.claimed_at = claimed_at
        self.is_handed_over = False

    @property
    def held(self) -> QuerySet[BulletinMessage]:
        return BulletinMessage.objects.filter(pk=self.message_id, claimed_at=self.claimed_at)

    def keep_alive(self, done: int, total: int) -> None:
        """Renew the claim now and then while a long bulletin is printed."""
        if timezone.now() - self.claimed_at > CLAIM_TIMEOUT / 5:
            self._renew()

    def hand_over(self) -> None:
        self._renew(state=State.HANDED_OVER)
        self.is_handed_over = True

    def _renew(self, **changes: Any) -> None:
        now = timezone.now()
        if not self.held.filter(state=State.WAITING).update(claimed_at=now, **changes):
            raise ClaimLost
        self.claimed_at = now


def send_due_bulletins(*, retry_now: bool = False) -> MailingReport:
    """Make the issues that are due, and send their messages.

    With `retry_now`, a message that failed before does not wait for its next try.
    """
    report = MailingReport(noun="bulletin")
    if not is_mail_configured():
        return report
    create_due_issues()
    due = queries.get_claimable_messages()
    if not retry_now:
        due = due.filter(next_try__lte=timezone.now())
    files: PrintedFiles = {}
    for pk, next_try in list(due.order_by("failure", "pk").values_list("pk", "next_try")):
        claim = Claim(pk, timezone.now())
        # A failure moves `next_try`, so what another run has just tried is left alone too.
        unclaimed = queries.get_claimable_messages().filter(pk=pk, next_try=next_try)
        if not unclaimed.update(claimed_at=claim.claimed_at):
            continue
        try:
            if _send(claim, files):
                report.sent += 1
        except ClaimLost:
            continue
        except NotSent as failure:
            report.warnings.append(str(failure))
            _record_failure(claim, failure)
            if isinstance(failure, ServerUnusable):
                break
        except (SystemExit, KeyboardInterrupt):  # Told to stop: the next run need not wait.
            claim.held.update(claimed_at=None)
            raise
    report.waiting = queries.get_waiting_messages().count()
    for message in queries.get_doubtful_messages().select_related("issue__bulletin", "person"):
        report.warnings.append(f"{message} may not have arrived. See Alerts → Bulletins.")
    return report


def _send(claim: Claim, files: PrintedFiles) -> bool:
    """Send a claimed message, and return whether there was anything to send."""
    message = claim.held.select_related("issue__bulletin", "person").first()
    if message is None:
        raise ClaimLost
    recipients = queries.get_current_recipients().filter(bulletin=message.issue.bulletin)
    recipient = recipients.filter(person=message.person).first()
    if recipient is None:
        claim.held.update(state=State.DROPPED, failure="")
        return False
    email = _build_email(message, recipient, claim, files)
    if email is None:
        claim.held.update(state=State.EMPTY, failure="")
        return False
    transmit(email, "bulletin", claim.hand_over)
    BulletinMessage.objects.filter(pk=message.pk).update(state=State.SENT, failure="")
    return True


def _build_email(
    message: BulletinMessage, recipient: BulletinRecipient, claim: Claim, files: PrintedFiles
) -> EmailMessage | None:
    """Return the e-mail, or None if the issue has nothing that this person may see."""
    person = message.person
    try:
        selection = queries.select_issue(message.issue, person)
        if not selection.documents.exists():
            return None
        if not person.email:
            raise NotSent(f"{person} has no e-mail address.")
        validate_email(person.email)
        printed = _print_once(message, selection, claim, files)
        return compose_email(message, recipient, selection, printed)
    except (ClaimLost, NotSent):
        raise
    except ValidationError as error:
        raise NotSent(f"“{tidy(person.email)}” is not an e-mail address.") from error
    except Refusal as refusal:
        raise NotSent(f"“{message.issue}” cannot be made. {refusal}") from refusal
    except Exception as error:  # Whatever is wrong with one message must not stop the rest.
        logger.exception("%s could not be written.", message)
        raise NotSent(UNEXPECTED) from error


def _print_once(
    message: BulletinMessage, selection: Selection, claim: Claim, files: PrintedFiles
) -> bytes:
    issue = message.issue
    document_ids = frozenset(selection.documents.values_list("pk", flat=True))
    key = (issue.pk, issue.bulletin.format, selection.labels.language, document_ids)
    if key not in files:
        files.clear()
        files[key] = print_issue(issue, selection, claim.keep_alive)
    return files[key]


def _record_failure(claim: Claim, failure: NotSent) -> None:
    """Release the claim, and make the message wait as long again as it has waited already."""
    message = claim.held.exclude(state=State.DROPPED).first()
    if message is None:
        return
    if claim.is_handed_over and not isinstance(failure.__cause__, SMTPDataError):
        claim.held.update(claimed_at=None)  # The server said neither yes nor no.
        return
    now = timezone.now()
    next_try = now + min(now - message.created, MAX_RETRY_DELAY)
    changes = {"claimed_at": None, "failure": str(failure), "next_try": next_try}
    claim.held.update(state=State.WAITING, **changes)
    if isinstance(failure, ServerUnusable):
        queries.get_claimable_messages().filter(next_try__lte=now).update(**changes)
