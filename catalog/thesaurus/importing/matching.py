"""Finds the stored terms that the concepts of a file stand for."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial

from catalog import words
from catalog.errors import BadFile
from catalog.formats.thesaurus.labels import LabelIndex
from catalog.formats.thesaurus.records import Concept, Thesaurus
from catalog.thesaurus.importing.provenance import ROW_ID, ProvenanceLedger
from catalog.thesaurus.models import Term, Vocabulary
from catalog.thesaurus.queries.lookup import Outcome, look_up_many

_GENERATED_URI_PREFIX = "urn:uuid:"


def match_concepts(
    concepts: Sequence[Concept],
    stored: Sequence[Term],
    vocabulary: Vocabulary,
    ledger: ProvenanceLedger | None = None,
) -> dict[str, Term]:
    """Return the stored term for each concept's key.

    A term is known by its URI, identifier or tree number. Only then comes a label: first the one
    that files gave it, so that a curator's new label stands, then its own.
    """
    if not stored:
        return {}
    ledger = ledger or ProvenanceLedger(vocabulary.terms.all())
    matcher = _Matcher(concepts, stored, ledger)
    matcher.match_by(matcher.find_by_uri)
    matcher.match_by(matcher.find_by_identifier)
    matcher.match_by(matcher.find_by_number_and_label)
    matcher.match_by(matcher.find_by_number)
    # Exact labels choose first, so that two which differ in case keep a term each.
    for labels in (matcher.imported_labels, matcher.labels):
        for find in (labels.exactly, labels.loosely):
            matcher.match_by(partial(_find_by_label, find))
    matcher.match_by_row_ids()
    matched = matcher.matched
    unmatched = matcher.unmatched
    by_uri = {term.uri: term for term in stored}

    # A mere mention of a synonym means its term: a new term would take the synonym's place.
    mentions = [concept for concept in unmatched if concept.only_referred_to and not concept.uri]
    results = look_up_many((concept.label for concept in mentions), vocabulary)
    for concept in mentions:
        result = results[concept.label]
        if result.outcome is Outcome.EXCHANGED and not _is_code(concept.label, result.terms[0]):
            matched[concept.key] = by_uri[result.terms[0].uri]
    return matched


def match_under_new_uris(
    concepts: Sequence[Concept], stored: Sequence[Term], matched: Mapping[str, Term]
) -> dict[str, Term]:
    """Match by label an edition that has none of the earlier URIs: its publisher changed them all.

    A label that two terms or two concepts share matches nothing.
    """
    described = [concept for concept in concepts if concept.uri and not concept.only_referred_to]
    if {concept.uri for concept in described} & {term.uri for term in stored}:
        return {}
    taken_ids = {matched[concept.key].pk for concept in described if concept.key in matched}
    terms = LabelIndex[Term]()
    for term in stored:
        if not term.retired and term.pk not in taken_ids:
            terms.add(term.label, term)
    unmatched = LabelIndex[Concept]()
    for concept in described:
        if not concept.retired and concept.key not in matched:
            unmatched.add(concept.label, concept)
    found = {}
    for concept in described:
        candidates = terms.loosely(concept.label)
        if len(candidates) == 1 and unmatched.loosely(concept.label) == [concept]:
            found[concept.key] = candidates[0]
    return found


class _Matcher:
    """Pairs concepts with stored terms, by one kind of evidence after another."""

    def __init__(
        self, concepts: Sequence[Concept], stored: Sequence[Term], ledger: ProvenanceLedger
    ) -> None:
        self.matched: dict[str, Term] = {}
        self.unmatched = list(concepts)
        self.labels = LabelIndex[Term]()
        self.imported_labels = LabelIndex[Term]()
        self._concepts = concepts
        self._ledger = ledger
        self._taken_ids: set[int] = set()
        self._file_labels = {words.match_key(concept.label) for concept in concepts}
        self._file_numbers: set[str] = set()
        for concept in concepts:
            self._file_numbers.update(concept.tree_numbers)
        self._by_uri: dict[str, Term] = {}
        self._by_identifier: defaultdict[str, list[Term]] = defaultdict(list)
        self._by_number: defaultdict[str, list[Term]] = defaultdict(list)
        self._by_row_id: defaultdict[str, list[Term]] = defaultdict(list)
        for term in sorted(stored, key=lambda term: (term.retired, term.pk)):
            self._by_uri[term.uri] = term
            if term.identifier:
                self._by_identifier[term.identifier].append(term)
            if row_id := ledger.detail(term.pk, ROW_ID):
                self._by_row_id[row_id].append(term)
            # Not the term's own numbers: a merge gives it those of another.
            for (number,) in ledger.facts(term.pk, "tree_numbers"):
                self._by_number[number].append(term)
            self.labels.add(term.label, term)
            if label := ledger.get_label(term.pk):
                self.imported_labels.add(label, term)

    def match_by(self, find: Callable[[Concept], Iterable[Term]]) -> None:
        """Give each unmatched concept the first free term that `find` offers."""
        for concept in self.unmatched:
            for term in find(concept):
                if term.pk not in self._taken_ids:
                    self.matched[concept.key] = term
                    self._taken_ids.add(term.pk)
                    break
        self.unmatched = [concept for concept in self.unmatched if concept.key not in self.matched]

    def match_by_row_ids(self) -> None:
        """Match what labels left over by a sheet's ids, if the other terms have kept theirs.

        An ID column may only number the rows, or belong to another sheet's series.
        """
        kept = 0
        for concept in self._concepts:
            term = self.matched.get(concept.key)
            if term and concept.row_id and (row_id := self._ledger.detail(term.pk, ROW_ID)):
                if row_id != concept.row_id:
                    return
                kept += 1
        renamed = [concept for concept in self.unmatched if self._find_by_row_id(concept)]
        if len(renamed) <= kept:
            self.match_by(self._find_by_row_id)

    def _find_by_row_id(self, concept: Concept) -> list[Term]:
        terms = self._by_row_id.get(concept.row_id, [])
        if len(terms) != 1 or terms[0].retired or not _can_match(concept, terms[0]):
            return []
        return terms

    def find_by_uri(self, concept: Concept) -> Iterator[Term]:
        if concept.uri in self._by_uri:
            yield self._by_uri[concept.uri]

    def find_by_identifier(self, concept: Concept) -> Iterator[Term]:
        for term in self._by_identifier.get(concept.identifier, ()):
            if not concept.uri or term.uri.startswith(_GENERATED_URI_PREFIX):
                yield term

    def find_by_number_and_label(self, concept: Concept) -> Iterator[Term]:
        for term in self._iter_numbered_terms(concept):
            if self._get_label_key(term) == words.match_key(concept.label):
                yield term

    def find_by_number(self, concept: Concept) -> Iterator[Term]:
        """Yield the terms that had the concept's numbers, unless a known heading moved there."""
        namesakes = self.imported_labels.find(concept.label)
        if any(map(self._has_lost_its_numbers, namesakes)):
            return
        for term in self._iter_numbered_terms(concept):
            is_still_in_file = self._get_label_key(term) in self._file_labels
            if not (is_still_in_file and namesakes):
                yield term

    def _has_lost_its_numbers(self, term: Term) -> bool:
        """Return whether the file gives none of an unmatched term's numbers to any heading."""
        if term.retired or term.pk in self._taken_ids:
            return False
        facts = self._ledger.facts(term.pk, "tree_numbers")
        return self._file_numbers.isdisjoint(number for (number,) in facts)

    def _iter_numbered_terms(self, concept: Concept) -> Iterator[Term]:
        for number in concept.tree_numbers:
            for term in self._by_number.get(number, ()):
                if _can_match(concept, term):
                    yield term

    def _get_label_key(self, term: Term) -> str:
        return words.match_key(self._ledger.get_label(term.pk))


