"""The terms and roles of imported records, read against the thesaurus."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from catalog import words
from catalog.documents.indexing import Line, clean_link, lines_from
from catalog.formats.documents.record import DocumentRecord, TermRecord
from catalog.thesaurus.lookup import Outcome, Reading, look_up_many
from catalog.thesaurus.models import Term, Vocabulary
from catalog.thesaurus.vocabularies import role_codes


class Validator:
    """Looks each distinct term up once. It writes nothing."""

    def __init__(self, records: Iterable[DocumentRecord], default: Vocabulary) -> None:
        self._default = default
        self._vocabularies = {each.slug: each for each in Vocabulary.objects.all()}
        self._readings: dict[TermRecord, Reading] = {}
        self._roles: dict[int, dict[str, str]] = {}
        self.new_roles: defaultdict[Vocabulary, list[str]] = defaultdict(list)

        terms = {term for record in records for term in record.terms}
        named = {term.vocabulary for term in terms}
        self.missing_vocabularies = sorted(named - {"", *self._vocabularies})
        by_vocabulary = defaultdict(list)
        for term in terms:
            by_vocabulary[self._home_of(term)].append(term)
        for vocabulary, own in by_vocabulary.items():
            self._roles[vocabulary.pk] = role_codes(vocabulary.pk)
            self._look_up(own, vocabulary)

    def lines(self, record: DocumentRecord) -> list[Line]:
        lines = []
        for term in record.terms:
            home = self._home_of(term)
            link, role = clean_link(term.link), self._role(term.role, home)
            lines += lines_from(self._readings[term], home.pk, link, role, term.major)
        return lines

    def vocabulary_ids(self, record: DocumentRecord) -> set[int]:
        return {self._home_of(term).pk for term in record.terms}

    def _home_of(self, term: TermRecord) -> Vocabulary:
        return self._vocabularies.get(term.vocabulary, self._default)

    def _look_up(self, terms: list[TermRecord], vocabulary: Vocabulary) -> None:
        """A URI outranks the label, which may have changed since the file was made."""
        uris = {term.uri for term in terms if term.uri}
        identified = Term.objects.active().filter(vocabulary=vocabulary, uri__among=uris)
        by_uri = {term.uri: term for term in identified}
        by_label = look_up_many({term.term for term in terms}, vocabulary)
        for term in terms:
            reading = by_label[term.term]
            if term.uri in by_uri:
                reading = Reading(term.term, Outcome.TERM, (by_uri[term.uri],))
            if term.typed and reading.is_valid:
                reading = replace(reading, typed=term.typed)
            self._readings[term] = reading

    def _role(self, typed: str, vocabulary: Vocabulary) -> str:
        if not typed:
            return ""
        codes, key = self._roles[vocabulary.pk], words.match_key(typed)
        if key not in codes:
            codes[key] = typed
            self.new_roles[vocabulary].append(typed)
        return codes[key]
