"""Monthly bulletins, their recipients, their issues, and the message for each recipient."""

from datetime import date

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import dateformat, timezone

from sdi.bulletins.months import get_month_after
from sdi.delivery.models import new_secret

LAST_MAILING_DAY = 28  # Every month has it.


class MonthlyBulletin(models.Model):
    name = models.CharField(max_length=100, unique=True, default="New accessions")
    query = models.TextField("cover only what this search finds", blank=True)
    day = models.PositiveSmallIntegerField(
        "day of the month",
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(LAST_MAILING_DAY)],
        help_text=f"From 1 to {LAST_MAILING_DAY}. That day’s issue covers the month before.",
    )
    format = models.CharField(max_length=10, default="pdf")
    paper = models.CharField(max_length=10, default="a4")
    is_open = models.BooleanField("any reader may subscribe", default=True)
    paused = models.BooleanField(
        default=False, help_text="What comes in meanwhile goes into the first issue afterwards."
    )
    first_month = models.DateField()  # Nothing that was accessioned earlier is announced.
    next_month = models.DateField()  # The month that the next issue covers.

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("sdi:edit_bulletin", args=[self.pk])

    @property
    def due_on(self) -> date:
        """The day of the next issue."""
        return get_month_after(self.next_month).replace(day=self.day)

    @property
    def is_due(self) -> bool:
        return not self.paused and self.due_on <= timezone.localdate()


class BulletinRecipient(models.Model):
    """A person on a bulletin's list. One who stops it stays, so that nobody adds them again."""

    bulletin = models.ForeignKey(MonthlyBulletin, models.CASCADE, related_name="recipients")
    person = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    stopped = models.BooleanField(default=False)
    stop_secret = models.CharField(max_length=64, unique=True, default=new_secret)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["bulletin", "person"], name="once_on_a_bulletin")
        ]

    def __str__(self) -> str:
        return f"{self.person}: {self.bulletin}"

    @property
    def stop_path(self) -> str:
        return reverse("sdi:stop_bulletin", args=[self.stop_secret])


class BulletinIssue(models.Model):
    bulletin = models.ForeignKey(MonthlyBulletin, models.CASCADE, related_name="issues")
    month = models.DateField()
    # All that was new, before the search and each recipient's rights narrow it.
    document_ids = models.JSONField(default=list)

    class Meta:
        ordering = ["-month", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["bulletin", "month"], name="one_issue_a_month")
        ]

    def __str__(self) -> str:
        return f"{self.bulletin}, {dateformat.format(self.month, 'F Y')}"


class BulletinMessage(models.Model):
    """One person's copy of an issue."""

    class State(models.TextChoices):
        WAITING = "waiting"
        HANDED_OVER = "handed_over"  # To the mail server, which has not yet said that it took it.
        SENT = "sent"
        EMPTY = "empty"  # The issue had nothing for this person.
        DROPPED = "dropped"  # The person had stopped it, or left the list.

    issue = models.ForeignKey(BulletinIssue, models.CASCADE, related_name="messages")
    person = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    state = models.CharField(max_length=12, choices=State, default=State.WAITING, db_index=True)
    message_id = models.TextField()  # The same at every attempt.
    created = models.DateTimeField(default=timezone.now)
    claimed_at = models.DateTimeField(null=True, blank=True)
    next_try = models.DateTimeField(default=timezone.now)
    failure = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["issue", "person"], name="one_copy_of_an_issue")
        ]

    def __str__(self) -> str:
        return f"{self.issue} for {self.person}"
