"""A card may add to a cluster that it names by its term code alone."""

from catalog.errors import BadFile
from catalog.formats.thesaurus.records import Thesaurus
from catalog.thesaurus.models import Vocabulary


def name_coded_terms(thesaurus: Thesaurus, vocabulary: Vocabulary) -> None:
    unnamed = [each for each in thesaurus.concepts.values() if each.term_code and not each.label]
    terms = vocabulary.terms.filter(term_code__among=[each.term_code for each in unnamed])
    by_code = {term.term_code: term for term in terms}
    for concept in unnamed:
        if concept.term_code not in by_code:
            raise BadFile(
                f"Cluster {concept.term_code:07} has no main term, in the file or the vocabulary.",
                concept.line,
            )
        term = by_code[concept.term_code]
        concept.label, concept.qualifier = term.label, term.qualifier
