from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from catalog.thesaurus.closure import compute_closure
from catalog.thesaurus.editing.relations import Edge
from catalog.thesaurus.models import EntryTerm, Relation, Vocabulary


@dataclass(frozen=True)
class Finding:
    message: str
    terms: tuple[int, ...]
    # A mend removes one of these. Neither changes what a document posts on or what words mean.
    needless_tie: Edge | None = None
    needless_entry: int | None = None

    @property
    def mend_key(self) -> str:
        """Names the mend in a form. Empty where only a curator can tell what is right."""
        if self.needless_tie:
            return "-".join(map(str, self.needless_tie))
        return f"entry-{self.needless_entry}" if self.needless_entry else ""


class SurveyedTerm(NamedTuple):
    pk: int
    label: str
    qualifier: str
    language: str
    notation: str

    def __str__(self) -> str:
        return f"“{self.label} [{self.qualifier}]”" if self.qualifier else f"“{self.label}”"


class SurveyedEntryTerm(NamedTuple):
    pk: int
    term: int
    label: str
    kind: str
    language: str


class VocabularySurvey:
    """A vocabulary's active terms as plain rows, read once for all the checks."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        rows = vocabulary.terms.active().values_list(*SurveyedTerm._fields)
        self.terms = {row[0]: SurveyedTerm(*row) for row in rows}

    @cached_property
    def entries(self) -> list[SurveyedEntryTerm]:
        rows = EntryTerm.objects.filter(term__vocabulary=self.vocabulary, term__retired=False)
        return [SurveyedEntryTerm(*row) for row in rows.values_list(*SurveyedEntryTerm._fields)]

    @cached_property
    def ties(self) -> list[Edge]:
        rows = Relation.objects.filter(source__vocabulary=self.vocabulary)
        ties = (
            Edge(*row)
            for row in rows.order_by("source__filing_key", "pk").values_list(*Edge._fields)
        )
        return [tie for tie in ties if tie.source in self.terms and tie.target in self.terms]

    def parents(self, *kinds: str) -> dict[int, list[int]]:
        parents = defaultdict(list)
        for tie in self.ties:
            if tie.kind in kinds:
                parents[tie.source].append(tie.target)
        return {term_id: parents[term_id] for term_id in self.terms}

    @cached_property
    def closure(self) -> dict[int, set[int]]:
        return compute_closure(self.parents(*Relation.POSTING_KINDS))
