"""Subscriptions, and the digests that are sent for them."""

from secrets import token_urlsafe

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone


def new_secret() -> str:
    return token_urlsafe(24)


class Frequency(models.TextChoices):
    AT_ONCE = "at_once", "At once"
    DAILY = "daily", "Daily"
    WEEKLY = "weekly", "Weekly"
    OFF = "off", "Off"


class Subscription(models.Model):
    """How one person's notices reach them. Made, with these defaults, when first needed."""

    person = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.CASCADE, related_name="subscription"
    )
    frequency = models.CharField(max_length=10, choices=Frequency, default=Frequency.DAILY)
    # When the person last turned mail on. Earlier notices stay in the inbox only.
    mail_since = models.DateTimeField(null=True, blank=True)
    # Two secrets, so that a forwarded digest does not open the feed.
    feed_secret = models.CharField(max_length=64, unique=True, default=new_secret)
    stop_secret = models.CharField(max_length=64, unique=True, default=new_secret)

    def __str__(self) -> str:
        return f"{self.person}: {self.get_frequency_display()}"

    @property
    def wants_mail(self) -> bool:
        return self.frequency != Frequency.OFF and self.person.is_active and bool(self.person.email)

    @property
    def feed_path(self) -> str:
        return reverse("sdi:feed", args=[self.feed_secret])

    @property
    def stop_path(self) -> str:
        return reverse("sdi:stop_digest", args=[self.stop_secret])


class Digest(models.Model):
    """One e-mail: stored first, then claimed, then sent, and only then marked as sent."""

    subscription = models.ForeignKey(Subscription, models.CASCADE, related_name="digests")
    # The same at every attempt, so that a mailbox can tell a repeat from a new message.
    message_id = models.TextField()
    created = models.DateTimeField(default=timezone.now)
    claimed_at = models.DateTimeField(null=True, blank=True)
    sent_at = models.DateTimeField(null=True, blank=True)
    next_try = models.DateTimeField(default=timezone.now)
    failure = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["id"], condition=Q(sent_at=None), name="unsent_digests")]

    def __str__(self) -> str:
        return self.message_id


class DigestItem(models.Model):
    """A notice in a digest. The primary key keeps a notice from being in two."""

    notice = models.OneToOneField(
        "sdi.Notice", models.CASCADE, primary_key=True, related_name="digest_item"
    )
    digest = models.ForeignKey(Digest, models.CASCADE, related_name="items")

    def __str__(self) -> str:
        return str(self.notice)
