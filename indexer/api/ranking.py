"""The API's operations for similar documents and for training the ranking."""

from collections.abc import Iterator
from typing import Any

from django.http import HttpRequest
from ninja import Query
from pydantic import Field

from catalog.accounts.access import Access, open_to
from catalog.documents.visibility import visible_documents
from catalog.search import scope
from catalog.search.tables import load_documents
from indexer.api.access import AccessRouter
from indexer.api.schemas.base import BaseSchema, Page, Paging, paginate
from indexer.api.schemas.documents import Document, serialize_documents

router = AccessRouter(tags=["Search"])


class Examples(Paging):
    accession: list[str] = Field(min_length=1, description="A document of the kind wanted.")
    unlike: list[str] = Field([], description="A document of the kind that is not wanted.")


class SimilarDocument(BaseSchema):
    document: Document
    score: float = Field(description="The higher, the more alike.")


class SimilarPage(Page[SimilarDocument]): ...


class RankingTraining(BaseSchema):
    summary: str


@router.get("/similar", response=SimilarPage)
@open_to(Access.VISITOR)
def list_similar_documents(request: HttpRequest, asked: Query[Examples]) -> dict[str, Any]:
    """The other documents, the most alike first. Both parameters may be given several times."""
    # Imported here, so that the site starts without NumPy and SciPy.
    from catalog.search.ranking.similar import find_judged_ids, rank_similar

    visible = visible_documents(request.user)
    liked, disliked = find_judged_ids(asked.accession, asked.unlike, visible)
    ranked = rank_similar(liked, disliked, collection=scope.visible(request.user))

    def serialize_page(page: list[tuple[int, float]]) -> Iterator[SimilarDocument]:
        scores = dict(page)
        documents = load_documents(list(scores))
        by_accession = {document.accession: scores[document.pk] for document in documents}
        for serialized in serialize_documents(request, documents):
            yield SimilarDocument(document=serialized, score=by_accession[serialized.accession])

    return paginate(request, asked, ranked, serialize_page)


@router.post("/ranking/training", response=RankingTraining)
@open_to(Access.CURATOR)
def train_ranking(request: HttpRequest) -> RankingTraining:
    """Answers when it has finished. The running site also does this by itself."""
    from catalog.search.ranking import latent

    return RankingTraining(summary=latent.train())
