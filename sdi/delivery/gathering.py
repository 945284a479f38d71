"""Putting notices into digests, as often as each person has chosen."""

from datetime import datetime, timedelta
from email.utils import make_msgid
from urllib.parse import urlsplit

from django.db import transaction
from django.utils import timezone
from django.utils.encoding import punycode

from catalog.database import chunked
from sdi.delivery import queries
from sdi.delivery.models import Digest, DigestItem, Frequency, Subscription
from sdi.delivery.subscribing import subscription_of
from sdi.queries import notices_for

DAY_BEGINS_AT = 7
# More go in further messages, because mail servers refuse large ones.
MOST_NOTICES = 200


def gather_digests() -> None:
    for person in list(queries.people_awaiting_mail()):
        subscription = subscription_of(person)
        # Look first: a transaction takes the one write lock.
        if _notices_due(subscription):
            _gather(subscription.pk)


def period_start(frequency: str, now: datetime) -> datetime:
    """This morning, or this week's Monday morning, by the library's clock."""
    local = timezone.localtime(now)
    day = local - timedelta(hours=DAY_BEGINS_AT)
    if frequency == Frequency.WEEKLY:
        day -= timedelta(days=day.weekday())
    return day.replace(hour=DAY_BEGINS_AT, minute=0, second=0, microsecond=0)


@transaction.atomic
def _gather(subscription_id: int) -> None:
    # A second run waits for this transaction, and then finds nothing due.
    for subscription in Subscription.objects.filter(pk=subscription_id):
        for notice_ids in chunked(_notices_due(subscription), MOST_NOTICES):
            digest = Digest.objects.create(subscription=subscription, message_id=_new_message_id())
            DigestItem.objects.bulk_create(
                DigestItem(digest=digest, notice_id=pk) for pk in notice_ids
            )


def _notices_due(subscription: Subscription) -> list[int]:
    if not subscription.wants_mail or _has_had_its_digest(subscription):
        return []
    notices = queries.unmailed(notices_for(subscription.person))
    return list(notices.order_by("pk").values_list("pk", flat=True))


def _has_had_its_digest(subscription: Subscription) -> bool:
    if subscription.frequency == Frequency.AT_ONCE:
        return False
    start = period_start(subscription.frequency, timezone.now())
    return subscription.digests.filter(created__gte=start).exists()


def _new_message_id() -> str:
    return make_msgid(domain=punycode(urlsplit(queries.site_url()).hostname or ""))
