"""The definition of one of the library's own fields."""

from django.core.validators import RegexValidator
from django.db import models

from catalog import words


class OwnField(models.Model):
    class Kind(models.TextChoices):
        TEXT = "text", "Text"
        NUMBER = "number", "Number"
        DATE = "date", "Date"
        CHOICE = "choice", "Choice"
        LINK = "link", "Link"

    label = models.CharField(max_length=100, unique=True)
    slug = models.CharField(
        max_length=40,
        unique=True,
        validators=[
            RegexValidator(
                r"\A[a-z][a-z0-9_-]*\Z",
                "Begin with a letter, and use only small letters, digits, hyphens and underscores.",
            )
        ],
        help_text="Its name in queries, files and the API, as in donor:Ash. It cannot be changed.",
    )
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.TEXT)
    choices = models.TextField(blank=True, help_text="For a choice: one a line.")
    staff_only = models.BooleanField(
        default=False, help_text="Only indexers and curators see it, search it and export it."
    )
    is_facet = models.BooleanField(
        "narrows results", default=True, help_text="Offer its values beside a search’s results."
    )
    position = models.PositiveSmallIntegerField(
        default=0, blank=True, help_text="Fields with lower numbers come first."
    )

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return self.label

    def list_choices(self) -> list[str]:
        choices = map(words.tidy, self.choices.splitlines())
        return list(dict.fromkeys(filter(None, choices)))
