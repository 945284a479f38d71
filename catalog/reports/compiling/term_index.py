"""What the lists of the vocabulary share: which terms they cover, and in which sections."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from django.db.models import F, QuerySet

from catalog.documents.models import Assignment
from catalog.reports.index import Index, RowT
from catalog.reports.selection import Selection
from catalog.thesaurus.models import Section, Term, Vocabulary

Division = tuple[int, int | None]  # A vocabulary, and one of its sections or none.


class TermSelection(Selection):
    """A selection that describes itself by its terms, not by its documents."""

    def describe(self) -> str:
        if not self.is_whole:
            return f"The terms of {super().describe()}"
        if self.vocabulary:
            return f"Vocabulary: {self.vocabulary}"
        return "Every vocabulary"


class TermIndex(Index[RowT]):
    """An index of terms, which needs no documents.

    Given a search or a span of dates, it keeps to the terms that are assigned there.
    """

    needs_documents = False

    def __init__(self, selection: Selection, options: Mapping[str, Any] | None = None) -> None:
        super().__init__(TermSelection(**vars(selection)), options)

    @cached_property
    def terms(self) -> QuerySet[Term]:
        terms = Term.objects.active()
        if self.selection.vocabulary:
            terms = terms.filter(vocabulary=self.selection.vocabulary)
        if self.selection.is_whole:
            return terms
        documents = self.selection.documents.order_by().values("pk")
        assignments = Assignment.objects.filter(document__in=documents).order_by()
        term_ids = list(assignments.values_list("term", flat=True).distinct())
        return terms.filter(pk__among=term_ids)

    @cached_property
    def vocabularies(self) -> dict[Vocabulary, str]:
        """The vocabularies of the terms, each with its name if there are several."""
        vocabulary_ids = self.terms.order_by().values("vocabulary")
        vocabularies = list(Vocabulary.objects.filter(pk__in=vocabulary_ids))
        if len(vocabularies) == 1:
            return {vocabularies[0]: ""}
        return {vocabulary: vocabulary.name for vocabulary in vocabularies}

    @cached_property
    def divisions(self) -> dict[Division, str]:
        """The divisions in printed order, each named by whatever tells it from the others."""
        terms = self.terms.order_by(F("section__number").asc(nulls_last=True))
        section_ids_by_vocabulary = defaultdict(list)
        for vocabulary_id, section_id in terms.values_list("vocabulary", "section").distinct():
            section_ids_by_vocabulary[vocabulary_id].append(section_id)
        sections = Section.objects.order_by().iterator()
        section_names = {section.pk: f"Section {section}" for section in sections}

        divisions: dict[Division, str] = {}
        for vocabulary, vocabulary_name in self.vocabularies.items():
            section_ids = section_ids_by_vocabulary[vocabulary.pk]
            for section_id in section_ids:
                names = [vocabulary_name]
                if len(section_ids) > 1:
                    names.append(section_names.get(section_id, "Other terms"))
                divisions[vocabulary.pk, section_id] = ": ".join(filter(None, names))
        return divisions

    def terms_of(self, division: Division) -> QuerySet[Term]:
        vocabulary, section = division
        return self.terms.filter(vocabulary=vocabulary, section=section)
