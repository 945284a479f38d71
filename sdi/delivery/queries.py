"""Reading what is to be delivered, and how delivery stands."""

from datetime import timedelta

from django.conf import settings
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from catalog.accounts.models import User
from sdi.delivery.models import Digest, Frequency
from sdi.models import Notice
from sdi.queries import notices_for

# So that setting up mail late does not send everyone years of notices.
NEWS_FOR = timedelta(days=30)
# Longer than a mail server can keep one attempt waiting.
CLAIM_LASTS = timedelta(minutes=5)


def mail_is_on() -> bool:
    return bool(settings.EMAIL_HOST)


def site_url() -> str:
    """What links in e-mail begin with."""
    return settings.SITE_URL or "http://127.0.0.1:8000"


def notices_to_show(person: User) -> QuerySet[Notice]:
    """Those that the person may see now, with all that is said of them."""
    notices = notices_for(person).select_related("profile", "document")
    return notices.prefetch_related("document__authors")


def unmailed(notices: QuerySet[Notice]) -> QuerySet[Notice]:
    """Those that are news to their owner's mailbox, and in no digest yet."""
    since = "profile__owner__subscription__mail_since"
    return notices.filter(
        Q((since, None)) | Q(created__gte=F(since)),
        created__gte=timezone.now() - NEWS_FOR,
        digest_item=None,
    )


def people_awaiting_mail() -> QuerySet[User]:
    owners = unmailed(Notice.objects.all()).values("profile__owner")
    people = User.objects.filter(pk__in=owners, is_active=True).exclude(email="")
    return people.exclude(subscription__frequency=Frequency.OFF).order_by("pk")


def unsent_digests() -> QuerySet[Digest]:
    return Digest.objects.filter(sent_at=None)


def claimable_digests() -> QuerySet[Digest]:
    """Unsent, and in no run's hands unless that run must have died."""
    lapsed = Q(claimed_at__lt=timezone.now() - CLAIM_LASTS)
    return unsent_digests().filter(Q(claimed_at=None) | lapsed)


def failed_digests() -> QuerySet[Digest]:
    return unsent_digests().exclude(failure="").select_related("subscription__person")
