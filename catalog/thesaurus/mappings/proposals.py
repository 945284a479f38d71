"""Proposes mappings between two vocabularies, for a curator to review."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from catalog import words
from catalog.languages import get_base_language
from catalog.thesaurus.mappings.queries import get_mappings
from catalog.thesaurus.models import EntryTerm, TermMapping, Vocabulary

# A label that so many pairs of terms share says nothing of any one pair.
_MAX_PAIRS_PER_LABEL = 25
_SAME_CONCEPT, _SAME_LABEL, _SAME_WORDS, _ENTRY_TERM = range(4)
_REASONS = {
    _SAME_CONCEPT: "Both match {}",
    _SAME_LABEL: "Both are called “{}”",
    _SAME_WORDS: "Another form of “{}”",
    _ENTRY_TERM: "An entry term: “{}”",
}

Pair = tuple[int, int]


class Proposal(NamedTuple):
    rank: int  # The surest first.
    term_id: int
    other_id: int
    reason: str


class _Name(NamedTuple):
    term_id: int
    label: str
    is_preferred: bool


def propose_mappings(vocabulary: Vocabulary, other: Vocabulary) -> list[Proposal]:
    """Return the pairs of terms that share a label or an exact match, and are not yet decided."""
    best: dict[Pair, Proposal] = {}
    found = [*_pair_by_concept(vocabulary, other), *_pair_by_label(vocabulary, other)]
    for proposal in sorted(found):
        best.setdefault((proposal.term_id, proposal.other_id), proposal)
    decided = _find_decided(vocabulary, other)
    decided.update((second, first) for first, second in _find_decided(other, vocabulary))
    proposals = [proposal for pair, proposal in best.items() if pair not in decided]
    places = {pk: place for place, pk in enumerate(vocabulary.terms.values_list("pk", flat=True))}
    proposals.sort(key=lambda proposal: (proposal.rank, places[proposal.term_id]))
    return proposals


def _pair_by_concept(vocabulary: Vocabulary, other: Vocabulary) -> Iterator[Proposal]:
    exact = get_mappings().filter(kind=TermMapping.Kind.EXACT, term__retired=False)
    other_ids = defaultdict(list)
    for term_id, uri in exact.filter(term__vocabulary=other).values_list("term", "uri"):
        other_ids[uri].append(term_id)
    for term_id, uri in exact.filter(term__vocabulary=vocabulary).values_list("term", "uri"):
        for other_id in other_ids.get(uri, ()):
            yield Proposal(_SAME_CONCEPT, term_id, other_id, _REASONS[_SAME_CONCEPT].format(uri))


def _pair_by_label(vocabulary: Vocabulary, other: Vocabulary) -> Iterator[Proposal]:
    other_names = _index_names(other)
    for key, names in _index_names(vocabulary).items():
        alike = other_names.get(key, [])
        if len(names) * len(alike) > _MAX_PAIRS_PER_LABEL:
            continue
        for name in names:
            for other_name in alike:
                if name.is_preferred or other_name.is_preferred:
                    rank = _rank_pair(name, other_name)
                    reason = _REASONS[rank].format(name.label)
                    yield Proposal(rank, name.term_id, other_name.term_id, reason)


def _rank_pair(name: _Name, other: _Name) -> int:
    if not (name.is_preferred and other.is_preferred):
        return _ENTRY_TERM
    if words.match_key(name.label) == words.match_key(other.label):
        return _SAME_LABEL
    return _SAME_WORDS


def _index_names(vocabulary: Vocabulary) -> dict[tuple[str, str], list[_Name]]:
    """Return the labels of the active terms, by their language and their words."""
    terms = vocabulary.terms.active().order_by()
    rows = [(*row, True) for row in terms.values_list("pk", "label", "language")]
    kinds = [EntryTerm.Kind.SYNONYM, EntryTerm.Kind.TRANSLATION]
    entries = EntryTerm.objects.filter(term__in=terms, kind__in=kinds).order_by()
    for term_id, label, tag, kind in entries.values_list("term", "label", "language", "kind"):
        rows.append((term_id, label, tag, kind == EntryTerm.Kind.TRANSLATION))
    names = defaultdict(list)
    for term_id, label, tag, is_preferred in rows:
        language = get_base_language(tag or vocabulary.language)
        names[language, _make_word_key(label, language)].append(_Name(term_id, label, is_preferred))
    return names


def _make_word_key(label: str, language: str) -> str:
    """Return the label's words, without inversion ("Acids, fatty") or an English plural."""
    label_words = words.split_words(" ".join(reversed(label.split(", "))))
    if language == "en":
        label_words = [_drop_plural(word) for word in label_words]
    return "".join(label_words) or label


def _drop_plural(word: str) -> str:
    if len(word) < 4 or word.endswith("ss"):
        return word
    if word.endswith("ies"):
        return word.removesuffix("ies") + "y"
    return word.removesuffix("s")


def _find_decided(vocabulary: Vocabulary, other: Vocabulary) -> set[Pair]:
    """Return the pairs with a mapping, or a rejection, from the one vocabulary to the other."""
    other_ids = {}
    for pk, uri, replacement_id in other.terms.values_list("pk", "uri", "replaced_by"):
        other_ids[uri] = replacement_id or pk
    rows = TermMapping.objects.filter(term__vocabulary=vocabulary).values_list("term", "uri")
    return {(term_id, other_ids[uri]) for term_id, uri in rows if uri in other_ids}