def _find_by_label(find: Callable[[str], list[Term]], concept: Concept) -> list[Term]:
    return [term for term in find(concept.label) if _can_match(concept, term)]


def _can_match(concept: Concept, term: Term) -> bool:
    """Return whether a concept and a term with one label or tree number can be the same."""
    if concept.identifier and term.identifier and concept.identifier != term.identifier:
        return False
    if not concept.uri:
        return not concept.qualifier or term.qualifier in ("", concept.qualifier)
    if concept.only_referred_to or concept.retired:
        return False
    # A published URI takes the place of one that we generated, and of no other.
    is_published = not concept.uri.startswith(_GENERATED_URI_PREFIX)
    return is_published and term.uri.startswith(_GENERATED_URI_PREFIX)


def _is_code(label: str, term: Term) -> bool:
    return label.upper() in (term.short_code, term.notation.upper())


def name_coded_terms(thesaurus: Thesaurus, vocabulary: Vocabulary) -> None:
    """Give a stored term's label to each concept that cards name by its term code alone."""
    unnamed = []
    for concept in thesaurus.concepts.values():
        if concept.term_code and not concept.label:
            unnamed.append(concept)
    terms = vocabulary.terms.filter(term_code__among=[concept.term_code for concept in unnamed])
    by_code = {term.term_code: term for term in terms}
    for concept in unnamed:
        if concept.term_code not in by_code:
            raise BadFile(
                f"Cluster {concept.term_code:07} has no main term, in the file or the vocabulary.",
                concept.line,
            )
        term = by_code[concept.term_code]
        concept.label = term.label
        concept.qualifier = term.qualifier
