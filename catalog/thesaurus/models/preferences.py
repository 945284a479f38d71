"""The curators' settings for the whole library."""

from django.db import models


class Preferences(models.Model):
    """What the curators have chosen for the whole library. There is one row at most."""

    shows_chemistry = models.BooleanField(
        "show chemistry",
        default=True,
        help_text="Compounds, formulas, polymer fragments and their indexes. "
        "Hiding them deletes nothing.",
    )
    logo = models.BinaryField(default=b"", blank=True)  # A PNG file, for title pages.

    class Meta:
        verbose_name_plural = "preferences"

    def __str__(self) -> str:
        return "Preferences"


class WordList(models.Model):
    """The curators' additions to one of the built-in lists: see `word_lists.py`."""

    name = models.CharField(max_length=100, unique=True)
    additions = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.name
