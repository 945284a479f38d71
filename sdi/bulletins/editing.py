"""Changing a bulletin and its list of recipients, and settling a message that is in doubt."""

from collections.abc import Collection

from django.db import transaction
from django.utils import timezone

from catalog.accounts.models import User
from sdi.bulletins import queries
from sdi.bulletins.models import BulletinMessage, BulletinRecipient, MonthlyBulletin
from sdi.bulletins.months import get_month_after

SETTINGS = ("name", "query", "day", "format", "paper", "is_open", "paused")
State = BulletinMessage.State


@transaction.atomic
def save_bulletin(
    bulletin: MonthlyBulletin, added: Collection[User], removed: Collection[User] = ()
) -> None:
    """Store a new or changed bulletin. A person who has stopped it stays stopped."""
    if bulletin.pk:
        _save_changes(bulletin)
    else:
        bulletin.next_month = bulletin.first_month
        bulletin.save()
    for person in added:
        bulletin.recipients.get_or_create(person=person)
    bulletin.recipients.filter(person__in=removed, stopped=False).delete()
    waiting = queries.get_waiting_messages().filter(issue__bulletin=bulletin)
    waiting.filter(person__in=removed).update(state=State.DROPPED)
    waiting.update(next_try=timezone.now())  # The search may have been corrected.


def subscribe(bulletin: MonthlyBulletin, person: User) -> None:
    bulletin.recipients.update_or_create(person=person, defaults={"stopped": False})


@transaction.atomic
def stop_bulletin(recipient: BulletinRecipient) -> None:
    recipient.stopped = True
    recipient.save(update_fields=["stopped"])
    waiting = queries.get_waiting_messages().filter(issue__bulletin=recipient.bulletin)
    waiting.filter(person=recipient.person).update(state=State.DROPPED)


def settle_doubt(message_id: int, *, has_arrived: bool) -> bool:
    """Record a doubtful message as sent, or let it go again. Return whether it was in doubt."""
    state = State.SENT if has_arrived else State.WAITING
    doubtful = queries.get_doubtful_messages().filter(pk=message_id)
    return bool(doubtful.update(state=state, claimed_at=None, failure="", next_try=timezone.now()))


def _save_changes(bulletin: MonthlyBulletin) -> None:
    stored = MonthlyBulletin.objects.get(pk=bulletin.pk)
    bulletin.next_month = stored.next_month  # An issue may have been made since it was read.
    if stored.paused:
        _skip_missed_issues(bulletin)
    bulletin.save(update_fields=[*SETTINGS, "next_month"])


def _skip_missed_issues(bulletin: MonthlyBulletin) -> None:
    """Leave at most one issue due, which then holds all that came in during the pause."""
    today = timezone.localdate()
    while get_month_after(bulletin.due_on.replace(day=1)).replace(day=bulletin.day) <= today:
        bulletin.next_month = get_month_after(bulletin.next_month)
