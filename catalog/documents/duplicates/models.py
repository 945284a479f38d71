"""The stored keys that find duplicates, the doubtful pairs, and the merges."""

from django.db import models
from django.urls import reverse


class DuplicateKey(models.Model):
    """One of a document's `Citation.keys`. Derived data, which `keys.py` keeps."""

    document = models.ForeignKey("documents.Document", models.CASCADE, related_name="+")
    key = models.BigIntegerField(db_index=True)

    def __str__(self) -> str:
        return str(self.key)


class DuplicatePair(models.Model):
    """Two documents that may be one work. A pair marked as different is never listed again."""

    first = models.ForeignKey("documents.Document", models.CASCADE, related_name="+")
    second = models.ForeignKey("documents.Document", models.CASCADE, related_name="+")
    reason = models.TextField()
    is_different = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["first", "second"], name="one_pair")]

    def __str__(self) -> str:
        return f"{self.first.accession} and {self.second.accession}"


class Merge(models.Model):
    """A document that was merged into another, with all that is needed to bring it back."""

    survivor = models.ForeignKey("documents.Document", models.CASCADE, related_name="merges")
    revision = models.OneToOneField("documents.Revision", models.CASCADE, related_name="merge")
    old_id = models.BigIntegerField(db_index=True)
    old_accession = models.CharField(max_length=64, db_index=True)
    # The `DocumentState` of the survivor and of the other, as they were before.
    states = models.JSONField()
    # See `related_rows.py`.
    moved_rows = models.JSONField()
    removed_rows = models.TextField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.old_accession} into {self.survivor.accession}"

    def get_absolute_url(self) -> str:
        return reverse("documents:merge", args=[self.pk])
