"""Looks up the terms and roles of imported records in the thesaurus."""

from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import replace

from catalog import words
from catalog.accounts.models import User
from catalog.documents.editing.indexing import IndexingLine, clean_link, make_lines
from catalog.formats.documents.record import DocumentRecord, TermRecord
from catalog.formats.documents.subject_headings import (
    MESH_QUALIFIERS,
    is_from_heading,
    list_interpretations,
)
from catalog.thesaurus.models import Term, Vocabulary
from catalog.thesaurus.queries.lookup import LookupResult, Outcome, look_up_many
from catalog.thesaurus.vocabularies import get_role_codes


class TermValidator:
    """Looks each distinct term up once. It writes nothing."""

    def __init__(self, records: Iterable[DocumentRecord], default: Vocabulary) -> None:
        self._default = default
        self._vocabularies = {
            vocabulary.slug: vocabulary for vocabulary in Vocabulary.objects.all()
        }
        self._results: dict[TermRecord, LookupResult] = {}
        self._split_headings: dict[TermRecord, list[TermRecord]] = {}
        self._role_codes: dict[int, dict[str, str]] = {}
        self.new_roles: defaultdict[Vocabulary, list[str]] = defaultdict(list)

        terms: set[TermRecord] = set()
        for record in records:
            terms.update(record.terms)
        slugs = {term.vocabulary for term in terms if term.vocabulary}
        self.missing_vocabularies = sorted(slugs - self._vocabularies.keys())
        proposers = User.objects.filter(username__among={term.proposed_by for term in terms})
        self._proposer_ids = dict(proposers.values_list("username", "pk"))

        terms_by_vocabulary = defaultdict(list)
        for term in terms:
            terms_by_vocabulary[self._get_vocabulary(term)].append(term)
        for vocabulary, vocabulary_terms in terms_by_vocabulary.items():
            self._role_codes[vocabulary.pk] = get_role_codes(vocabulary.pk)
            self._interpret_headings(vocabulary_terms, vocabulary)
            self._look_up(self._expand_headings(vocabulary_terms), vocabulary)

    def lines(self, record: DocumentRecord) -> list[IndexingLine]:
        """Return the record's indexing, valid or not, and note any role that is new."""
        lines = []
        for term in self._expand_headings(record.terms):
            vocabulary = self._get_vocabulary(term)
            link = clean_link(term.link)
            role = self._resolve_role(term.role, vocabulary)
            proposer_id = self._proposer_ids.get(term.proposed_by)
            for line in make_lines(self._results[term], vocabulary.pk, link, role, term.major):
                if proposer_id:
                    line = replace(line, proposed_by=proposer_id)
                lines.append(line)
        return lines

    def vocabulary_ids(self, record: DocumentRecord) -> set[int]:
        return {self._get_vocabulary(term).pk for term in record.terms}

    def _get_vocabulary(self, term: TermRecord) -> Vocabulary:
        return self._vocabularies.get(term.vocabulary, self._default)

    def _expand_headings(self, terms: list[TermRecord]) -> list[TermRecord]:
        """Return the distinct terms, with each heading replaced by its chosen interpretation."""
        expanded = []
        for term in terms:
            expanded += self._split_headings.get(term, [term])
        return list(dict.fromkeys(expanded))

    def _interpret_headings(self, terms: list[TermRecord], vocabulary: Vocabulary) -> None:
        """Decide which slashes begin a role, and which are part of a label such as HIV/AIDS."""
        choices = {}
        labels: set[str] = set()
        for term in terms:
            if is_from_heading(term):
                choices[term] = list_interpretations(term.typed)
                labels.update(interpretation[0].term for interpretation in choices[term])
        if not labels:
            return

        results = look_up_many(labels, vocabulary)
        known_labels = {label for label in results if results[label].outcome is not Outcome.UNKNOWN}
        known_roles = MESH_QUALIFIERS | self._role_codes[vocabulary.pk].keys()
        for term, interpretations in choices.items():
            chosen = _choose_interpretation(interpretations, known_labels, known_roles)
            self._split_headings[term] = [replace(part, typed="") for part in chosen]

    def _look_up(self, terms: list[TermRecord], vocabulary: Vocabulary) -> None:
        """Look the terms up. A URI beats the label, which may have changed since the export."""
        uris = {term.uri for term in terms if term.uri}
        identified = Term.objects.filter(vocabulary=vocabulary, uri__among=uris)
        by_uri = {term.uri: term for term in identified}
        by_label = look_up_many({term.term for term in terms}, vocabulary)
        for term in terms:
            result = by_label[term.term]
            if term.uri in by_uri:
                result = LookupResult(term.term, Outcome.TERM, (by_uri[term.uri],))
            if term.typed and result.is_valid:
                result = replace(result, typed=term.typed)
            self._results[term] = result

    def _resolve_role(self, typed: str, vocabulary: Vocabulary) -> str:
        """Return the role's code. One that the vocabulary lacks is added to `new_roles`."""
        if not typed:
            return ""
        codes = self._role_codes[vocabulary.pk]
        match_key = words.match_key(typed)
        if match_key not in codes:
            codes[match_key] = typed
            self.new_roles[vocabulary].append(typed)
        return codes[match_key]


def _choose_interpretation(
    interpretations: list[list[TermRecord]], labels: Container[str], roles: Container[str]
) -> list[TermRecord]:
    """Return the one with the longest known label, or else cut off only the known roles."""

    def has_known_role(term: TermRecord) -> bool:
        return not term.role or words.match_key(term.role) in roles

    def has_plausible_role(term: TermRecord) -> bool:
        # A new role has to look like one, or HIV/AIDS would be HIV in the role AIDS.
        return has_known_role(term) or term.major or term.role == term.role.lower()

    for terms in interpretations:
        if terms[0].term in labels and all(map(has_plausible_role, terms)):
            return terms
    for terms in reversed(interpretations):
        if all(map(has_known_role, terms)):
            return terms
    return interpretations[0]
