"""The terms and roles of imported records, read against the thesaurus."""

from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import replace

from catalog import words
from catalog.accounts.models import User
from catalog.documents.indexing import Line, clean_link, lines_from
from catalog.formats.documents.record import DocumentRecord, TermRecord
from catalog.formats.documents.subject_headings import (
    MESH_QUALIFIERS,
    is_from_heading,
    list_interpretations,
)
from catalog.thesaurus.lookup import Outcome, Reading, look_up_many
from catalog.thesaurus.models import Term, Vocabulary
from catalog.thesaurus.vocabularies import role_codes


class TermValidator:
    """Looks each distinct term up once. It writes nothing."""

    def __init__(self, records: Iterable[DocumentRecord], default: Vocabulary) -> None:
        self._default = default
        self._vocabularies = {each.slug: each for each in Vocabulary.objects.all()}
        self._readings: dict[TermRecord, Reading] = {}
        self._headings: dict[TermRecord, list[TermRecord]] = {}
        self._roles: dict[int, dict[str, str]] = {}
        self.new_roles: defaultdict[Vocabulary, list[str]] = defaultdict(list)

        terms = {term for record in records for term in record.terms}
        named = {term.vocabulary for term in terms}
        self.missing_vocabularies = sorted(named - {"", *self._vocabularies})
        proposers = User.objects.filter(username__among={term.proposed_by for term in terms})
        self._proposers = dict(proposers.values_list("username", "pk"))
        by_vocabulary = defaultdict(list)
        for term in terms:
            by_vocabulary[self._home_of(term)].append(term)
        for vocabulary, own in by_vocabulary.items():
            self._roles[vocabulary.pk] = role_codes(vocabulary.pk)
            self._settle_headings(own, vocabulary)
            self._look_up(self._settled(own), vocabulary)

    def lines(self, record: DocumentRecord) -> list[Line]:
        lines = []
        for term in self._settled(record.terms):
            home = self._home_of(term)
            link, role = clean_link(term.link), self._role(term.role, home)
            own = lines_from(self._readings[term], home.pk, link, role, term.major)
            if proposer := self._proposers.get(term.proposed_by):
                own = [replace(line, proposed_by=proposer) for line in own]
            lines += own
        return lines

    def vocabulary_ids(self, record: DocumentRecord) -> set[int]:
        return {self._home_of(term).pk for term in record.terms}

    def _home_of(self, term: TermRecord) -> Vocabulary:
        return self._vocabularies.get(term.vocabulary, self._default)

    def _settled(self, terms: list[TermRecord]) -> list[TermRecord]:
        return list(dict.fromkeys(t for term in terms for t in self._headings.get(term, [term])))

    def _settle_headings(self, terms: list[TermRecord], vocabulary: Vocabulary) -> None:
        """Decides which slashes begin a role, and which are part of a label such as HIV/AIDS."""
        choices = {
            term: list_interpretations(term.typed) for term in terms if is_from_heading(term)
        }
        labels = {reading[0].term for readings in choices.values() for reading in readings}
        found = look_up_many(labels, vocabulary) if labels else {}
        known = {label for label in found if found[label].outcome is not Outcome.UNKNOWN}
        roles = MESH_QUALIFIERS | self._roles[vocabulary.pk].keys()
        for term, readings in choices.items():
            chosen = _likeliest(readings, known, roles)
            self._headings[term] = [replace(each, typed="") for each in chosen]

    def _look_up(self, terms: list[TermRecord], vocabulary: Vocabulary) -> None:
        """A URI outranks the label, which may have changed since the file was made."""
        uris = {term.uri for term in terms if term.uri}
        identified = Term.objects.filter(vocabulary=vocabulary, uri__among=uris)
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


def _likeliest(
    readings: list[list[TermRecord]], labels: Container[str], roles: Container[str]
) -> list[TermRecord]:
    """The longest label that the thesaurus knows; failing that, only known roles are cut off."""

    def is_known(role: str) -> bool:
        return not role or words.match_key(role) in roles

    for reading in readings:
        # A new role has to look like one, or HIV/AIDS would be HIV in the role AIDS.
        if reading[0].term in labels and all(
            is_known(term.role) or term.major or term.role == term.role.lower() for term in reading
        ):
            return reading
    return next(each for each in reversed(readings) if all(is_known(term.role) for term in each))
