"""The API's search operation."""

from collections.abc import Iterator
from typing import Any, Literal

from django.http import HttpRequest, QueryDict
from ninja import Query
from pydantic import Field

from catalog.accounts.access import Access, open_to
from catalog.documents import models
from catalog.documents.own_fields.queries import is_staff
from catalog.search import scope
from catalog.search.query import explanations
from catalog.search.query.evaluation import Search
from catalog.search.query.syntax import BadQuery
from catalog.search.ranking.results import RankedSearch
from catalog.search.ranking.table import HitDetails, RankedTableData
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
    ranked: bool = Field(
        False, description="Read `q` as the search page does. Without `sort`, the best come first."
    )
    read: Literal["", "words", "operators", "exact"] = Field(
        "", description="With `ranked`: how to take “and”, “or” and “not”, or all of `q`."
    )


class Snippet(BaseSchema):
    text: str
    marks: list[tuple[int, int]] = Field(description="Where each word sought begins and ends.")
    source: str = Field(description="The file and page, if it is from one.")


class Hit(BaseSchema):
    document: Document
    reasons: list[str] = Field(description="Such as “Ketones ← Acetone, link A”.")
    partial: bool = Field(
        default=False, description="With `ranked`: it has only some of the words."
    )
    lacking: list[str] = Field(default=[], description="The words that a partial match lacks.")
    snippet: Snippet | None = Field(default=None, description="With `ranked`.")


class Step(BaseSchema):
    label: str
    count: int
    note: str
    steps: list["Step"]


class HitPage(Page[Hit]):
    read_as: Step = Field(description="How the query was read, with each part's number of hits.")
    query: str = Field("", description="The query that was run. Give this to reports and alerts.")
    full_matches: int = Field(0, description="`count` without the partial matches.")
    remarks: list[str] = Field([], description="What could not be translated.")
    did_you_mean: str = ""


@router.get("/search", response=HitPage)
@open_to(Access.VISITOR)
def search_documents(request: HttpRequest, asked: Query[Question]) -> dict[str, Any]:
    """The query language is that of the search page. A bad query is refused with its place."""
    if asked.ranked:
        return _search_ranked(request, asked)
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
    page = paginate(request, asked, hits, serialize_hits)
    return page | {"read_as": read_as, "query": asked.q, "full_matches": len(hits)}


def _search_ranked(request: HttpRequest, asked: Question) -> dict[str, Any]:
    parameters = QueryDict(mutable=True)
    parameters.update({"q": asked.q, "vocabulary": asked.vocabulary, "read": asked.read})
    parameters["any_link"] = str(asked.any_link)
    ranked = RankedSearch(parameters, scope.visible(request.user), is_staff(request.user))
    search = ranked.selection.search
    if search is None:
        raise BadQuery("The query is empty.", (0, 0))
    hits = RankedTableData(ranked, with_partial=True)
    if "sort" in request.GET:
        hits.order_by([asked.sort])

    def serialize_hits(page: list[models.Document]) -> Iterator[Hit]:
        by_accession = {document.accession: hits.details[document.pk] for document in page}
        for serialized in serialize_documents(request, page):
            yield _serialize_hit(serialized, by_accession[serialized.accession])

    step = explanations.explain_query(search, ranked.collection, asked.any_link)
    return paginate(request, asked, hits, serialize_hits) | {
        "read_as": Step.model_validate(step),
        "query": ranked.translation.query,
        "full_matches": len(ranked.hits),
        "remarks": ranked.translation.remarks,
        "did_you_mean": ranked.suggest_spelling(),
    }


def _serialize_hit(document: Document, details: HitDetails) -> Hit:
    snippet = None
    if details.snippet:
        marks = [(mark.start, mark.end) for mark in details.snippet.marks]
        snippet = Snippet(text=details.snippet.text, marks=marks, source=details.snippet.source)
    return Hit(
        document=document,
        reasons=details.reasons,
        partial=details.is_partial,
        lacking=details.lacking,
        snippet=snippet,
    )
