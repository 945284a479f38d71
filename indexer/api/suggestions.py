"""The API's operation that suggests terms for a title and an abstract."""

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from pydantic import Field

from catalog.accounts.access import Access, open_to
from catalog.documents.visibility import openable_documents, visible_documents
from catalog.errors import Refusal
from catalog.suggest.queries import add_file_text
from catalog.thesaurus import models
from indexer.api.access import AccessRouter
from indexer.api.schemas.base import BaseSchema, RequestSchema, get_optional_vocabulary
from indexer.api.schemas.terms import Term, TermSerializer

router = AccessRouter(tags=["Suggestions"])


class Text(RequestSchema):
    title: str = Field("", examples=["Swelling of rubber seals in acetone"])
    abstract: str = Field("", examples=[""])
    accession: str = Field(
        "", examples=[""], description="A document whose title, abstract and files are used."
    )
    vocabulary: str = Field("", examples=[""])
    limit: int = Field(10, ge=1, le=100)


class Excerpt(BaseSchema):
    before: str
    marked: str
    after: str


class Citation(BaseSchema):
    accession: str
    title: str


class Suggestion(Term):
    score: float = Field(description="From 0 to 1.")
    excerpt: Excerpt | None = Field(description="Where the text mentions the term.")
    similar: list[Citation] = Field(description="Similar documents that carry the term.")


class Suggestions(BaseSchema):
    results: list[Suggestion]


@router.post("/suggestions", response=Suggestions)
@open_to(Access.INDEXER)
def suggest_terms(request: HttpRequest, given: Text) -> Suggestions:
    """The best first, each with its reason. Nothing is assigned."""
    # As for the pages: a site that never suggests never loads the engine.
    from catalog.suggest.engine.passage import Passage
    from catalog.suggest.suggester import Suggester

    title, text = given.title, given.abstract
    citable = visible_documents(request.user)
    if given.accession:
        document = get_object_or_404(openable_documents(request.user), accession=given.accession)
        title = title or document.title
        text = add_file_text(text or document.abstract, [document.pk])
        citable = citable.exclude(pk=document.pk)
    if not (title + text).strip():
        raise Refusal("Give a “title”, an “abstract” or both.")
    suggester = Suggester(get_optional_vocabulary(given.vocabulary))
    passage = Passage(title, text)
    suggestions = suggester.suggest(passage, given.limit, citable=citable)

    terms = models.Term.objects.in_bulk([suggestion.term_id for suggestion in suggestions])
    serializer = TermSerializer(request)
    results = []
    for suggestion in suggestions:
        excerpt = None
        if suggestion.excerpt:
            excerpt = Excerpt(**suggestion.excerpt._asdict())
        result = Suggestion(
            **dict(serializer.serialize(terms[suggestion.term_id])),
            score=round(suggestion.chance, 4),
            excerpt=excerpt,
            similar=list(map(Citation.model_validate, suggestion.similar)),
        )
        results.append(result)
    return Suggestions(results=results)
