"""The API's operations that list, look up, complete and validate terms."""

from typing import Annotated, Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Query, Schema
from pydantic import Field

from catalog import words
from catalog.accounts.access import Access, open_to
from catalog.documents.forms.term_check import check_terms
from catalog.thesaurus import models
from catalog.thesaurus.autocomplete.completions import complete, match_all_words
from catalog.thesaurus.queries import lookup
from catalog.thesaurus.queries.similar_terms import find_similar_terms
from indexer.api.access import AccessRouter
from indexer.api.schemas.base import (
    BaseSchema,
    Page,
    Paging,
    RequestSchema,
    get_optional_vocabulary,
    paginate,
)
from indexer.api.schemas.terms import (
    Cluster,
    Completion,
    Reading,
    Term,
    TermSerializer,
    Validation,
    Vocabulary,
)

router = AccessRouter(tags=["Terms"])

MOST_VALIDATED = 1000
LabelText = Annotated[str, Field(max_length=models.MAX_LABEL_LENGTH)]


class TermFilter(Paging):
    q: LabelText = Field("", description="Words that the preferred label holds.")
    vocabulary: str = ""
    uri: str = Field("", description="Finds a retired term too.")


class Typed(Schema):
    q: LabelText
    vocabulary: str = ""


class Begun(Typed):
    limit: int = Field(10, ge=1, le=50)


class TermList(RequestSchema):
    terms: list[LabelText] = Field(
        max_length=MOST_VALIDATED, examples=[["Safety belts", "Acetone"]]
    )


class VocabularyPage(Page[Vocabulary]): ...


class TermPage(Page[Term]): ...


class Completions(BaseSchema):
    results: list[Completion]


class Validations(BaseSchema):
    results: list[Validation]


@router.get("/vocabularies", response=VocabularyPage)
@open_to(Access.VISITOR)
def list_vocabularies(request: HttpRequest, paging: Query[Paging]) -> dict[str, Any]:
    vocabularies = models.Vocabulary.objects.prefetch_related("roles", "sections")
    return paginate(request, paging, vocabularies, lambda page: map(_serialize_vocabulary, page))


@router.get("/terms", response=TermPage)
@open_to(Access.VISITOR)
def list_terms(request: HttpRequest, asked: Query[TermFilter]) -> dict[str, Any]:
    """Preferred terms, in filing order."""
    terms = models.Term.objects.active()
    if asked.uri:
        terms = models.Term.objects.filter(uri=asked.uri)  # Retired terms too.
    vocabulary = get_optional_vocabulary(asked.vocabulary)
    if vocabulary:
        terms = terms.filter(vocabulary=vocabulary)
    typed = words.tidy(asked.q)
    if typed:
        terms = terms.filter(match_all_words(typed))
    return paginate(request, asked, terms, TermSerializer(request).serialize_many)


@router.get("/terms/lookup", response=Reading)
@open_to(Access.VISITOR)
def look_up_term(request: HttpRequest, asked: Query[Typed]) -> Reading:
    """What a label, synonym, code or notation stands for."""
    vocabulary = get_optional_vocabulary(asked.vocabulary)
    result = lookup.look_up(asked.q, vocabulary)
    similar_terms = []
    if not result.terms:
        similar_terms = find_similar_terms(asked.q, vocabulary)
    return _serialize_lookup(TermSerializer(request), result, similar_terms)


@router.get("/terms/complete", response=Completions)
@open_to(Access.VISITOR)
def complete_term(request: HttpRequest, asked: Query[Begun]) -> Completions:
    """From the first letters of any word, synonym or code. The best come first."""
    matches = complete(asked.q, get_optional_vocabulary(asked.vocabulary), asked.limit)
    serializer = TermSerializer(request)
    full_terms = models.Term.objects.in_bulk([match.term.pk for match in matches])
    results = []
    for match in matches:
        terms = match.parts or [full_terms[match.term.pk]]
        results.append(Completion(terms=serializer.serialize_many(terms), via=match.via))
    return Completions(results=results)


@router.post("/terms/validate", response=Validations)
@open_to(Access.INDEXER)
def validate_terms(request: HttpRequest, given: TermList) -> Validations:
    """What the indexing form would say of each, in the order given. Nothing is stored."""
    serializer = TermSerializer(request)
    results = []
    for check in check_terms([(typed, None) for typed in given.terms]):
        validation = Validation(
            **dict(_serialize_lookup(serializer, check.reading, check.near)),
            posts_on=serializer.serialize_many(check.posts_on),
            index_also=serializer.serialize_many(check.index_also),
            related=serializer.serialize_many(check.related),
            rejected=check.was_rejected,
        )
        results.append(validation)
    return Validations(results=results)


@router.get("/terms/{int:id}", response=Cluster)
@open_to(Access.VISITOR)
def get_term(request: HttpRequest, id: int) -> Cluster:
    """With its synonyms, notes and relations. A merged term says what it is `replaced_by`."""
    term = get_object_or_404(models.Term, pk=id)
    return TermSerializer(request).serialize_cluster(term)


def _serialize_lookup(
    serializer: TermSerializer, result: lookup.LookupResult, similar_terms: list[models.Term]
) -> Reading:
    return Reading(
        typed=result.typed,
        outcome=result.outcome.value,
        valid=result.is_valid,
        terms=serializer.serialize_many(result.terms),
        did_you_mean=serializer.serialize_many(similar_terms),
    )


def _serialize_vocabulary(vocabulary: models.Vocabulary) -> Vocabulary:
    lists = {"roles": list(vocabulary.roles.all()), "sections": list(vocabulary.sections.all())}
    return Vocabulary.model_validate(vars(vocabulary) | lists)
