from functools import cached_property

from django.contrib.auth.models import AbstractUser
from django.core.validators import RegexValidator
from django.db import models

from catalog.accounts import reset_requests as _reset_requests  # noqa: F401
from catalog.accounts.tokens import models as _token_models  # noqa: F401

READERS, INDEXERS, CURATORS = "Readers", "Indexers", "Curators"


class User(AbstractUser):
    participant_number = models.CharField(
        max_length=7,
        blank=True,
        validators=[RegexValidator(r"^[0-9]{7}\Z", "A participant number has seven digits.")],
        help_text="The seven digits that stand for this person on profile cards.",
    )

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
        return frozenset(self.groups.values_list("name", flat=True))

    @property
    def is_curator(self) -> bool:
        return self.is_superuser or CURATORS in self.group_names

    @property
    def is_indexer(self) -> bool:
        return self.is_curator or INDEXERS in self.group_names
