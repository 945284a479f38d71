"""Finds the stored terms that the concepts of a file stand for."""

from collections.abc import Sequence

from catalog.errors import BadFile
from catalog.formats.thesaurus.labels import LabelIndex
from catalog.formats.thesaurus.records import Concept, Thesaurus
from catalog.thesaurus.models import Term, Vocabulary
from catalog.thesaurus.queries.lookup import Outcome, look_up_many

_GENERATED_URI_PREFIX = "urn:uuid:"


def match_concepts(
    concepts: Sequence[Concept], stored: Sequence[Term], vocabulary: Vocabulary
) -> dict[str, Term]:
    """Return the stored term for each concept's key: by URI where it has one, else by label."""
    by_uri = {term.uri: term for term in stored}
    matched = {concept.key: by_uri[concept.uri] for concept in concepts if concept.uri in by_uri}
    taken_ids = {term.pk for term in matched.values()}

    labels = LabelIndex[Term]()
    for term in sorted(stored, key=lambda term: (term.retired, term.pk)):
        labels.add(term.label, term)
    unmatched = []
    if stored:
        unmatched = [concept for concept in concepts if concept.key not in matched]
    # Exact labels choose first, so that two which differ in case keep a term each.
    for find in (labels.exactly, labels.loosely):
        for concept in unmatched:
            for term in find(concept.label):
                if term.pk not in taken_ids and _can_match(concept, term):
                    matched[concept.key] = term
                    taken_ids.add(term.pk)
                    break
        unmatched = [concept for concept in unmatched if concept.key not in matched]

    # A mere mention of a synonym means its term: a new term would take the synonym's place.
    mentions = [concept for concept in unmatched if concept.only_referred_to and not concept.uri]
    results = look_up_many((concept.label for concept in mentions), vocabulary)
    for concept in mentions:
        result = results[concept.label]
        if result.outcome is Outcome.EXCHANGED and not _is_code(concept.label, result.terms[0]):
            matched[concept.key] = by_uri[result.terms[0].uri]
    return matched


def _can_match(concept: Concept, term: Term) -> bool:
    """Return whether a concept and a term with one label can be the same."""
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
