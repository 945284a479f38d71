"""Suggestions for a text, each with its reason. Nothing is ever assigned from here."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db.models import QuerySet

from catalog.documents.models import Assignment, Document
from catalog.suggest.cache import get_model, get_thesaurus
from catalog.suggest.engine.labels import Mention
from catalog.suggest.engine.passage import Passage
from catalog.suggest.engine.ranking import Ranking
from catalog.suggest.queries import get_current_training
from catalog.thesaurus.models import Term, Vocabulary

DEFAULT_LIMIT = 10
_CONTEXT_WORDS = 4
_SIMILAR_SHOWN = 3


class Excerpt(NamedTuple):
    before: str
    marked: str
    after: str


class SimilarDocument(NamedTuple):
    pk: int
    accession: str
    title: str


@dataclass
class Suggestion:
    term_id: int
    label: str
    chance: float
    excerpt: Excerpt | None = None
    similar: list[SimilarDocument] = field(default_factory=list)


class Suggester:
    """With the thesaurus and the model as they are when it is made."""

    def __init__(self, vocabulary: Vocabulary | None = None) -> None:
        self.vocabulary = vocabulary
        self.thesaurus = get_thesaurus()
        self.training = get_current_training()
        self.model = get_model(self.training)

    def suggest(
        self,
        passage: Passage,
        limit: int = DEFAULT_LIMIT,
        besides: Collection[int] = (),
        citable: QuerySet[Document] | None = None,
    ) -> list[Suggestion]:
        """Similar documents are named only from among the `citable` ones."""
        return self.suggest_for_each([passage], limit, besides, citable)[0]

    def suggest_for_each(
        self,
        passages: list[Passage],
        limit: int = DEFAULT_LIMIT,
        besides: Collection[int] = (),
        citable: QuerySet[Document] | None = None,
    ) -> list[list[Suggestion]]:
        """In the same few queries, however many passages there are."""
        newest = self.training.newest_term if self.training else None
        rankings = [Ranking(passage, self.thesaurus, self.model, newest) for passage in passages]
        today = self._terms_today(list({each.term for one in rankings for each in one.terms}))
        today = {pk: term for pk, term in today.items() if term[0] not in besides}
        offers = [_offer(*pair, today, limit) for pair in zip(passages, rankings, strict=True)]
        if citable is not None:
            _cite([each for own in offers for each in own], citable)
        return [[suggestion for suggestion, _ in own] for own in offers]

    def _terms_today(self, term_ids: list[int]) -> dict[int, tuple[int, str]]:
        """A merged term gives way to its heir. A retired or deleted one is left out."""
        columns = ("pk", "label", "vocabulary", "retired", "replaced_by")
        today, heirs = {}, {}
        for pk, label, home, retired, heir in (
            Term.objects.filter(pk__among=term_ids).order_by().values_list(*columns)
        ):
            if heir:
                heirs[pk] = heir
            elif not retired and (self.vocabulary is None or home == self.vocabulary.pk):
                today[pk] = (pk, label)
        found = self._terms_today(list(heirs.values())) if heirs else {}
        return today | {pk: found[heir] for pk, heir in heirs.items() if heir in found}


def _offer(
    passage: Passage, ranking: Ranking, today: dict[int, tuple[int, str]], limit: int
) -> list[tuple[Suggestion, list[int]]]:
    """Each suggestion, with the similar documents that carried its term."""
    offered: dict[int, tuple[Suggestion, list[int]]] = {}
    for ranked in ranking.terms:
        term_id, label = today.get(ranked.term, (0, ""))
        if term_id and term_id not in offered and len(offered) < limit:
            excerpt = _excerpt(passage, ranked.mention) if ranked.mention else None
            carriers = ranking.similar_carriers(ranked.term, _SIMILAR_SHOWN + 2)
            offered[term_id] = Suggestion(term_id, label, ranked.chance, excerpt), carriers
    return list(offered.values())


def _excerpt(passage: Passage, mention: Mention) -> Excerpt:
    start, end = mention.first_span
    side = (
        range(passage.title_length)
        if start < passage.title_length
        else range(passage.title_length, len(passage.places))
    )
    first = max(start - _CONTEXT_WORDS, side.start)
    last = max(min(end + _CONTEXT_WORDS, side.stop), end)
    text, places = passage.text, passage.places
    opening, closing = places[start].start(), places[end - 1].end()
    return Excerpt(
        "…" * (first > side.start) + text[places[first].start() : opening],
        text[opening:closing],
        text[closing : places[last - 1].end()] + "…" * (last < side.stop),
    )


def _cite(offers: list[tuple[Suggestion, list[int]]], citable: QuerySet[Document]) -> None:
    """Only documents that still carry the term."""
    keys = {pk for _, own in offers for pk in own}
    if not keys:
        return
    rows = citable.filter(pk__among=keys).order_by().values_list(*SimilarDocument._fields)
    documents = {row[0]: SimilarDocument(*row) for row in rows}
    carried = set(
        Assignment.objects.filter(document__among=keys).order_by().values_list("document", "term")
    )
    for suggestion, own in offers:
        term_id = suggestion.term_id
        similar = [documents[pk] for pk in own if pk in documents and (pk, term_id) in carried]
        suggestion.similar = similar[:_SIMILAR_SHOWN]
