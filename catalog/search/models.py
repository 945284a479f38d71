"""The tables of the inverted file, all derived: see `inverted/`. Others are in `personal/`."""

from django.db import models

from catalog.search.personal.models import ListedDocument, PastSearch  # noqa: F401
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


class DocumentStems(models.Model):
    """A document's words in their order, each as the key of its stem: see `inverted/stems.py`.

    The title comes first, then the authors, then what else tells its subject, then other fields.
    """

    id = models.BigIntegerField(primary_key=True)  # The document's.
    title_end = models.IntegerField()
    authors_end = models.IntegerField()
    subject_end = models.IntegerField()
    keys = models.BinaryField()

    def __str__(self) -> str:
        return f"Stems of {self.pk}"


class FileStems(models.Model):
    """The keys of the stems in a document's files. A frequent one is repeated a few times."""

    id = models.BigIntegerField(primary_key=True)  # The document's.
    keys = models.BinaryField()

    def __str__(self) -> str:
        return f"Stems of the files of {self.pk}"


class UnpackedDocument(models.Model):
    """A document whose stems have changed since its block's `StemBucket` rows were made."""

    id = models.BigIntegerField(primary_key=True)  # The document's.
    size = models.IntegerField()  # In words.
    stamp = models.BigIntegerField()  # Random, so that any change also changes their sum.

    def __str__(self) -> str:
        return f"Document {self.pk}"


class StemBucket(models.Model):
    """The postings of the stems whose keys begin alike, for one block of document ids."""

    bucket = models.IntegerField()
    block = models.IntegerField(db_index=True)
    keys = models.BinaryField()
    sizes = models.BinaryField()  # How many postings each key has.
    postings = models.BinaryField()

    class Meta:
        indexes = [models.Index(fields=["bucket", "block"])]

    def __str__(self) -> str:
        return f"Bucket {self.bucket} of block {self.block}"


class IndexedWord(models.Model):
    """A word that some document has or once had. The empty word marks a language as in use."""

    word = models.TextField()
    language = models.CharField(max_length=2)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["word", "language"], name="one_word")]

    def __str__(self) -> str:
        return self.word
