"""Profiles, their weighted terms, and the notices that they receive."""

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from catalog.documents.models import Document
from catalog.thesaurus.models import MAX_ROLE_LENGTH, Term
from sdi.bulletins import models as _bulletin_models  # noqa: F401
from sdi.delivery import models as _delivery_models  # noqa: F401

MAX_NAME_LENGTH = 200
MAX_WEIGHT = 9
MAX_HIT_LEVEL = 9999


class ProfileQuerySet(models.QuerySet["Profile"]):
    def weighted(self) -> "ProfileQuerySet":
        return self.filter(search="")

    def searches(self) -> "ProfileQuerySet":
        return self.exclude(search="")

    def served(self) -> "ProfileQuerySet":
        """Return the profiles that `distribute` makes notices for."""
        return self.filter(paused=False, owner__is_active=True)


class Profile(models.Model):
    """One person's standing question: weighted terms, or else a saved search.

    Both kinds get notices under the same rules. A saved search that is not an alert is paused.
    Write through `profiles.editing.save_profile` and `searches.editing.save_search`.
    """

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="profiles")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    hit_level = models.PositiveSmallIntegerField(default=MAX_WEIGHT)
    # It gets notices only of documents that are released or re-indexed from this moment on.
    created = models.DateTimeField(default=timezone.now, editable=False)
    is_sample = models.BooleanField(default=False, editable=False)
    paused = models.BooleanField(default=False)
    resumed = models.DateTimeField(null=True, blank=True, editable=False)

    # The parameters of a results page, as in its address.
    search = models.TextField(blank=True)
    # Why the last distribution could not run the search.
    fault = models.TextField(blank=True, editable=False)

    # From a header card: which of the participant's profiles this is, and their mail station.
    card_number = models.CharField(max_length=1, blank=True, editable=False)
    card_address = models.CharField(max_length=2, blank=True, editable=False)

    objects = ProfileQuerySet.as_manager()

    class Meta:
        ordering = ["name", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["owner", "name"], name="one_profile_per_name"),
            models.CheckConstraint(condition=Q(hit_level__gte=1), name="hit_level_from_one"),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        if self.search:
            return reverse("sdi:edit_search", args=[self.pk])
        return reverse("sdi:edit_profile", args=[self.pk])

    @property
    def kind(self) -> str:
        return "saved search" if self.search else "profile"

    def is_news(self, document: Document) -> bool:
        """Return whether the document fell due after the profile was made, or last resumed."""
        if document.alerts_due is None:
            return False
        active_since = self.resumed or self.created
        return document.alerts_due >= active_since


class ProfileTerm(models.Model):
    """A weighted term. Rows that share a line are the parts of one compound reference."""

    profile = models.ForeignKey(Profile, models.CASCADE, related_name="terms", db_index=False)
    line = models.PositiveIntegerField()
    term = models.ForeignKey(Term, models.PROTECT, related_name="profile_terms")
    role = models.CharField(max_length=MAX_ROLE_LENGTH, blank=True)
    weight = models.SmallIntegerField()

    class Meta:
        ordering = ["line", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["profile", "line", "term"], name="one_term_per_line"),
            models.CheckConstraint(
                condition=Q(weight__range=(-MAX_WEIGHT, MAX_WEIGHT)), name="weight_in_range"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.term} {self.weight:+}"


class ListedPerson(models.Model):
    """Someone who has chosen to appear in who-knows-what."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="listing")

    def __str__(self) -> str:
        return str(self.user)


class Notice(models.Model):
    """A document that matched a profile. The row stays, so that the notice is never repeated."""

    profile = models.ForeignKey(Profile, models.CASCADE, related_name="notices", db_index=False)
    document = models.ForeignKey(Document, models.CASCADE, related_name="notices")
    # Why it hit, as things stood then: see `scoring.explanations.explain`.
    links = models.JSONField()
    created = models.DateTimeField(default=timezone.now)
    read_at = models.DateTimeField(null=True, blank=True)
    useful = models.BooleanField(null=True, blank=True)  # The owner's rating, if any.

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["profile", "document"], name="one_notice_ever")
        ]

    def __str__(self) -> str:
        return f"{self.profile}: {self.document.accession}"
