"""Documents, their authors and indexing, their imports and their history."""

from typing import Any

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from catalog import words
from catalog.documents.compounds.models import Compound as Compound
from catalog.documents.duplicates.models import DuplicateKey as DuplicateKey
from catalog.documents.duplicates.models import DuplicatePair as DuplicatePair
from catalog.documents.duplicates.models import Merge as Merge
from catalog.documents.files.models import Attachment as Attachment
from catalog.documents.files.models import TextPiece as TextPiece
from catalog.documents.own_fields.models import OwnField as OwnField
from catalog.formats.documents import references
from catalog.thesaurus.models import MAX_ROLE_LENGTH, Term, Vocabulary

MAX_LINK_LENGTH = 8
UNTITLED = "[Untitled]"


class BatchQuerySet(models.QuerySet["Batch"]):
    def released(self) -> "BatchQuerySet":
        return self.exclude(released_at=None)


class Batch(models.Model):
    """One import. Its documents are held, unseen, until the whole batch is released."""

    name = models.CharField(max_length=500)
    started_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    started_at = models.DateTimeField(default=timezone.now)
    released_at = models.DateTimeField(null=True, blank=True)
    is_sample = models.BooleanField(default=False)
    summary = models.JSONField(default=list, blank=True)
    # What it changed in documents that were there already.
    revision = models.ForeignKey(
        "Revision", models.SET_NULL, null=True, blank=True, related_name="+"
    )

    objects = BatchQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name_plural = "batches"

    def __str__(self) -> str:
        return self.name


class Document(models.Model):
    """A record. Each of its fields has a row in `catalog.formats.documents.field_table`."""

    class Status(models.TextChoices):
        HELD = "held", "Held in an unfinished import"
        DRAFT = "draft", "Draft"
        RELEASED = "released", "Released"

    accession = models.CharField("accession number", max_length=64, unique=True)
    accession_key = models.BinaryField(db_index=True)
    accessioned = models.DateField("accession date", default=timezone.localdate)

    title = models.TextField()
    abstract = models.TextField(blank=True)
    year = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(9999)]
    )
    month = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(12)]
    )
    journal = models.CharField(max_length=500, blank=True)
    coden = models.CharField("CODEN", max_length=50, blank=True)
    volume = models.CharField(max_length=100, blank=True)
    issue = models.CharField(max_length=100, blank=True)
    pages = models.CharField(max_length=200, blank=True)
    project = models.CharField(max_length=200, blank=True)
    type = models.CharField(max_length=200, blank=True)
    entry_number = models.CharField(max_length=50, blank=True)
    abstract_reference = models.CharField(
        max_length=200, blank=True, help_text="Where an abstract journal has it."
    )
    doi = models.CharField("DOI", max_length=300, blank=True, db_index=True)
    pmid = models.CharField("PMID", max_length=20, blank=True, db_index=True)
    url = models.CharField("URL", max_length=2000, blank=True)
    publisher = models.TextField(blank=True)
    place = models.TextField(blank=True)
    series = models.TextField(blank=True)
    edition = models.TextField(blank=True)
    isbn = models.TextField("ISBN", blank=True)
    issn = models.TextField("ISSN", blank=True)
    report_number = models.TextField("report or patent number", blank=True)
    language = models.TextField(blank=True)
    shelfmark = models.TextField(blank=True)
    notes = models.TextField(blank=True)
    keywords = models.JSONField(
        "free keywords", default=list, blank=True, help_text="Not in the thesaurus. One a line."
    )
    editors = models.JSONField(default=list, blank=True, help_text="Surname first. One a line.")
    other_types = models.JSONField(
        "further types", default=list, blank=True, help_text="Such as Review. One a line."
    )
    journal_abbreviation = models.TextField(blank=True)
    retracted = models.BooleanField(default=False)
    # The values of the library's own fields, by slug.
    fields = models.JSONField("the library’s own fields", default=dict, blank=True)
    # The stored name and the name of the first of its `attachments`.
    attachment = models.CharField(max_length=32, blank=True, editable=False)
    attachment_name = models.CharField("attached file", max_length=255, blank=True, editable=False)
    # What an imported record held that has no field here, by the file's own names.
    extra = models.JSONField(default=dict, blank=True)

    circulation = models.ManyToManyField(
        settings.AUTH_USER_MODEL,
        blank=True,
        related_name="circulated_documents",
        verbose_name="circulation list",
    )
    restricted = models.BooleanField(
        default=False, help_text="Seen only by indexers, curators and the circulation list."
    )

    status = models.CharField(max_length=10, choices=Status, default=Status.RELEASED, db_index=True)
    batch = models.ForeignKey(
        Batch, models.SET_NULL, null=True, blank=True, related_name="documents"
    )
    # When it was released or re-indexed, until `distribute` has matched it with the profiles.
    alerts_due = models.DateTimeField(null=True, blank=True, db_index=True, editable=False)

    class Meta:
        ordering = ["accession_key", "pk"]
        # Lets `visible_documents` list its ids without reading the records.
        indexes = [models.Index(fields=["status", "restricted", "id"], name="document_visibility")]

    def __str__(self) -> str:
        return f"{self.accession} {self.marked_title}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.derive_keys()
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("documents:detail", args=[self.pk])

    def derive_keys(self) -> None:
        """Set the filing key. Call this before a bulk write, which does not go through `save`."""
        self.accession_key = words.filing_key(self.accession)

    @property
    def marked_title(self) -> str:
        """The title for plain text, which says first if the work has been retracted."""
        return references.mark_title(self.title, self.retracted)

    @property
    def imprint(self) -> str:
        return references.format_imprint(self)

    @property
    def author_names(self) -> list[str]:
        return [author.name for author in self.authors.all()]


