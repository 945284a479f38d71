"""The state that the steps of a thesaurus import share."""

from dataclasses import dataclass, field

from catalog.formats.thesaurus.records import Concept, Thesaurus
from catalog.thesaurus.importing.provenance import ProvenanceLedger
from catalog.thesaurus.importing.summary import ImportSummary
from catalog.thesaurus.models import Term, Vocabulary


@dataclass
class Batch:
    """One file on its way into one vocabulary."""

    thesaurus: Thesaurus
    vocabulary: Vocabulary
    summary: ImportSummary
    ledger: ProvenanceLedger
    terms: dict[str, Term] = field(default_factory=dict)  # By the concept's key.
    new_ids: set[int] = field(default_factory=set)
    # Whether the file stands in for earlier ones, so that what it leaves out is withdrawn.
    is_edition: bool = False

    def pairs(self) -> list[tuple[Concept, Term]]:
        """Return each concept of the file with its term."""
        return [(self.thesaurus.concepts[key], term) for key, term in self.terms.items()]

    def collect_described_ids(self) -> set[int]:
        """Return the ids of the terms that the file describes, and does not only mention."""
        return {term.pk for concept, term in self.pairs() if not concept.only_referred_to}

    def normalise_language(self, language: str) -> str:
        """Return the language as it is stored: empty where it is the vocabulary's own."""
        if language.lower() == self.vocabulary.language.lower():
            return ""
        return language

    def should_withdraw(self, states_any: bool) -> bool:
        """Return whether facts of one sort that the file leaves out are to be removed.

        A table with no synonyms at all says nothing of them; SKOS can always state them.
        """
        return self.is_edition and (states_any or self.thesaurus.graph is not None)
