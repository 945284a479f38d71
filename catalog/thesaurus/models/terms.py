"""Vocabularies, with their sections, roles, terms, entry terms, notes and relations."""

import uuid
from typing import Any

from django.db import models
from django.db.models import F, Q
from django.urls import reverse

import catalog.database  # noqa: F401  (registers the `among` lookup)
from catalog import words
from catalog.alphabets import ICU_VERSION, MAX_LETTER_LENGTH
from catalog.thesaurus import filing

MAX_LABEL_LENGTH = 500
MAX_ROLE_LENGTH = 60
DEFAULT_VOCABULARY = "main"


def new_uri() -> str:
    return uuid.uuid4().urn


def get_icu_version() -> str:
    return ICU_VERSION


class Vocabulary(models.Model):
    slug = models.SlugField(unique=True, help_text="Names the vocabulary in commands and links.")
    name = models.CharField(max_length=200)
    description = models.TextField(blank=True)
    language = models.CharField(
        max_length=35, default="en", help_text="The language of the preferred labels: en, fi, de."
    )
    uri = models.CharField("URI", max_length=500, default=new_uri)
    hierarchical_notation = models.BooleanField(
        default=False,
        help_text="Notations have five levels, such as 01.1.3.1.01, and imply the post-on chain.",
    )
    decimal_notation = models.BooleanField(
        default=False,
        help_text="Notations sort as decimal fractions, as in Dewey or UDC: 621.39 before 621.4.",
    )
    # The version of ICU that made the filing keys. `migrate` makes them again for another.
    icu_version = models.CharField(max_length=20, default=get_icu_version, editable=False)
    is_sample = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["slug"]
        verbose_name_plural = "vocabularies"

    def __str__(self) -> str:
        return self.name


class Section(models.Model):
    vocabulary = models.ForeignKey(Vocabulary, models.CASCADE, related_name="sections")
    number = models.PositiveSmallIntegerField()
    name = models.CharField(max_length=200)
    filing_rule = models.CharField(max_length=10, choices=filing.RULES, default=filing.GENERAL)

    class Meta:
        ordering = ["vocabulary_id", "number"]
        constraints = [
            models.UniqueConstraint(fields=["vocabulary", "number"], name="one_section_per_number")
        ]

    def __str__(self) -> str:
        return f"{self.number}. {self.name}"


class Role(models.Model):
    """The part that a term plays in a document. Assignments and profiles hold its code."""

    vocabulary = models.ForeignKey(Vocabulary, models.CASCADE, related_name="roles")
    code = models.CharField(max_length=MAX_ROLE_LENGTH)
    meaning = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["vocabulary_id", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["vocabulary", "code"], name="one_role_per_code")
        ]

    def __str__(self) -> str:
        return f"{self.code}: {self.meaning}" if self.meaning else self.code


class Labelled(models.Model):
    """The base of terms and entry terms: a label, and the keys that match and file it."""

    KEY_FIELDS = ("match_key", "filing_key", "initial")

    label = models.CharField(max_length=MAX_LABEL_LENGTH)
    match_key = models.TextField(editable=False, db_index=True)
    filing_key = models.BinaryField()
    initial = models.CharField(max_length=MAX_LETTER_LENGTH, editable=False)
    # Seven digits that follow filing order: see `codes/term_codes.py`.
    term_code = models.PositiveIntegerField(null=True, blank=True, editable=False)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.label

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.derive_keys()
        super().save(*args, **kwargs)

    @property
    def printed_code(self) -> str:
        return "" if self.term_code is None else f"{self.term_code:07}"

    def derive_keys(self) -> None:
        """Set the keys from the label. Call it before a bulk write, which skips `save`."""
        self.label = words.tidy(self.label)
        self.match_key = words.match_key(self.label)
        self.filing_key, self.initial = self.place_in_file()

    def place_in_file(self) -> filing.FilingPlace:
        """Return the filing key and the initial that the label should have."""
        raise NotImplementedError


class TermQuerySet(models.QuerySet["Term"]):
    def active(self) -> "TermQuerySet":
        return self.filter(retired=False)


