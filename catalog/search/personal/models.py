"""A person's search history and list. Unlike the inverted file, these cannot be made again."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from catalog.documents.models import Document


class PersonalRow(models.Model):
    """Belongs to a user, or to a visitor whose session holds the key."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    visitor_key = models.CharField(max_length=32, blank=True, db_index=True)
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True


class PastSearch(PersonalRow):
    number = models.IntegerField()
    typed = models.TextField()
    address = models.TextField()  # The translated query and its filters, as a query string.

    def __str__(self) -> str:
        return f"#{self.number}"


class ListedDocument(PersonalRow):
    """A document in a person's list. After a merge, one may be there twice."""

    document = models.ForeignKey(Document, models.CASCADE, related_name="list_entries")

    def __str__(self) -> str:
        return f"Listed document {self.document_id}"
