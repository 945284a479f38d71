"""For "did you mean": the terms whose label or entry term is most like the typed words."""

from collections.abc import Iterable

from rapidfuzz import fuzz, process

from catalog import words
from catalog.thesaurus.models import EntryTerm, Term, Vocabulary

_LEAST_LIKENESS = 70


def find_similar_terms(
    typed: str, vocabulary: Vocabulary | None = None, limit: int = 5
) -> list[Term]:
    return find_similar_terms_for_each([typed], vocabulary, limit)[typed]


def find_similar_terms_for_each(
    typed: Iterable[str], vocabulary: Vocabulary | None = None, limit: int = 5
) -> dict[str, list[Term]]:
    """Every label is read once, however many words are asked about."""
    if not (asked := set(typed)):
        return {}
    terms = Term.objects.active().order_by("pk")
    if vocabulary:
        terms = terms.filter(vocabulary=vocabulary)
    entries = EntryTerm.objects.filter(term__in=terms).order_by("pk")
    labels = [*terms.values_list("match_key", "pk"), *entries.values_list("match_key", "term")]
    keys = [key for key, _ in labels]

    def nearest(text: str) -> list[int]:
        # An inverted heading is also tried the right way round: "Acid, Acetic".
        forms = {words.match_key(text), words.match_key(" ".join(reversed(text.split(", "))))}
        found = [
            (-likeness, index)
            for form in forms
            for _, likeness, index in process.extract(
                form, keys, scorer=fuzz.ratio, score_cutoff=_LEAST_LIKENESS, limit=limit * 4
            )
        ]
        return list(dict.fromkeys(labels[index][1] for _, index in sorted(found)))[:limit]

    ids = {text: nearest(text) for text in asked}
    by_key = Term.objects.in_bulk({term_id for each in ids.values() for term_id in each})
    return {text: [by_key[term_id] for term_id in each] for text, each in ids.items()}
