"""A search as the page, `search --ranked` and the API run it: translated, and the best first."""

from collections.abc import Collection, Iterator
from functools import cached_property

from django.http import QueryDict
from pyroaring import BitMap

from catalog.documents.own_fields.queries import get_own_fields
from catalog.errors import Refusal
from catalog.search import stemming
from catalog.search.plain.spelling import correct_spelling
from catalog.search.plain.translation import Reading, Translation, translate
from catalog.search.query import coordination, explanations
from catalog.search.query.syntax import BadQuery, Or, format_query, get_operands
from catalog.search.ranking.question import Question, build_question
from catalog.search.selection import Selection
from catalog.search.tables import iter_sorted_ids
from catalog.thesaurus.vocabularies import get_vocabulary

# With up to so many subjects, partial matches go strictly by how many they have. In a longer
# question that number says less than the score does.
MOST_COUNTED_SUBJECTS = 4


class RankedSearch:
    """The search that a results page's parameters ask for. Raises `Refusal`.

    `collection` is all that the reader may see. `selection` has the translated query, and is what
    exports, prints and alerts are made from.
    """

    def __init__(self, parameters: QueryDict, collection: BitMap, for_staff: bool = False) -> None:
        self.collection = collection
        self.reading = _read_reading(parameters.get("read", ""))
        slug = parameters.get("vocabulary", "").strip()
        self.translation = translate(
            parameters.get("q", ""),
            collection,
            get_vocabulary(slug) if slug else None,
            self.reading,
            get_own_fields(for_staff).keys(),
        )
        self.selection = _select(parameters, self.translation, for_staff)
        self.narrowed = self.selection.filter.narrow(collection)
        self.hits = self.narrowed  # The full matches.
        self.question = Question()
        if search := self.selection.search:
            self.hits = search.hits(self.narrowed, self.selection.any_link)
            typed = "" if self.translation.is_exact else self.translation.typed
            self.question = build_question(search.query, typed)

    @cached_property
    def partial_hits(self) -> BitMap:
        """The documents that have only some of the words, or have them only in their terms.

        With an operator there are none.
        """
        search = self.selection.search
        if not search or not self.translation.is_words_alone:
            return BitMap()
        documents = BitMap.union(*self._labelled_by_subject)
        if len(self.question.typed) > 1:
            for clause, postings in search.postings.items():
                is_initial = len(clause.value) == 1 and clause.value.isascii()
                if not is_initial:
                    documents |= coordination.merge_links(postings)
        return (documents & self.narrowed) - self.hits

    def iter_ids(self, with_partial: bool = True) -> Iterator[int]:
        """Yield known items, then the other full matches, then the partial ones."""
        # Imported here, so that the site and its commands start without NumPy and SciPy.
        from catalog.search.ranking.relevance import Ranking

        if not self.question or not self.collection:
            return iter_sorted_ids(self.hits)
        known = self.translation.known_items & self.hits
        groups = [known, self.hits - known]
        if with_partial:
            groups += self._group_partial_hits()
        return Ranking(self.question, self.collection).iter_ids(groups)

    def explain_hits(self, document_ids: Collection[int]) -> dict[int, list[str]]:
        """Return why each document matched, in whole or in part."""
        search = self.selection.search
        if search is None:
            return {pk: [] for pk in document_ids}
        full_ids = BitMap(document_ids) & self.hits
        reasons = explanations.explain_hits(search, list(full_ids), self.selection.any_link)
        if partial_ids := BitMap(document_ids) - full_ids:
            any_clause = Or(tuple(search.postings))
            reasons |= explanations.explain_hits(search, list(partial_ids), True, any_clause)
        return reasons

    def list_lacking(self, document_id: int) -> list[str]:
        """Return the typed words that a partial match lacks, if it lacks any."""
        lacking = []
        for subject, hits in zip(self.translation.subjects, self._hits_by_subject, strict=True):
            if document_id not in hits:
                lacking.append(subject.typed)
        return lacking

    def is_in_links(self, document_id: int) -> bool:
        """Return whether a partial match would be a full one if its terms shared a link."""
        search = self.selection.search
        return bool(search and search.hits(BitMap([document_id]), any_link=True))

    def suggest_spelling(self) -> str:
        """Return the typed text with the library's spelling for words that find nothing, or ""."""
        search = self.selection.search
        if search is None or self.translation.is_exact:
            return ""
        unfound = []
        for clause, postings in search.postings.items():
            is_typed_words = clause.field in ("any", "text", "title") and "*" not in clause.value
            if is_typed_words and not coordination.merge_links(postings).intersect(self.collection):
                unfound += stemming.split_words(clause.value)
        in_terms = set()
        for subject in self.translation.subjects:
            if subject.labels:
                in_terms.update(stemming.split_words(subject.typed))
        misspelt = []
        for word in unfound:
            if word in set(self.question.typed) - in_terms and not self.question.find_labelled(
                word
            ):
                misspelt.append(word)
        return correct_spelling(self.translation.typed, misspelt, self.collection)

    @cached_property
    def _hits_by_subject(self) -> list[BitMap]:
        search = self.selection.search
        assert search is not None
        parts = (search.query,)
        if len(self.translation.subjects) > 1:
            parts = get_operands(search.query)  # type: ignore[assignment]
        by_subject = []
        for part, labelled in zip(parts, self._labelled_by_subject, strict=True):
            by_subject.append(search.hits(self.partial_hits, True, part) | labelled)
        return by_subject

    @cached_property
    def _labelled_by_subject(self) -> list[BitMap]:
        """For each subject but a phrase, the documents that have its words in their terms."""
        by_subject = []
        for subject in self.translation.subjects:
            is_phrase = not subject.labels and len(stemming.split_words(subject.typed)) > 1
            by_subject.append(BitMap() if is_phrase else self.question.find_labelled(subject.typed))
        return by_subject

    def _group_partial_hits(self) -> list[BitMap]:
        """Return the partial matches in groups, those with most of the subjects first."""
        if not self.partial_hits or len(self.translation.subjects) > MOST_COUNTED_SUBJECTS:
            return [self.partial_hits]
        by_count = [self.partial_hits]
        for hits in self._hits_by_subject:
            gaining = [BitMap(), *(documents & hits for documents in by_count)]
            staying = [*(documents - hits for documents in by_count), BitMap()]
            by_count = [one | other for one, other in zip(gaining, staying, strict=True)]
        return by_count[::-1]


def _read_reading(value: str) -> Reading:
    try:
        return Reading(value)
    except ValueError:
        raise Refusal(f"A search is read as {', '.join(filter(None, Reading))}.") from None


def _select(parameters: QueryDict, translation: Translation, for_staff: bool) -> Selection:
    """Return the selection of the translated query. An error points into what was typed."""
    translated = parameters.copy()
    translated["q"] = translation.query
    try:
        return Selection(translated, for_staff=for_staff)
    except BadQuery as error:
        if translation.is_exact:
            raise
        span = (0, len(translation.typed))
        fixes: tuple[str, ...] = ()
        at_fault = translation.query[error.span[0] : error.span[1]]
        for clause in translation.clauses:
            if format_query(clause) == at_fault:
                span = clause.span
                fixes = error.mends
        raise BadQuery(error.reason, span, fixes) from None
