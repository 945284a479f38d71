"""Remembering what files brought, so that a new edition withdraws that and not a curator's work."""

import json
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, Literal

from django.db.models import QuerySet

from catalog.database import insert_rows
from catalog.thesaurus.models import Provenance, Term

FactGroup = Literal["entries", "notes", "relations"]
ImportedFact = tuple[Any, ...]


class ProvenanceLedger:
    """For each term: the details, entries, notes and relations that came from files."""

    def __init__(self, terms: QuerySet[Term]) -> None:
        rows = Provenance.objects.filter(term__in=terms).values_list("term", "brought")
        self._pages: defaultdict[int, dict[str, Any]] = defaultdict(dict)
        self._pages.update((term_id, json.loads(brought)) for term_id, brought in rows)
        self._changed: set[int] = set()

    def described_terms(self) -> set[int]:
        return {term_id for term_id, page in self._pages.items() if "label" in page}

    def detail(self, term_id: int, name: str) -> Any:
        return self._pages[term_id].get(name) if term_id in self._pages else None

    def write(self, term_id: int, name: str, value: Any) -> None:
        page = self._pages[term_id]
        if (page.get(name) or None) != (value or None):
            page[name] = value
            self._changed.add(term_id)

    def facts(self, term_id: int, family: FactGroup) -> set[ImportedFact]:
        return set(map(tuple, self.detail(term_id, family) or ()))

    def revise(
        self, term_id: int, family: FactGroup, given: Iterable[ImportedFact], whole: bool
    ) -> set[ImportedFact]:
        """Note what a file says. If that is the `whole` story, returns what it no longer says."""
        before, now = self.facts(term_id, family), set(given)
        if not whole:
            now |= before
        if now != before:
            self.write(term_id, family, sorted(now))
        return before - now

    def save(self) -> None:
        Provenance.objects.filter(term__among=self._changed).delete()
        rows = ((term_id, json.dumps(self._pages[term_id])) for term_id in sorted(self._changed))
        insert_rows(Provenance, ("term_id", "brought"), rows)
