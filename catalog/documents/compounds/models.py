"""The stored form of a compound."""

from django.db import models

MAX_CLASS = 9999


class Compound(models.Model):
    """A compound that a document reports. Save it through `editing.py`, for the derived fields."""

    document = models.ForeignKey("documents.Document", models.CASCADE, related_name="compounds")
    position = models.PositiveIntegerField()

    name = models.TextField(blank=True)
    synonyms = models.JSONField(default=list, blank=True)
    qualifier = models.TextField(blank=True)
    formula = models.TextField(blank=True)  # As typed, even if it cannot be read.
    # Residues counted from 1; the default ones when empty.
    classified = models.JSONField(default=list, blank=True)
    basic_class = models.PositiveSmallIntegerField(null=True, blank=True)
    cross_classes = models.JSONField(default=list, blank=True)
    # Only where an indexer has corrected them. They outlive every change to the word lists.
    keywords = models.JSONField(null=True, blank=True)
    # As given, even if they are not valid.
    cas = models.TextField("CAS number", blank=True, default="", db_default="")
    inchikey = models.TextField("InChIKey", blank=True, default="", db_default="")
    smiles = models.TextField("SMILES", blank=True, default="", db_default="")

    # Derived. For the name and then each synonym, its keywords as [index point, keyword].
    index_points = models.JSONField(default=list, editable=False)
    formula_fault = models.TextField(blank=True, editable=False)
    # Derived from the SMILES by RDKit, whose version is in `toolkit`. Empty without it.
    derived_inchikey = models.TextField(blank=True, default="", db_default="", editable=False)
    derived_formula = models.TextField(blank=True, default="", db_default="", editable=False)
    fingerprint = models.BinaryField(null=True)
    molecule = models.BinaryField(null=True)
    toolkit = models.TextField(blank=True, default="", db_default="", editable=False)

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return self.name or self.formula

    @property
    def effective_formula(self) -> str:
        return self.formula or self.derived_formula

    @property
    def effective_inchikey(self) -> str:
        return self.inchikey or self.derived_inchikey

    @property
    def names(self) -> list[str]:
        """The name and then the synonyms, which is the order of `index_points`."""
        return [self.name, *self.synonyms]
