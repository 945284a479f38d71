"""Collecting notices into digests, as often as each person has chosen."""

from datetime import datetime, timedelta
from email.utils import make_msgid
from urllib.parse import urlsplit

from django.db import transaction
from django.utils import timezone
from django.utils.encoding import punycode

from catalog.database import chunked
from sdi.delivery import queries
from sdi.delivery.editing import get_or_create_subscription
from sdi.delivery.models import Digest, DigestItem, Frequency, Subscription
from sdi.queries import get_own_notices

DAY_BEGINS_AT = 7
# More go in further messages, because mail servers refuse large ones.
MAX_NOTICES = 200


def create_digests() -> None:
    for person in list(queries.get_people_awaiting_mail()):
        subscription = get_or_create_subscription(person)
        # Look first: a transaction takes the one write lock.
        if _list_due_notice_ids(subscription):
            _store_digests(subscription.pk)


def get_period_start(frequency: str, now: datetime) -> datetime:
    """Return this morning or this week's Monday morning, in the library's time zone."""
    local = timezone.localtime(now)
    day = local - timedelta(hours=DAY_BEGINS_AT)
    if frequency == Frequency.WEEKLY:
        day -= timedelta(days=day.weekday())
    return day.replace(hour=DAY_BEGINS_AT, minute=0, second=0, microsecond=0)


@transaction.atomic
def _store_digests(subscription_id: int) -> None:
    # A second run waits for this transaction, and then finds nothing due.
    subscription = Subscription.objects.filter(pk=subscription_id).first()
    if subscription is None:
        return
    for notice_ids in chunked(_list_due_notice_ids(subscription), MAX_NOTICES):
        digest = Digest.objects.create(subscription=subscription, message_id=make_message_id())
        DigestItem.objects.bulk_create(DigestItem(digest=digest, notice_id=pk) for pk in notice_ids)


def _list_due_notice_ids(subscription: Subscription) -> list[int]:
    if not subscription.wants_mail or _has_digest_this_period(subscription):
        return []
    notices = queries.filter_unmailed(get_own_notices(subscription.person))
    return list(notices.order_by("pk").values_list("pk", flat=True))


def _has_digest_this_period(subscription: Subscription) -> bool:
    if subscription.frequency == Frequency.AT_ONCE:
        return False
    start = get_period_start(subscription.frequency, timezone.now())
    return subscription.digests.filter(created__gte=start).exists()


def make_message_id() -> str:
    hostname = urlsplit(queries.get_site_url()).hostname or ""
    return make_msgid(domain=punycode(hostname))
