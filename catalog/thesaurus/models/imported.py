"""What imports brought, kept apart from the terms so that later edits can be told from it."""

from django.db import models

from catalog.thesaurus.models.terms import Term, Vocabulary


class Provenance(models.Model):
    """What files have said of a term. A new edition may withdraw that, and nothing else."""

    term = models.OneToOneField(Term, models.CASCADE, primary_key=True, related_name="+")
    brought = models.TextField()  # JSON, read and written by the `importing` package.

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"What was imported for {self.term}"


class Description(models.Model):
    """All that SKOS files have said of one subject and its blank nodes, as N-Triples."""

    vocabulary = models.ForeignKey(Vocabulary, models.CASCADE, related_name="+")
    subject = models.TextField(db_index=True)
    statements = models.TextField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.subject
