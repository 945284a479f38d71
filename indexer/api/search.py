"""The API's search operation."""

from collections.abc import Iterator
from typing import Any, Literal

from django.http import HttpRequest
from ninja import Query
from pydantic import Field

from catalog.accounts.access import Access, open_to
from catalog.documents import models
from catalog.documents.own_fields.queries import is_staff
from catalog.search import scope
from catalog.search.query import explanations
from catalog.search.query.evaluation import Search
from catalog.search.tables import HitTableData
from indexer.api.access import AccessRouter
from indexer.api.schemas.base import BaseSchema, Page, Paging, get_optional_vocabulary, paginate
from indexer.api.schemas.documents import Document, serialize_documents

router = AccessRouter(tags=["Search"])


class Question(Paging):
    q: str = Field(description='Such as `term:"Ketones" AND year:1960..1965`.')
    any_link: bool = Field(False, description="Terms need not share a link.")
    vocabulary: str = ""
    sort: Literal[
        "accession", "-accession", "title", "-title", "author", "-author", "year", "-year"
    ] = "accession"


class Hit(BaseSchema):
    document: Document
    reasons: list[str] = Field(description="Such as “Ketones ← Acetone, link A”.")


class Step(BaseSchema):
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
    vocabulary = get_optional_vocabulary(asked.vocabulary)
    search = Search(asked.q, vocabulary, for_staff=is_staff(request.user))
    visible_ids = scope.visible(request.user)
    hits = HitTableData(search.hits(visible_ids, asked.any_link))
    hits.order_by([asked.sort])

    def serialize_hits(page: list[models.Document]) -> Iterator[Hit]:
        document_ids = [document.pk for document in page]
        reasons_by_id = explanations.explain_hits(search, document_ids, asked.any_link)
        ids_by_accession = {document.accession: document.pk for document in page}
        for serialized in serialize_documents(request, page):
            document_id = ids_by_accession[serialized.accession]
            yield Hit(document=serialized, reasons=reasons_by_id[document_id])

    read_as = Step.model_validate(explanations.explain_query(search, visible_ids, asked.any_link))
    return paginate(request, asked, hits, serialize_hits) | {"read_as": read_as}
