"""The history of changes to the thesaurus."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from catalog.thesaurus.models.terms import Term, Vocabulary


class Change(models.Model):
    """One action of one person. Write it through `history.record_change`."""

    actor = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    # Outlives the account. Empty for a command.
    actor_name = models.CharField("by", max_length=150, blank=True)
    made_at = models.DateTimeField("when", default=timezone.now)
    description = models.TextField()
    can_be_undone = models.BooleanField(default=True)
    undoes = models.OneToOneField(
        "self", models.SET_NULL, null=True, blank=True, related_name="undone_by"
    )
    # Each is [table, row before, row after]: see `history.snapshots`.
    differences = models.JSONField(default=list)
    # The documents and profiles that were rewritten: see `term_references.ReassignmentLog`.
    handovers = models.JSONField(default=dict)

    class Meta:
        ordering = ["-pk"]
        default_permissions = ("view",)
        verbose_name_plural = "history"

    def __str__(self) -> str:
        return self.description

    def get_absolute_url(self) -> str:
        return reverse("admin:thesaurus_change_change", args=[self.pk])


class ChangedTerm(models.Model):
    """A term that a change touched, with its name at the time. The row outlives the term."""

    change = models.ForeignKey(Change, models.CASCADE, related_name="terms")
    term = models.ForeignKey(Term, models.DO_NOTHING, db_constraint=False, related_name="+")
    name = models.TextField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name


class ImportRecord(models.Model):
    """What an import, or its undoing, did to a vocabulary. Write it through `history.imports`."""

    change = models.OneToOneField(Change, models.CASCADE, related_name="import_record")
    vocabulary = models.ForeignKey(Vocabulary, models.SET_NULL, null=True, related_name="+")
    # Each is a `history.term_changes.TermChange`.
    term_changes = models.JSONField(default=list)
    # The rows added, removed and altered: see `history.vocabulary_tables`.
    rows = models.BinaryField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.change)