class Author(models.Model):
    document = models.ForeignKey(Document, models.CASCADE, related_name="authors")
    position = models.PositiveIntegerField()
    name = models.CharField(max_length=500)

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return self.name


class Indexing(models.Model):
    """The link, role and other details with which a document is given a term."""

    link = models.CharField(max_length=MAX_LINK_LENGTH, blank=True)
    role = models.CharField(max_length=MAX_ROLE_LENGTH, blank=True)
    major = models.BooleanField(default=False)
    typed = models.TextField(blank=True)

    class Meta:
        abstract = True


class Assignment(Indexing):
    """A term as assigned. Generic postings are never stored: they follow from the closure."""

    document = models.ForeignKey(
        Document, models.CASCADE, related_name="assignments", db_index=False
    )
    term = models.ForeignKey(Term, models.PROTECT, related_name="assignments", db_index=False)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["term", "document", "link", "role"])]
        constraints = [
            models.UniqueConstraint(
                fields=["document", "link", "term", "role"], name="one_assignment"
            )
        ]

    def __str__(self) -> str:
        return f"{self.term} on {self.document.accession}{self.link}"


class InvalidTerm(Indexing):
    """Typed words that did not validate. They wait here, and the document does not post."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="invalid_terms")
    vocabulary = models.ForeignKey(Vocabulary, models.PROTECT, related_name="invalid_terms")
    match_key = models.TextField(editable=False, db_index=True)
    proposed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.typed


class Rejection(models.Model):
    """Words that the committee has rejected. Documents keep them, but never post on them."""

    vocabulary = models.ForeignKey(Vocabulary, models.CASCADE, related_name="rejections")
    match_key = models.TextField()
    rejected_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    rejected_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.match_key


class Revision(models.Model):
    """One act of editing, of one document or of many. Write through `history/revisions.py`."""

    actor = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    made_at = models.DateTimeField(default=timezone.now)
    description = models.TextField()
    undone = models.BooleanField(default=False)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.description


class Amendment(models.Model):
    """What a revision did to one document: see `history.states.Difference`."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="amendments")
    document = models.ForeignKey(Document, models.CASCADE, related_name="amendments")
    difference = models.JSONField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.revision}: {self.document.accession}"
