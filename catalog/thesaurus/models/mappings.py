"""Links from terms to the concepts of other vocabularies."""

from django.db import models

from catalog.thesaurus.models.terms import Term

MAX_URI_LENGTH = 500


class TermMapping(models.Model):
    """A match between a term and a concept that is known by its URI, in this library or not."""

    class Kind(models.TextChoices):
        EXACT = "exactMatch", "Exact match"
        CLOSE = "closeMatch", "Close match"
        BROAD = "broadMatch", "Broader match"
        NARROW = "narrowMatch", "Narrower match"
        RELATED = "relatedMatch", "Related match"
        OTHER = "mappingRelation", "Other match"

    term = models.ForeignKey(Term, models.CASCADE, related_name="mappings", db_index=False)
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.EXACT)
    uri = models.CharField("URI", max_length=MAX_URI_LENGTH, db_index=True)
    # A proposal that a curator has turned down. It is kept only so as not to be proposed again.
    rejected = models.BooleanField(default=False)

    class Meta:
        verbose_name = "mapping"
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["term", "kind", "uri"], name="one_mapping")]

    def __str__(self) -> str:
        if self.rejected:
            return f"No match: {self.uri}"
        return f"{self.get_kind_display()}: {self.uri}"
