"""The stored form of a document's files and of their text."""

from django.db import models
from django.urls import reverse

from catalog.documents import attachments
from catalog.formats.files import kinds


class Attachment(models.Model):
    """A file of a document. Write through `editing.py`, and read its text through `reading.py`."""

    class State(models.TextChoices):
        WAITING = "waiting"
        READ = "read"
        PARTLY_READ = "partly_read"
        SCAN = "scan"  # It has pages that only Tesseract can read, and Tesseract has not.
        NO_TEXT = "no_text"
        LOCKED = "locked"
        DAMAGED = "damaged"
        UNSUPPORTED = "unsupported"

    document = models.ForeignKey("documents.Document", models.CASCADE, related_name="attachments")
    position = models.PositiveIntegerField()
    key = models.CharField(max_length=32, db_index=True)  # Its stored name.
    name = models.CharField(max_length=255)

    # What reading the file found.
    state = models.CharField(max_length=12, choices=State, default=State.WAITING, db_index=True)
    message = models.TextField(blank=True)
    kind = models.CharField(max_length=10, blank=True)
    page_count = models.PositiveIntegerField(null=True, blank=True)
    checksum = models.CharField(max_length=64, blank=True, db_index=True)  # SHA-256 of the file.
    text_checksum = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["position", "pk"]
        constraints = [models.UniqueConstraint(fields=["document", "key"], name="one_attachment")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("documents:file", args=[self.document_id, self.key])

    @property
    def size(self) -> int | None:
        """Return the file's length in bytes, or None if it is missing."""
        try:
            return attachments.get_path(self.key).stat().st_size
        except OSError:
            return None

    @property
    def is_viewable(self) -> bool:
        """Return whether the file's content is a PDF that a browser can show."""
        if self.state == self.State.DAMAGED and not self.page_count:
            return False
        try:
            return kinds.detect_file_kind(attachments.get_path(self.key)) == kinds.PDF
        except OSError:
            return False

    @property
    def note(self) -> str:
        """Return what people should know about the file's text. Empty if all of it is searched."""
        if self.state == self.State.WAITING:
            return "Its text has not been read yet."
        return self.message


class TextPiece(models.Model):
    """A page of a file's text, or a part of a long page or of a file that has no pages."""

    attachment = models.ForeignKey(Attachment, models.CASCADE, related_name="pieces")
    page = models.PositiveIntegerField(null=True, blank=True)  # From 1.
    # A soft hyphen stands where a word was divided at the end of a line.
    text = models.TextField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Text of {self.attachment}"
