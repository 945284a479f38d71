"""The tables of the inverted file. All of it is derived: see `inverted/`."""

from django.db import models

from catalog.thesaurus.models import Term


class PostingList(models.Model):
    """The documents under one heading, as a roaring bitmap, for one block of document ids."""

    field = models.CharField(max_length=12)
    term = models.ForeignKey(Term, models.CASCADE, null=True, related_name="+", db_index=False)
    value = models.TextField()
    link = models.TextField()
    role = models.TextField()
    major = models.BooleanField()
    block = models.IntegerField()
    documents = models.BinaryField()

    class Meta:
        indexes = [
            models.Index(fields=["term", "field", "block"]),
            models.Index(fields=["value", "field", "block"]),
        ]

    def __str__(self) -> str:
        return f"{self.field}: {self.term_id or self.value}"


class PostedRecord(models.Model):
    """The headings that a document's record is posted under, and its sort keys."""

    id = models.BigIntegerField(primary_key=True)  # The document's.
    headings = models.TextField()  # JSON: [field, value, as it is shown].
    text_digest = models.CharField(max_length=32)
    accession_key = models.BinaryField()
    title_key = models.BinaryField()
    author_key = models.BinaryField()
    year = models.IntegerField()

    class Meta:
        indexes = [
            models.Index(fields=[key, "id"])
            for key in ("accession_key", "title_key", "author_key", "year")
        ]

    def __str__(self) -> str:
        return f"Record {self.pk}"


class PostedTerms(models.Model):
    """A document's assignments as they were last posted, so that a change can remove them."""

    id = models.BigIntegerField(primary_key=True)  # The document's.
    assignments = models.TextField()  # JSON: [term, link, role, major].

    def __str__(self) -> str:
        return f"Terms of {self.pk}"


class DerivedDataVersion(models.Model):
    """One row: the `DERIVED_DATA_VERSION` with which this library's derived data was made."""

    number = models.IntegerField(primary_key=True)

    def __str__(self) -> str:
        return f"Version {self.number}"
