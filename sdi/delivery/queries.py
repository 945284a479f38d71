"""Reading what is to be delivered, and the state of the digests."""

from datetime import timedelta

from django.conf import settings
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from catalog.accounts.models import User
from sdi.delivery.models import Digest, Frequency
from sdi.models import Notice
from sdi.queries import get_own_notices

# So that setting up mail late does not send everyone years of notices.
MAX_NOTICE_AGE = timedelta(days=30)
# Longer than a mail server can keep one attempt waiting.
CLAIM_TIMEOUT = timedelta(minutes=5)


def is_mail_configured() -> bool:
    return bool(settings.EMAIL_HOST)


def get_site_url() -> str:
    """Return the address that links in e-mail begin with."""
    return settings.SITE_URL or "http://127.0.0.1:8000"


def get_notices_to_show(person: User) -> QuerySet[Notice]:
    """Return the person's notices that they may see now, with all that a digest or feed shows."""
    notices = get_own_notices(person).select_related("profile", "document")
    return notices.prefetch_related("document__authors")


def filter_unmailed(notices: QuerySet[Notice]) -> QuerySet[Notice]:
    """Keep the recent notices that are in no digest, and came after their owner turned mail on."""
    since = "profile__owner__subscription__mail_since"
    return notices.filter(
        Q((since, None)) | Q(created__gte=F(since)),
        created__gte=timezone.now() - MAX_NOTICE_AGE,
        digest_item=None,
    )


def get_people_awaiting_mail() -> QuerySet[User]:
    owners = filter_unmailed(Notice.objects.all()).values("profile__owner")
    people = User.objects.filter(pk__in=owners, is_active=True).exclude(email="")
    return people.exclude(subscription__frequency=Frequency.OFF).order_by("pk")


def get_unsent_digests() -> QuerySet[Digest]:
    return Digest.objects.filter(sent_at=None)


def get_claimable_digests() -> QuerySet[Digest]:
    """Return the unsent digests that no run has claimed, or whose run must have died."""
    lapsed = Q(claimed_at__lt=timezone.now() - CLAIM_TIMEOUT)
    return get_unsent_digests().filter(Q(claimed_at=None) | lapsed)


def get_failed_digests() -> QuerySet[Digest]:
    return get_unsent_digests().exclude(failure="").select_related("subscription__person")
