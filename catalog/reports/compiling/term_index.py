"""What the lists of the vocabulary share: which terms they cover, and in which sections."""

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
    def describe(self) -> str:
        if not self.is_whole:
            return f"The terms of {super().describe()}"
        return f"Vocabulary: {self.vocabulary}" if self.vocabulary else "Every vocabulary"


class TermIndex(Index[RowT]):
    """It needs no documents. Given a search or a span, it keeps to the terms assigned there."""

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
        assigned = Assignment.objects.filter(document__in=documents).order_by()
        return terms.filter(pk__among=list(assigned.values_list("term", flat=True).distinct()))

    @cached_property
    def vocabularies(self) -> dict[Vocabulary, str]:
        """Those of its terms, each with its name if there are several."""
        found = list(Vocabulary.objects.filter(pk__in=self.terms.order_by().values("vocabulary")))
        return {each: each.name if len(found) > 1 else "" for each in found}

    @cached_property
    def divisions(self) -> dict[Division, str]:
        """In printed order, each named by whatever tells it from the others."""
        used = self.terms.order_by(F("section__number").asc(nulls_last=True))
        pairs = list(used.values_list("vocabulary", "section").distinct())
        sections = {
            section.pk: f"Section {section}" for section in Section.objects.order_by().iterator()
        }
        divisions: dict[Division, str] = {}
        for vocabulary, name in self.vocabularies.items():
            own = [section for home, section in pairs if home == vocabulary.pk]
            for section in own:
                names = (name, sections.get(section, "Other terms") if len(own) > 1 else "")
                divisions[vocabulary.pk, section] = ": ".join(filter(None, names))
        return divisions

    def terms_of(self, division: Division) -> QuerySet[Term]:
        vocabulary, section = division
        return self.terms.filter(vocabulary=vocabulary, section=section)
