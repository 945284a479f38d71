from collections.abc import Iterator
from typing import Any, Literal

from django.http import HttpRequest
from ninja import Query
from pydantic import Field

from catalog.accounts.access import Access, open_to
from catalog.documents import models
from catalog.search import explaining, scope
from catalog.search.finding import Search
from catalog.search.tables import Hits
from indexer.api.document_shapes import Document, shown
from indexer.api.gate import GatedRouter
from indexer.api.shapes import Page, Paging, Shape, paged, vocabulary_or_all

router = GatedRouter(tags=["Search"])


class Question(Paging):
    q: str = Field(description='Such as `term:"Ketones" AND year:1960..1965`.')
    any_link: bool = Field(False, description="Terms need not share a link.")
    vocabulary: str = ""
    sort: Literal[
        "accession", "-accession", "title", "-title", "author", "-author", "year", "-year"
    ] = "accession"


class Hit(Shape):
    document: Document
    reasons: list[str] = Field(description="Such as “Ketones ← Acetone, link A”.")


class Step(Shape):
    label: str
    count: int
    note: str
    steps: list["Step"]


class HitPage(Page[Hit]):
    read_as: Step = Field(description="How the query was read, with each part's number of hits.")


@router.get("/search", response=HitPage)
@open_to(Access.VISITOR)
def search_documents(request: HttpRequest, asked: Query[Question]) -> dict[str, Any]:
    """The query language is that of the search page. A bad query is refused with its place."""
    search, within = (
        Search(asked.q, vocabulary_or_all(asked.vocabulary)),
        scope.visible(request.user),
    )
    hits = Hits(search.hits(within, asked.any_link))
    hits.order_by([asked.sort])

    def with_reasons(page: list[models.Document]) -> Iterator[Hit]:
        why = explaining.reasons(search, [each.pk for each in page], asked.any_link)
        reasons = {each.accession: why[each.pk] for each in page}
        return (
            Hit(document=each, reasons=reasons[each.accession]) for each in shown(request, page)
        )

    read_as = Step.model_validate(explaining.steps_of(search, within, asked.any_link))
    return paged(request, asked, hits, with_reasons) | {"read_as": read_as}
