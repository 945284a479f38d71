"""The API's schemas for vocabularies and terms, and the serializer that fills them."""

from collections.abc import Iterable
from typing import Literal

from django.http import HttpRequest
from pydantic import Field

from catalog.thesaurus import models
from catalog.thesaurus.languages.labels import show
from catalog.thesaurus.mappings.queries import list_mappings
from catalog.thesaurus.queries.clusters import UseCode, get_visible_notes, load_cluster
from indexer.api.schemas.base import BaseSchema


class Role(BaseSchema):
    code: str
    meaning: str


class Section(BaseSchema):
    number: int
    name: str


class Vocabulary(BaseSchema):
    slug: str
    name: str
    description: str
    language: str
    uri: str
    roles: list[Role]
    sections: list[Section]


class Term(BaseSchema):
    id: int
    term: str = Field(description="The preferred label.")
    qualifier: str
    vocabulary: str
    uri: str = Field(description="Its identity in SKOS.")
    page_url: str = Field(description="Its stable address, which gives HTML or SKOS.")
    retired: bool
    label: str = Field(
        "",
        description="The label in the language that the parameter `lang` names, or else as `term`.",
    )
    label_language: str = Field("", description="The language of `label`, if `lang` was given.")


class EntryTerm(BaseSchema):
    label: str
    kind: str = Field(description="`synonym`, `part` of a compound reference, or `translation`.")
    language: str


class Note(BaseSchema):
    kind: str
    language: str
    text: str


class Match(BaseSchema):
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


class Completion(BaseSchema):
    terms: list[Term] = Field(description="One, or all the parts of a compound reference.")
    via: str = Field(description="The entry term or code that matched, if one did.")


class Reading(BaseSchema):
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
    "broader": UseCode.POST_ON,
    "narrower": UseCode.GENERIC_TO,
    "related": UseCode.RELATED,
    "see_also": UseCode.SEE_ALSO,
    "index_also": UseCode.INDEX_ALSO,
    "ghost_post_on": UseCode.GHOST,
}


class TermSerializer:
    """Turns terms into their schemas. The vocabularies' slugs are read once, for all terms."""

    def __init__(self, request: HttpRequest) -> None:
        self.request = request
        self.slugs = dict(models.Vocabulary.objects.values_list("pk", "slug"))

    def serialize(self, term: models.Term) -> Term:
        shown = show(term)
        return Term(
            id=term.pk,
            term=term.label,
            qualifier=term.qualifier,
            vocabulary=self.slugs[term.vocabulary_id],
            uri=term.uri,
            page_url=self.request.build_absolute_uri(term.get_absolute_url()),
            retired=term.retired,
            label=shown.label,
            label_language=shown.label_language,
        )

    def serialize_many(self, terms: Iterable[models.Term]) -> list[Term]:
        return [self.serialize(term) for term in terms]

    def serialize_cluster(self, term: models.Term) -> Cluster:
        """Return the term with its entry terms, notes, relations and mappings."""
        cluster = load_cluster(term)
        relations = {}
        for name, use in _RELATIONS.items():
            lines = cluster.get(use, ())
            relations[name] = self.serialize_many(line.term for line in lines if line.term)

        entry_terms = []
        for lines in cluster.values():
            entry_terms += [line.entry for line in lines if line.entry]

        mappings = []
        for mapping in list_mappings(term):
            kind = mapping.caption.split()[0].lower()
            mappings.append(Match(kind=kind, uri=mapping.uri))

        replacement = None
        if term.replaced_by:
            replacement = self.serialize(term.replaced_by)

        details = {
            "trade_name": term.trade_name,
            "section": term.section,
            "notation": term.notation,
            "short_code": term.short_code,
            "term_code": term.printed_code,
            "replaced_by": replacement,
            "entry_terms": entry_terms,
            "notes": list(get_visible_notes(term, self.request.user)),
            "mappings": mappings,
        }
        return Cluster.model_validate(dict(self.serialize(term)) | details | relations)
