"""People, and their requests for a new password."""

from functools import cached_property

from django.contrib.auth.models import AbstractUser
from django.core.validators import RegexValidator
from django.db import models
from django.utils import timezone

from catalog.accounts.tokens import models as _token_models  # noqa: F401

READERS = "Readers"
INDEXERS = "Indexers"
CURATORS = "Curators"


class User(AbstractUser):
    participant_number = models.CharField(
        max_length=7,
        blank=True,
        validators=[RegexValidator(r"^[0-9]{7}\Z", "A participant number has seven digits.")],
        help_text="The seven digits that stand for this person on profile cards.",
    )
    # The language in which this person sees terms. Empty for each vocabulary's own.
    term_language = models.CharField(max_length=35, blank=True, default="", editable=False)

    class Meta:
        ordering = ["username"]
        constraints = [
            models.UniqueConstraint(
                fields=["participant_number"],
                condition=~models.Q(participant_number=""),
                name="one_user_per_participant_number",
                violation_error_message="Another person has this participant number.",
            )
        ]

    @cached_property
    def group_names(self) -> frozenset[str]:
        return frozenset(group.name for group in self.groups.all())  # Uses prefetched groups.

    @property
    def is_curator(self) -> bool:
        return self.is_superuser or CURATORS in self.group_names

    @property
    def is_indexer(self) -> bool:
        return self.is_curator or INDEXERS in self.group_names


class ResetRequest(models.Model):
    """A request for a password link, kept only for as long as it counts against a limit."""

    email = models.CharField(max_length=320)
    network_address = models.CharField(max_length=64)
    made_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.email
