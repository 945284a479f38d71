"""What an index covers: the whole collection, a search, a volume, a span of accession dates."""

from dataclasses import dataclass, field, replace
from datetime import date

from django.contrib.auth.models import AnonymousUser
from django.db.models import QuerySet
from django.http import QueryDict
from django.template.defaultfilters import pluralize
from django.utils import dateformat

from catalog.accounts.models import User
from catalog.documents.compounds.entry_numbers import MAX_VOLUME
from catalog.documents.models import Document
from catalog.documents.own_fields.queries import is_staff
from catalog.documents.visibility import released_documents, visible_documents
from catalog.errors import Refusal
from catalog.languages import clean_tag
from catalog.search import scope, selection
from catalog.thesaurus.languages.labels import Labels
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
    labels: Labels = field(default_factory=Labels, compare=False)  # The language of its terms.

    @property
    def is_whole(self) -> bool:
        """Whether nothing narrows the selection, apart from what its reader may not see."""
        return not (self.query or self.volume or self.since or self.until)

    @property
    def covers(self) -> str:
        """What narrows the selection, in words."""
        parts = []
        if self.volume:
            parts.append(f"Volume {self.volume}")
        if self.since and self.until:
            parts.append(f"Accessioned {_format_day(self.since)} to {_format_day(self.until)}")
        elif self.since:
            parts.append(f"Accessioned from {_format_day(self.since)}")
        elif self.until:
            parts.append(f"Accessioned up to {_format_day(self.until)}")
        if self.query:
            parts.append(f"Search: {self.query}")
        return " · ".join(parts) or "Whole collection"

    def describe(self) -> str:
        count = self.documents.count()
        return f"{count:,} document{pluralize(count)} · {self.covers}"

    def list_retracted(self) -> list[str]:
        """Return the accession numbers of the documents that have been retracted."""
        return list(self.documents.filter(retracted=True).values_list("accession", flat=True))

    def in_language(self, tag: str) -> "Selection":
        """Return the selection with its terms in that language, or each vocabulary's own."""
        if tag:
            tag = clean_tag(tag)
        return replace(self, labels=Labels(tag))

    def in_volume(self, volume: int | None) -> "Selection":
        """Return the selection narrowed to the entry numbers of one volume."""
        if volume is None:
            return self
        if not 1 <= volume <= MAX_VOLUME:
            raise Refusal(f"A volume has a number from 1 to {MAX_VOLUME}.")
        numbered = self.documents.filter(entry_number__regex=rf"^0*{volume}\. ?[0-9]")
        return replace(self, documents=numbered, volume=volume)

    def accessioned(self, since: date | None, until: date | None) -> "Selection":
        """Return the selection narrowed to a span of accession dates, both included."""
        if since and until and since > until:
            raise Refusal("The accession dates run backwards.")
        if not (since or until):
            return self
        within = self.documents.filter(accessioned__range=(since or date.min, until or date.max))
        return replace(self, documents=within, since=since or self.since, until=until or self.until)


def select_documents(
    parameters: QueryDict, reader: User | AnonymousUser | None = None
) -> Selection:
    """Select what a results page's parameters find, among the documents that the reader may see."""
    documents = released_documents() if reader is None else visible_documents(reader)
    search = selection.Selection(parameters, for_staff=is_staff(reader))
    description = search.describe()
    if description:
        documents = documents.filter(pk__among=search.hits(scope.released()))
    return Selection(documents, search.vocabulary, description, reader=reader)


def _format_day(day: date) -> str:
    return dateformat.format(day, "j M Y")
