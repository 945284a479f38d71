"""The index of words that autocomplete reads."""

from django.db import models
from django.db.models import Q

from catalog.thesaurus.models.terms import EntryTerm, Term


class LabelWord(models.Model):
    """A word by which autocomplete finds a label. Derived: see `autocomplete/index.py`."""

    # With no related names, the history does not take these rows for part of a term.
    term = models.ForeignKey(Term, models.CASCADE, related_name="+")
    entry = models.ForeignKey(
        EntryTerm, models.CASCADE, null=True, related_name="+", db_index=False
    )
    vocabulary_key = models.BigIntegerField()
    place = models.PositiveSmallIntegerField(help_text="0 for the first word, 1 for any other.")
    key = models.BinaryField()
    size = models.PositiveSmallIntegerField(help_text="The letters and digits in the label.")
    words = models.TextField(help_text="All of the label's words, each after a space.")

    class Meta:
        default_permissions = ()
        indexes = [
            # It holds all that a search reads, so that one letter is as quick as a whole word.
            models.Index(
                fields=["place", "key", "size", "vocabulary_key", "term", "entry", "words"],
                name="label_words_by_key",
            ),
            models.Index(
                fields=["entry"], condition=Q(entry__isnull=False), name="label_words_by_entry"
            ),
        ]

    def __str__(self) -> str:
        return self.words
