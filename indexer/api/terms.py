from typing import Annotated, Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Query, Schema
from pydantic import Field

from catalog import words
from catalog.accounts.access import Access, open_to
from catalog.documents.form.term_check import check_terms
from catalog.thesaurus import lookup, models
from catalog.thesaurus.completing.completion import complete, holding
from catalog.thesaurus.likeness import near_matches
from indexer.api.gate import GatedRouter
from indexer.api.shapes import Body, Page, Paging, Shape, paged, vocabulary_or_all
from indexer.api.term_shapes import (
    Cluster,
    Completion,
    Namer,
    Reading,
    Term,
    Validation,
    Vocabulary,
)

router = GatedRouter(tags=["Terms"])

MOST_VALIDATED = 1000
Words = Annotated[str, Field(max_length=models.MAX_LABEL_LENGTH)]


class TermFilter(Paging):
    q: Words = Field("", description="Words that the preferred label holds.")
    vocabulary: str = ""
    uri: str = Field("", description="Finds a retired term too.")


class Typed(Schema):
    q: Words
    vocabulary: str = ""


class Begun(Typed):
    limit: int = Field(10, ge=1, le=50)


class TermList(Body):
    terms: list[Words] = Field(max_length=MOST_VALIDATED, examples=[["Safety belts", "Acetone"]])


class VocabularyPage(Page[Vocabulary]): ...


class TermPage(Page[Term]): ...


class Completions(Shape):
    results: list[Completion]


class Validations(Shape):
    results: list[Validation]


@router.get("/vocabularies", response=VocabularyPage)
@open_to(Access.VISITOR)
def list_vocabularies(request: HttpRequest, paging: Query[Paging]) -> dict[str, Any]:
    vocabularies = models.Vocabulary.objects.prefetch_related("roles", "sections")
    return paged(request, paging, vocabularies, lambda page: map(_vocabulary, page))


@router.get("/terms", response=TermPage)
@open_to(Access.VISITOR)
def list_terms(request: HttpRequest, asked: Query[TermFilter]) -> dict[str, Any]:
    """Preferred terms, in filing order."""
    terms = models.Term.objects.filter(uri=asked.uri) if asked.uri else models.Term.objects.active()
    if vocabulary := vocabulary_or_all(asked.vocabulary):
        terms = terms.filter(vocabulary=vocabulary)
    if typed := words.tidy(asked.q):
        terms = terms.filter(holding(typed))
    return paged(request, asked, terms, Namer(request).each)


@router.get("/terms/lookup", response=Reading)
@open_to(Access.VISITOR)
def look_up_term(request: HttpRequest, asked: Query[Typed]) -> Reading:
    """What a label, synonym, code or notation stands for."""
    vocabulary = vocabulary_or_all(asked.vocabulary)
    reading = lookup.look_up(asked.q, vocabulary)
    near = [] if reading.terms else near_matches(asked.q, vocabulary)
    return _reading(Namer(request), reading, near)


@router.get("/terms/complete", response=Completions)
@open_to(Access.VISITOR)
def complete_term(request: HttpRequest, asked: Query[Begun]) -> Completions:
    """From the first letters of any word, synonym or code. The best come first."""
    found, namer = (
        complete(asked.q, vocabulary_or_all(asked.vocabulary), asked.limit),
        Namer(request),
    )
    whole = models.Term.objects.in_bulk([each.term.pk for each in found])
    return Completions(
        results=[
            Completion(terms=namer.each(each.parts or [whole[each.term.pk]]), via=each.via)
            for each in found
        ]
    )


@router.post("/terms/validate", response=Validations)
@open_to(Access.INDEXER)
def validate_terms(request: HttpRequest, given: TermList) -> Validations:
    """What the indexing form would say of each, in the order given. Nothing is stored."""
    namer = Namer(request)
    return Validations(
        results=[
            Validation(
                **dict(_reading(namer, check.reading, check.near)),
                posts_on=namer.each(check.posts_on),
                index_also=namer.each(check.index_also),
                related=namer.each(check.related),
                rejected=check.was_rejected,
            )
            for check in check_terms([(typed, None) for typed in given.terms])
        ]
    )


@router.get("/terms/{int:id}", response=Cluster)
@open_to(Access.VISITOR)
def get_term(request: HttpRequest, id: int) -> Cluster:
    """With its synonyms, notes and relations. A merged term says what it is `replaced_by`."""
    return Namer(request).with_cluster(get_object_or_404(models.Term, pk=id))


def _reading(namer: Namer, reading: lookup.Reading, near: list[models.Term]) -> Reading:
    return Reading(
        typed=reading.typed,
        outcome=reading.outcome.value,
        valid=reading.is_valid,
        terms=namer.each(reading.terms),
        did_you_mean=namer.each(near),
    )


def _vocabulary(vocabulary: models.Vocabulary) -> Vocabulary:
    lists = {"roles": list(vocabulary.roles.all()), "sections": list(vocabulary.sections.all())}
    return Vocabulary.model_validate(vars(vocabulary) | lists)
