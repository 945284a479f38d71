"""Gives a table or a paginator one page of a ranked search, with what each hit shows."""

from itertools import islice
from typing import Any, NamedTuple

from catalog.documents.models import Document
from catalog.search.ranking.results import RankedSearch
from catalog.search.ranking.snippets import MarkedText, build_hit_texts
from catalog.search.tables import HitTableData, iter_sorted_ids, load_documents


class HitDetails(NamedTuple):
    title: MarkedText
    snippet: MarkedText | None
    reasons: list[str]
    is_partial: bool
    lacking: list[str]
    is_in_links: bool  # Whether it is partial only because its terms share no link.


class RankedTableData(HitTableData):
    """The best first, unless a column is chosen. Partial matches appear only in that order."""

    def __init__(self, search: RankedSearch, with_partial: bool) -> None:
        super().__init__(search.hits)
        self.search = search
        self.sort = ""
        self.details: dict[int, HitDetails] = {}
        self._with_partial = with_partial

    def __len__(self) -> int:
        return len(self.search.hits) + self.partial_count

    def __getitem__(self, places: Any) -> list[Document]:
        if not isinstance(places, slice):  # A template tries a key before an attribute.
            raise TypeError("Hits are taken by the page.")
        if self.sort:
            ordered_ids = iter_sorted_ids(self.search.hits, self.sort)
        else:
            ordered_ids = self.search.iter_ids(self._with_partial)
        page_ids = list(islice(ordered_ids, places.start, places.stop))
        self.details = self._build_details(page_ids)
        self.shown = load_documents(list(self.details))
        for document in self.shown:
            document.hit = self.details[document.pk]  # type: ignore[attr-defined]
        return self.shown

    @property
    def partial_count(self) -> int:
        if self.sort or not self._with_partial:
            return 0
        return len(self.search.partial_hits)

    def order_by(self, aliases: Any) -> None:
        self.sort = aliases[0] if aliases else ""

    def _build_details(self, document_ids: list[int]) -> dict[int, HitDetails]:
        texts = build_hit_texts(self.search.question, document_ids)
        reasons = self.search.explain_hits(document_ids)
        details = {}
        for pk in document_ids:
            if pk in texts:
                is_partial = pk not in self.search.hits
                lacking = self.search.list_lacking(pk) if is_partial else []
                is_in_links = is_partial and not lacking and self.search.is_in_links(pk)
                details[pk] = HitDetails(*texts[pk], reasons[pk], is_partial, lacking, is_in_links)
        return details
