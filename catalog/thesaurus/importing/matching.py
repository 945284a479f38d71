"""Which concepts of a file the vocabulary has already."""

from collections.abc import Sequence

from catalog.errors import BadFile
from catalog.formats.thesaurus.labels import LabelIndex
from catalog.formats.thesaurus.records import Concept, Thesaurus
from catalog.thesaurus.lookup import Outcome, look_up_many
from catalog.thesaurus.models import Term, Vocabulary

_MADE_UP = "urn:uuid:"


def match_concepts(
    concepts: Sequence[Concept], stored: Sequence[Term], vocabulary: Vocabulary
) -> dict[str, Term]:
    """The stored term for each concept's key: by URI where it has one, else by label."""
    by_uri = {term.uri: term for term in stored}
    matched = {concept.key: by_uri[concept.uri] for concept in concepts if concept.uri in by_uri}
    taken = {term.pk for term in matched.values()}

    labels = LabelIndex[Term]()
    for term in sorted(stored, key=lambda term: (term.retired, term.pk)):
        labels.add(term.label, term)
    waiting = [concept for concept in concepts if concept.key not in matched] if stored else []
    # Exact labels choose first, so that two which differ in case keep a term each.
    for find in (labels.exactly, labels.loosely):
        for concept in waiting:
            alike = (term for term in find(concept.label) if term.pk not in taken)
            if free := [term for term in alike if _may_be(concept, term)]:
                matched[concept.key] = free[0]
                taken.add(free[0].pk)
        waiting = [concept for concept in waiting if concept.key not in matched]

    # A mere mention of a synonym means its term: a new term would take the synonym's place.
    mentions = [concept for concept in waiting if concept.only_referred_to and not concept.uri]
    readings = look_up_many((concept.label for concept in mentions), vocabulary)
    for concept in mentions:
        reading = readings[concept.label]
        if reading.outcome is Outcome.EXCHANGED and not _is_code(concept.label, reading.terms[0]):
            matched[concept.key] = by_uri[reading.terms[0].uri]
    return matched


def _may_be(concept: Concept, term: Term) -> bool:
    """A published URI takes the place of one that we made up, and of no other."""
    if not concept.uri:
        return not concept.qualifier or term.qualifier in ("", concept.qualifier)
    is_published = not (concept.uri.startswith(_MADE_UP) or concept.only_referred_to)
    return is_published and not concept.retired and term.uri.startswith(_MADE_UP)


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
