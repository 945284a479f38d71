from dataclasses import dataclass, field

from catalog.formats.thesaurus.records import Concept, Thesaurus
from catalog.thesaurus.importing.provenance import ProvenanceLedger
from catalog.thesaurus.importing.summary import ImportSummary
from catalog.thesaurus.models import Term, Vocabulary


@dataclass
class Batch:
    """One file on its way into one vocabulary: what the steps of an import share."""

    thesaurus: Thesaurus
    vocabulary: Vocabulary
    summary: ImportSummary
    ledger: ProvenanceLedger
    terms: dict[str, Term] = field(default_factory=dict)  # By the concept's key.
    new_ids: set[int] = field(default_factory=set)
    # Whether the file stands in for earlier ones, so that what it leaves out is withdrawn.
    is_edition: bool = False

    def pairs(self) -> list[tuple[Concept, Term]]:
        return [(self.thesaurus.concepts[key], term) for key, term in self.terms.items()]

    def normalise_language(self, language: str) -> str:
        """As a language is stored: empty where it is the vocabulary's own."""
        return "" if language.lower() == self.vocabulary.language.lower() else language

    def should_withdraw(self, states_any: bool) -> bool:
        """A table with no synonyms at all says nothing of them; SKOS can always say them."""
        return self.is_edition and (states_any or self.thesaurus.graph is not None)
