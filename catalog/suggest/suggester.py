"""Suggests terms for a text, each with its reason. Nothing is ever assigned from here."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db.models import QuerySet

from catalog.documents.models import Assignment, Document
from catalog.formats.documents.references import mark_title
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
    """A term's label as the text has it, with the words around it."""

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


class _CurrentTerm(NamedTuple):
    pk: int
    label: str


class _Draft(NamedTuple):
    """A suggestion whose similar documents have not been looked up yet."""

    suggestion: Suggestion
    similar_ids: list[int]


class Suggester:
    """Suggests terms from the thesaurus and the model as they are when it is made."""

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
        """Return the likeliest terms for the passage, other than the term ids in `besides`.

        Similar documents are named only from among the `citable` ones.
        """
        return self.suggest_for_each([passage], limit, besides, citable)[0]

    def suggest_for_each(
        self,
        passages: list[Passage],
        limit: int = DEFAULT_LIMIT,
        besides: Collection[int] = (),
        citable: QuerySet[Document] | None = None,
    ) -> list[list[Suggestion]]:
        """Return each passage's suggestions, in the same few queries however many there are."""
        newest_term_id = self.training.newest_term if self.training else None
        rankings = []
        term_ids: set[int] = set()
        for passage in passages:
            ranking = Ranking(passage, self.thesaurus, self.model, newest_term_id)
            rankings.append(ranking)
            term_ids.update(ranked.term for ranked in ranking.terms)
        current_terms = self._get_current_terms(list(term_ids))
        allowed_terms = {pk: term for pk, term in current_terms.items() if term.pk not in besides}

        suggestions = []
        all_drafts = []
        for passage, ranking in zip(passages, rankings, strict=True):
            drafts = _draft_suggestions(passage, ranking, allowed_terms, limit)
            suggestions.append([draft.suggestion for draft in drafts])
            all_drafts += drafts
        if citable is not None:
            _add_similar_documents(all_drafts, citable)
        return suggestions

    def _get_current_terms(self, term_ids: list[int]) -> dict[int, _CurrentTerm]:
        """Return the term to suggest for each of these ids.

        A merged term gives way to its replacement. A retired or deleted one is left out.
        """
        terms = Term.objects.filter(pk__among=term_ids).order_by()
        rows = terms.values_list("pk", "label", "vocabulary", "retired", "replaced_by")
        current_terms = {}
        replacement_ids = {}
        for term_id, label, vocabulary_id, is_retired, replacement_id in rows:
            in_vocabulary = self.vocabulary is None or vocabulary_id == self.vocabulary.pk
            if replacement_id:
                replacement_ids[term_id] = replacement_id
            elif in_vocabulary and not is_retired:
                current_terms[term_id] = _CurrentTerm(term_id, label)

        if replacement_ids:
            replacements = self._get_current_terms(list(replacement_ids.values()))
            for term_id, replacement_id in replacement_ids.items():
                if replacement_id in replacements:
                    current_terms[term_id] = replacements[replacement_id]
        return current_terms


def _draft_suggestions(
    passage: Passage, ranking: Ranking, allowed_terms: dict[int, _CurrentTerm], limit: int
) -> list[_Draft]:
    drafts: dict[int, _Draft] = {}
    for ranked in ranking.terms:
        if len(drafts) >= limit:
            break
        term = allowed_terms.get(ranked.term)
        if term is None or term.pk in drafts:
            continue
        suggestion = Suggestion(term.pk, term.label, ranked.chance)
        if ranked.mention:
            suggestion.excerpt = _make_excerpt(passage, ranked.mention)
        # Two to spare, as some may be hidden from the reader or have lost the term.
        similar_ids = ranking.find_similar_documents(ranked.term, _SIMILAR_SHOWN + 2)
        drafts[term.pk] = _Draft(suggestion, similar_ids)
    return list(drafts.values())


def _make_excerpt(passage: Passage, mention: Mention) -> Excerpt:
    """Return the first mention with a few words on each side, from the title or the abstract."""
    start, end = mention.first_span
    words = passage.places
    if start < passage.title_length:
        section = range(passage.title_length)
    else:
        section = range(passage.title_length, len(words))
    context_start = max(start - _CONTEXT_WORDS, section.start)
    context_end = min(end + _CONTEXT_WORDS, section.stop)
    context_end = max(context_end, end)  # A label may run from the title into the abstract.

    marked_start = words[start].start()
    marked_end = words[end - 1].end()
    before = passage.text[words[context_start].start() : marked_start]
    after = passage.text[marked_end : words[context_end - 1].end()]
    if context_start > section.start:
        before = f"…{before}"
    if context_end < section.stop:
        after = f"{after}…"
    return Excerpt(before, passage.text[marked_start:marked_end], after)


def _add_similar_documents(drafts: list[_Draft], citable: QuerySet[Document]) -> None:
    """Give each suggestion those of its similar documents that are citable and still have it."""
    document_ids: set[int] = set()
    for draft in drafts:
        document_ids.update(draft.similar_ids)
    if not document_ids:
        return
    rows = citable.filter(pk__among=document_ids).order_by()
    documents = {}
    for pk, accession, title, retracted in rows.values_list(
        "pk", "accession", "title", "retracted"
    ):
        documents[pk] = SimilarDocument(pk, accession, mark_title(title, retracted))
    assignments = Assignment.objects.filter(document__among=document_ids).order_by()
    assigned_pairs = set(assignments.values_list("document", "term"))
    for suggestion, similar_ids in drafts:
        similar = []
        for document_id in similar_ids:
            if document_id in documents and (document_id, suggestion.term_id) in assigned_pairs:
                similar.append(documents[document_id])
        suggestion.similar = similar[:_SIMILAR_SHOWN]
