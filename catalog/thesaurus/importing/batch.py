"""The state that the steps of a thesaurus import share."""

from dataclasses import dataclass, field

from catalog.formats.thesaurus.records import Concept, Thesaurus
from catalog.thesaurus.editing.relations import Edge
from catalog.thesaurus.importing.provenance import ProvenanceLedger
from catalog.thesaurus.importing.summary import ImportSummary
from catalog.thesaurus.models import Term, Vocabulary

ADD = "add"
EDITION = "edition"
MODES = (ADD, EDITION)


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
    mode: str | None = None  # One of `MODES`, or None to tell from the file.
    # Whether a term that the file lacks is gone from its publisher's vocabulary.
    lists_all_terms: bool = False
    states_hierarchy: bool = False
    stated_details: set[str] = field(default_factory=set)  # Such as "notation".
    replacement_nodes: dict[str, list[str]] = field(default_factory=dict)
    # Before the import: the terms that were active, and those that documents or profiles had.
    active_before_ids: set[int] = field(default_factory=set)
    used_ids: set[int] = field(default_factory=set)
    # The file's terms that a curator has retired, by the concept's key.
    retired_here: dict[str, Term] = field(default_factory=dict)
    # Labels that a term does not bear, but that must lead to it: each a term id and a label.
    other_labels: list[tuple[int, str]] = field(default_factory=list)
    new_entries: set[tuple[int, str]] = field(default_factory=set)
    file_edges: set[Edge] = field(default_factory=set)
    changed_ids: set[int] = field(default_factory=set)
    renamed_ids: set[int] = field(default_factory=set)

    def pairs(self) -> list[tuple[Concept, Term]]:
        """Return each concept of the file with its term."""
        return [(self.thesaurus.concepts[key], term) for key, term in self.terms.items()]

    def collect_described_ids(self) -> set[int]:
        """Return the ids of the terms that the file describes, and does not only mention."""
        return {term.pk for concept, term in self.pairs() if not concept.only_referred_to}

    def collect_present_ids(self) -> set[int]:
        """Return the ids of the terms that the file describes, or names by a label."""
        present_ids = {term.pk for term in self.retired_here.values()}
        for concept, term in self.pairs():
            if not (concept.only_referred_to and concept.uri):
                present_ids.add(term.pk)
        return present_ids

    def warn_of(self, message: str, names: list[str]) -> None:
        """Warn once of several like things, if there are any, and name the first of them."""
        if names:
            examples = "; ".join(names[:10])
            self.summary.warnings.append(f"{message} ({len(names):,}): {examples}.")

    def normalise_language(self, language: str) -> str:
        """Return the language as it is stored: empty where it is the vocabulary's own."""
        if language.lower() == self.vocabulary.language.lower():
            return ""
        return language

    def should_withdraw(self, states_any: bool) -> bool:
        """Return whether facts of one sort that the file leaves out may be removed."""
        return self.is_edition and (states_any or self.mode == EDITION)
