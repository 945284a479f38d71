"""What the health checks read, and what they report."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from catalog.thesaurus.changes.succession import Succession
from catalog.thesaurus.closure import compute_closure
from catalog.thesaurus.editing.relations import Edge
from catalog.thesaurus.importing.provenance import ProvenanceLedger
from catalog.thesaurus.models import EntryTerm, Relation, Vocabulary
from catalog.thesaurus.queries.usage import find_used_term_ids


@dataclass(frozen=True)
class Finding:
    """One fault, with the ids of the terms that it concerns."""

    message: str
    terms: tuple[int, ...]
    # A fix removes one of these. Neither changes what a document posts on or what words mean.
    needless_tie: Edge | None = None
    needless_entry: int | None = None
    # Or it does what an edition should have done, so that documents are found again.
    missing_tie: Edge | None = None
    succession: Succession | None = None

    @property
    def mend_key(self) -> str:
        """The name of the fix in a form. Empty where only a curator can tell what is right."""
        if self.needless_tie:
            return "-".join(map(str, self.needless_tie))
        if self.needless_entry:
            return f"entry-{self.needless_entry}"
        if self.missing_tie:
            return "add-" + "-".join(map(str, self.missing_tie))
        if self.succession:
            return f"term-{self.succession.term.pk}"
        return ""


class SurveyedTerm(NamedTuple):
    pk: int
    label: str
    qualifier: str
    language: str
    notation: str

    def __str__(self) -> str:
        if self.qualifier:
            return f"“{self.label} [{self.qualifier}]”"
        return f"“{self.label}”"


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
        self.terms: dict[int, SurveyedTerm] = {}
        for row in vocabulary.terms.active().values_list(*SurveyedTerm._fields):
            term = SurveyedTerm(*row)
            self.terms[term.pk] = term

    @cached_property
    def used_ids(self) -> set[int]:
        """The ids of the terms that documents or profiles have, retired ones included."""
        return find_used_term_ids(self.vocabulary)

    @cached_property
    def ledger(self) -> ProvenanceLedger:
        return ProvenanceLedger(self.vocabulary.terms.all())

    @cached_property
    def entries(self) -> list[SurveyedEntryTerm]:
        entries = EntryTerm.objects.filter(term__vocabulary=self.vocabulary, term__retired=False)
        return [SurveyedEntryTerm(*row) for row in entries.values_list(*SurveyedEntryTerm._fields)]

    @cached_property
    def edges(self) -> list[Edge]:
        """The relations between active terms, in the filing order of their sources."""
        relations = Relation.objects.filter(source__vocabulary=self.vocabulary)
        edges = []
        for row in relations.order_by("source__filing_key", "pk").values_list(*Edge._fields):
            edge = Edge(*row)
            if edge.source in self.terms and edge.target in self.terms:
                edges.append(edge)
        return edges

    def parents(self, *kinds: str) -> dict[int, list[int]]:
        """Return the ids of each term's parents, by relations of these kinds."""
        parents = defaultdict(list)
        for edge in self.edges:
            if edge.kind in kinds:
                parents[edge.source].append(edge.target)
        return {term_id: parents[term_id] for term_id in self.terms}

    @cached_property
    def closure(self) -> dict[int, set[int]]:
        return compute_closure(self.parents(*Relation.POSTING_KINDS))
