"""Records what files brought, so that a new edition withdraws that and not a curator's work."""

import json
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, Literal

from django.db.models import QuerySet

from catalog.database import insert_rows
from catalog.thesaurus.models import Provenance, Term

FactGroup = Literal["entries", "notes", "relations", "tree_numbers"]
ImportedFact = tuple[Any, ...]

GONE_FLAG = "gone"  # The latest edition lacks the term.
SPLIT_INTO = "split_into"  # The ids of its replacements, where a file gives several.
ALSO_ENTRY = "also_entry"  # One file had its label both as a term and as an entry term.
ROW_ID = "row_id"  # What a sheet's ID column gave the term.
MENTION = "mention"  # The label of a term that a file brought by only referring to it.


class ProvenanceLedger:
    """The details, entries, notes and relations that came from files, for each term."""

    def __init__(self, terms: QuerySet[Term]) -> None:
        rows = Provenance.objects.filter(term__in=terms).values_list("term", "brought")
        self._records: defaultdict[int, dict[str, Any]] = defaultdict(dict)
        for term_id, brought in rows:
            self._records[term_id] = json.loads(brought)
        self._changed_ids: set[int] = set()

    def described_terms(self) -> set[int]:
        """Return the ids of the terms that a file has described."""
        return {term_id for term_id, record in self._records.items() if "label" in record}

    def imported_terms(self) -> set[int]:
        """Return the ids of the terms that a file has described or referred to."""
        return {term_id for term_id in self._records if self.get_label(term_id)}

    def get_label(self, term_id: int) -> str:
        """Return the label that files know the term by. It is empty for a curator's own term."""
        return self.detail(term_id, "label") or self.detail(term_id, MENTION) or ""

    def is_gone(self, term_id: int) -> bool:
        return bool(self.detail(term_id, GONE_FLAG))

    def detail(self, term_id: int, name: str) -> Any:
        """Return the value that a file gave the term under this name, or None."""
        if term_id not in self._records:
            return None
        return self._records[term_id].get(name)

    def write(self, term_id: int, name: str, value: Any) -> None:
        """Record a value, to be stored by `save`. All empty values count as the same."""
        record = self._records[term_id]
        if (record.get(name) or None) != (value or None):
            record[name] = value
            self._changed_ids.add(term_id)

    def facts(self, term_id: int, family: FactGroup) -> set[ImportedFact]:
        """Return the term's entries, notes or relations that came from files."""
        return set(map(tuple, self.detail(term_id, family) or ()))

    def revise(
        self, term_id: int, family: FactGroup, given: Iterable[ImportedFact], whole: bool
    ) -> set[ImportedFact]:
        """Record the facts that a file gives, and return those that it withdraws.

        It withdraws what it leaves out only if `whole` says that its list is complete.
        """
        before = self.facts(term_id, family)
        now = set(given)
        if not whole:
            now |= before
        if now != before:
            self.write(term_id, family, sorted(now))
        return before - now

    def forget(self, term_id: int, family: FactGroup, fact: ImportedFact) -> bool:
        """Drop a fact from the record, and return whether it was there."""
        facts = self.facts(term_id, family)
        self.revise(term_id, family, facts - {fact}, whole=True)
        return fact in facts

    def save(self) -> None:
        Provenance.objects.filter(term__among=self._changed_ids).delete()
        rows = (
            (term_id, json.dumps(self._records[term_id])) for term_id in sorted(self._changed_ids)
        )
        insert_rows(Provenance, ("term_id", "brought"), rows)
