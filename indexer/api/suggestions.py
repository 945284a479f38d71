from django.http import HttpRequest
from pydantic import Field

from catalog.accounts.access import Access, open_to
from catalog.documents.queries import visible_documents
from catalog.errors import Refusal
from catalog.thesaurus import models
from indexer.api.gate import GatedRouter
from indexer.api.shapes import Body, Shape, vocabulary_or_all
from indexer.api.term_shapes import Namer, Term

router = GatedRouter(tags=["Suggestions"])


class Text(Body):
    title: str = Field("", examples=["Swelling of rubber seals in acetone"])
    abstract: str = Field("", examples=[""])
    vocabulary: str = Field("", examples=[""])
    limit: int = Field(10, ge=1, le=100)


class Excerpt(Shape):
    before: str
    marked: str
    after: str


class Citation(Shape):
    accession: str
    title: str


class Suggestion(Term):
    score: float = Field(description="From 0 to 1.")
    excerpt: Excerpt | None = Field(description="Where the text mentions the term.")
    similar: list[Citation] = Field(description="Similar documents that carry the term.")


class Suggestions(Shape):
    results: list[Suggestion]


@router.post("/suggestions", response=Suggestions)
@open_to(Access.INDEXER)
def suggest_terms(request: HttpRequest, given: Text) -> Suggestions:
    """The best first, each with its reason. Nothing is assigned."""
    # As for the pages: a site that never suggests never loads the engine.
    from catalog.suggest.engine.passage import Passage
    from catalog.suggest.suggesting import Suggester

    if not (given.title + given.abstract).strip():
        raise Refusal("Give a “title”, an “abstract” or both.")
    found = Suggester(vocabulary_or_all(given.vocabulary)).suggest(
        Passage(given.title, given.abstract), given.limit, citable=visible_documents(request.user)
    )
    terms, namer = models.Term.objects.in_bulk([each.term_id for each in found]), Namer(request)
    return Suggestions(
        results=[
            Suggestion(
                **dict(namer.one(terms[each.term_id])),
                score=round(each.chance, 4),
                excerpt=Excerpt(**each.excerpt._asdict()) if each.excerpt else None,
                similar=list(map(Citation.model_validate, each.similar)),
            )
            for each in found
        ]
    )
