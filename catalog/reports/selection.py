"""What an index covers: the whole collection, a search, a volume, a span of accession dates."""

from dataclasses import dataclass, replace
from datetime import date

from django.contrib.auth.models import AnonymousUser
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils import dateformat

from catalog.accounts.models import User
from catalog.documents.compounds.entry_numbers import MAX_VOLUME
from catalog.documents.models import Document
from catalog.documents.queries import released_documents, visible_documents
from catalog.errors import Refusal
from catalog.search import scope, selection
from catalog.thesaurus.models import Vocabulary


@dataclass(frozen=True)
class Selection:
    documents: QuerySet[Document]
    vocabulary: Vocabulary | None = None  # Whose terms to print; None for every vocabulary's.
    query: str = ""
    volume: int | None = None  # The v of the entry numbers v.c.n.
    since: date | None = None  # The first and last days of accession.
    until: date | None = None
    reader: User | AnonymousUser | None = None  # Whom it is printed for; None for a command.

    @property
    def is_whole(self) -> bool:
        """Nothing narrows it, but for what its reader may not see."""
        return not (self.query or self.volume or self.since or self.until)

    @property
    def covers(self) -> str:
        parts = [
            f"Volume {self.volume}" if self.volume else "",
            self._span,
            f"Search: {self.query}" if self.query else "",
        ]
        return " · ".join(filter(None, parts)) or "Whole collection"

    def describe(self) -> str:
        count = self.documents.count()
        return f"{count:,} document{'' if count == 1 else 's'} · {self.covers}"

    def in_volume(self, volume: int | None) -> "Selection":
        if volume is None:
            return self
        if not 1 <= volume <= MAX_VOLUME:
            raise Refusal(f"A volume has a number from 1 to {MAX_VOLUME}.")
        numbered = self.documents.filter(entry_number__regex=rf"^0*{volume}\. ?[0-9]")
        return replace(self, documents=numbered, volume=volume)

    def accessioned(self, since: date | None, until: date | None) -> "Selection":
        """Both days are included."""
        if since and until and since > until:
            raise Refusal("The accession dates run backwards.")
        if not (since or until):
            return self
        within = self.documents.filter(accessioned__range=(since or date.min, until or date.max))
        return replace(self, documents=within, since=since or self.since, until=until or self.until)

    @property
    def _span(self) -> str:
        since, until = (day and dateformat.format(day, "j M Y") for day in (self.since, self.until))
        if since and until:
            return f"Accessioned {since} to {until}"
        if since:
            return f"Accessioned from {since}"
        return f"Accessioned up to {until}" if until else ""


def select_documents(
    parameters: QueryDict, reader: User | AnonymousUser | None = None
) -> Selection:
    """By the parameters of a results page, among the documents that the reader may see."""
    documents = released_documents() if reader is None else visible_documents(reader)
    search = selection.Selection(parameters)
    if described := search.describe():
        documents = documents.filter(pk__among=search.hits(scope.released()))
    return Selection(documents, search.vocabulary, described, reader=reader)