class Term(Labelled):
    """A preferred term. Its identity is its id and its URI, never its label."""

    vocabulary = models.ForeignKey(Vocabulary, models.CASCADE, related_name="terms")
    uri = models.CharField("URI", max_length=500, default=new_uri)
    language = models.CharField(
        max_length=35, blank=True, help_text="Only where it is not the vocabulary's language."
    )
    qualifier = models.CharField(
        max_length=200, blank=True, help_text="Tells two terms with one label apart on screen."
    )
    section = models.ForeignKey(
        Section, models.RESTRICT, null=True, blank=True, related_name="terms"
    )
    trade_name = models.BooleanField(default=False)
    file_as = models.CharField(
        max_length=MAX_LABEL_LENGTH, blank=True, help_text="File the term as if it were spelt so."
    )
    notation = models.CharField(max_length=200, blank=True, db_index=True)
    short_code = models.CharField(max_length=3, blank=True, db_index=True)
    # What its publisher knows it by, such as MeSH's D005764.
    identifier = models.CharField(max_length=200, blank=True, default="", editable=False)
    # Its places in MeSH, with spaces between. A merge or a split gives one place to several terms.
    tree_numbers = models.TextField(blank=True, default="", editable=False)
    retired = models.BooleanField(default=False, editable=False)
    replaced_by = models.ForeignKey(
        "self", models.SET_NULL, null=True, blank=True, editable=False, related_name="replaces"
    )

    objects = TermQuerySet.as_manager()

    # Set on the copies that `languages/labels.py` makes, which show a term in another language.
    is_shown_copy = False
    label_language = ""
    is_fallback = False  # It has no label in the language that was asked for.

    class Meta:
        ordering = ["filing_key", "pk"]
        indexes = [
            models.Index(fields=["filing_key"]),
            models.Index(fields=["vocabulary", "initial", "filing_key"]),
        ]
        constraints = [
            models.UniqueConstraint(fields=["vocabulary", "uri"], name="one_term_per_uri"),
            models.UniqueConstraint(
                fields=["vocabulary", "short_code"],
                condition=~Q(short_code=""),
                name="one_term_per_short_code",
                violation_error_message="Another term of this vocabulary has this short code.",
            ),
        ]

    def __str__(self) -> str:
        return self.qualified_label + self.fallback_mark

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.is_shown_copy:
            raise ValueError("A term that is shown in another language cannot be saved.")
        is_new = self._state.adding
        super().save(*args, **kwargs)
        if is_new:
            PostOn.objects.create(term=self, posts_on=self)

    def get_absolute_url(self) -> str:
        return reverse("thesaurus:term", args=[self.pk])

    @property
    def qualified_label(self) -> str:
        return f"{self.label} [{self.qualifier}]" if self.qualifier else self.label

    @property
    def fallback_mark(self) -> str:
        return f" [{self.label_language}]" if self.is_fallback else ""

    @property
    def printed_label(self) -> str:
        return f"{self} (TRADE NAME)" if self.trade_name else str(self)

    @property
    def filing_rule(self) -> str:
        return self.section.filing_rule if self.section else filing.GENERAL

    def place_in_file(self) -> filing.FilingPlace:
        language = self.vocabulary.language
        return filing.compute_place(self.label, self.filing_rule, self.file_as, language)


class EntryTerm(Labelled):
    """Words that lead to a term.

    Synonyms with one label on several terms are an ambiguous synonym (USE A or B).
    Parts with one label on several terms are a compound reference (USE A + B).
    """

    class Kind(models.TextChoices):
        SYNONYM = "synonym", "Synonym (SF)"
        PART = "part", "Compound reference (this term is one part)"
        HIDDEN = "hidden", "Hidden entry"
        TRANSLATION = "translation", "Preferred label in another language"

    # These are headings of the thesaurus, as SEE references.
    PRINTED_KINDS = (Kind.SYNONYM, Kind.PART)

    term = models.ForeignKey(Term, models.CASCADE, related_name="entry_terms")
    kind = models.CharField(max_length=12, choices=Kind, default=Kind.SYNONYM)
    language = models.CharField(max_length=35, blank=True)

    class Meta:
        ordering = ["filing_key", "pk"]
        indexes = [models.Index(fields=["initial", "filing_key"])]
        constraints = [
            models.UniqueConstraint(
                fields=["term", "kind", "language", "label"], name="one_entry_per_label"
            )
        ]

    def place_in_file(self) -> filing.FilingPlace:
        language = self.term.vocabulary.language
        return filing.compute_place(self.label, self.term.filing_rule, language=language)


class Note(models.Model):
    class Kind(models.TextChoices):
        SCOPE = "scope", "Scope note"
        DEFINITION = "definition", "Definition"
        GENERAL = "note", "Note"
        EXAMPLE = "example", "Example"
        HISTORY = "history", "History note"
        EDITORIAL = "editorial", "Editorial note"
        CHANGE = "change", "Change note"

    term = models.ForeignKey(Term, models.CASCADE, related_name="notes")
    kind = models.CharField(max_length=12, choices=Kind, default=Kind.SCOPE)
    language = models.CharField(max_length=35, blank=True)
    text = models.TextField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class Relation(models.Model):
    """A relation between two terms. Its reciprocal is the same row, read from its target.

    Write through `editing/relations.py`, which refuses loops and keeps the closure in step.
    """

    class Kind(models.TextChoices):
        POST_ON = "post_on", "Post on (PO)"
        GHOST = "ghost", "Ghost post-on"
        RELATED = "related", "Related term (RT)"
        SEE_ALSO = "see_also", "See also"
        INDEX_ALSO = "index_also", "Index also"
        # An imported post-on that would close a loop: kept and reported, but it never posts.
        LOOP = "loop", "Post on, held back by a loop"

    POSTING_KINDS = (Kind.POST_ON, Kind.GHOST)

    source = models.ForeignKey(Term, models.CASCADE, related_name="relations_out", db_index=False)
    kind = models.CharField(max_length=12, choices=Kind)
    target = models.ForeignKey(Term, models.CASCADE, related_name="relations_in")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["source", "kind", "target"], name="one_relation"),
            models.CheckConstraint(
                condition=~Q(kind="related") | Q(source__lte=F("target")),
                name="related_terms_stored_one_way",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.source} → {self.target}: {self.get_kind_display()}"


class PostOn(models.Model):
    """The closure, derived: each term with every term that it posts on, itself included."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="closure_up", db_index=False)
    posts_on = models.ForeignKey(Term, models.CASCADE, related_name="closure_down", db_index=False)

    class Meta:
        default_permissions = ()
        indexes = [models.Index(fields=["posts_on", "term"])]
        constraints = [models.UniqueConstraint(fields=["term", "posts_on"], name="one_post_on")]

    def __str__(self) -> str:
        return f"{self.term} posts on {self.posts_on}"
