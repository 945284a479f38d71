"""Terms, as the API gives them."""

from collections.abc import Iterable
from typing import Literal

from django.http import HttpRequest
from pydantic import Field

from catalog.thesaurus import models
from catalog.thesaurus.clusters import Use, cluster_of
from catalog.thesaurus.queries import notes_for
from catalog.thesaurus.skos.queries import mappings_of
from indexer.api.shapes import Shape


class Role(Shape):
    code: str
    meaning: str


class Section(Shape):
    number: int
    name: str


class Vocabulary(Shape):
    slug: str
    name: str
    description: str
    language: str
    uri: str
    roles: list[Role]
    sections: list[Section]


class Term(Shape):
    id: int
    term: str = Field(description="The preferred label.")
    qualifier: str
    vocabulary: str
    uri: str = Field(description="Its identity in SKOS.")
    page_url: str = Field(description="Its stable address, which gives HTML or SKOS.")
    retired: bool


class EntryTerm(Shape):
    label: str
    kind: str = Field(description="`synonym`, `part` of a compound reference, or `translation`.")
    language: str


class Note(Shape):
    kind: str
    language: str
    text: str


class Match(Shape):
    kind: str
    uri: str


class Cluster(Term):
    trade_name: bool
    section: Section | None
    notation: str
    short_code: str
    term_code: str
    replaced_by: Term | None
    entry_terms: list[EntryTerm]
    notes: list[Note]
    broader: list[Term]
    narrower: list[Term]
    related: list[Term]
    see_also: list[Term]
    index_also: list[Term]
    ghost_post_on: list[Term]
    mappings: list[Match]


class Completion(Shape):
    terms: list[Term] = Field(description="One, or all the parts of a compound reference.")
    via: str = Field(description="The entry term or code that matched, if one did.")


class Reading(Shape):
    typed: str
    outcome: Literal["term", "exchanged", "compound", "ambiguous", "unknown"]
    valid: bool = Field(description="Whether `terms` can be assigned without a choice.")
    terms: list[Term]
    did_you_mean: list[Term]


class Validation(Reading):
    posts_on: list[Term]
    index_also: list[Term]
    related: list[Term]
    rejected: bool = Field(description="Whether the curators have turned these words down.")


_RELATIONS = {
    "broader": Use.POST_ON,
    "narrower": Use.GENERIC_TO,
    "related": Use.RELATED,
    "see_also": Use.SEE_ALSO,
    "index_also": Use.INDEX_ALSO,
    "ghost_post_on": Use.GHOST,
}


class Namer:
    """Names any number of terms after one query."""

    def __init__(self, request: HttpRequest) -> None:
        self.request = request
        self.slugs = dict(models.Vocabulary.objects.values_list("pk", "slug"))

    def one(self, term: models.Term) -> Term:
        return Term(
            id=term.pk,
            term=term.label,
            qualifier=term.qualifier,
            vocabulary=self.slugs[term.vocabulary_id],
            uri=term.uri,
            page_url=self.request.build_absolute_uri(term.get_absolute_url()),
            retired=term.retired,
        )

    def each(self, terms: Iterable[models.Term]) -> list[Term]:
        return list(map(self.one, terms))

    def with_cluster(self, term: models.Term) -> Cluster:
        cluster = cluster_of(term)
        relations = {
            key: self.each(line.term for line in cluster.get(use, ()) if line.term)
            for key, use in _RELATIONS.items()
        }
        details = {
            "trade_name": term.trade_name,
            "section": term.section,
            "notation": term.notation,
            "short_code": term.short_code,
            "term_code": term.printed_code,
            "replaced_by": term.replaced_by and self.one(term.replaced_by),
            "entry_terms": [line.entry for own in cluster.values() for line in own if line.entry],
            "notes": list(notes_for(term, self.request.user)),
            "mappings": [
                Match(kind=each.caption.split()[0].lower(), uri=each.uri)
                for each in mappings_of(term)
            ],
        }
        return Cluster.model_validate(dict(self.one(term)) | details | relations)
