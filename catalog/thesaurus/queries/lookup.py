"""Term validation: finds the terms that typed words stand for."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from django.db.models import Q

from catalog import words
from catalog.thesaurus.codes.notation_scheme import expand_notation
from catalog.thesaurus.models import EntryTerm, Term, Vocabulary

# What the words matched, from the strongest kind of match to the weakest.
_PREFERRED, _TRANSLATED, _ENTRY, _CODE = range(4)
# People copy a trade name as it is printed.
_TRADE_NAME_SUFFIX = words.match_key("(TRADE NAME)")


class Outcome(Enum):
    TERM = "term"  # The preferred label itself.
    EXCHANGED = "exchanged"  # A synonym, hidden entry, translation or code of one term.
    COMPOUND = "compound"  # All of the terms.
    AMBIGUOUS = "ambiguous"  # One of the terms: a person has to choose.
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class LookupResult:
    """Typed words, with the terms that they stand for."""

    typed: str
    outcome: Outcome
    terms: tuple[Term, ...] = ()

    @property
    def is_valid(self) -> bool:
        """Whether `terms` can be assigned without asking anyone."""
        return self.outcome not in (Outcome.AMBIGUOUS, Outcome.UNKNOWN)


class _Candidate(NamedTuple):
    term: Term
    label: str
    match_kind: int
    is_part: bool = False


def look_up(typed: str, vocabulary: Vocabulary | None = None) -> LookupResult:
    """Return what the typed words stand for.

    With no vocabulary given, words that fit two vocabularies equally well are ambiguous.
    """
    return look_up_many([typed], vocabulary)[typed]


def look_up_many(
    typed: Iterable[str], vocabulary: Vocabulary | None = None
) -> dict[str, LookupResult]:
    """Return the result for each typed text, in the same few queries whatever their number."""
    match_keys = {text: words.match_key(text) for text in typed}
    candidates = _find_candidates(set(match_keys.values()), vocabulary)
    results = {}
    for text, match_key in match_keys.items():
        results[text] = _choose_result(text, candidates.get(match_key, []))
    return results


def look_up_in_each(typed: str, vocabulary: Vocabulary | None = None) -> list[LookupResult]:
    """Return one result for each vocabulary that knows the words, as a search wants them all."""
    match_key = words.match_key(typed)
    candidates_by_key = _find_candidates({match_key}, vocabulary, include_retired=True)
    by_vocabulary = defaultdict(list)
    for candidate in candidates_by_key.get(match_key, []):
        by_vocabulary[candidate.term.vocabulary_id].append(candidate)

    results = []
    for _, candidates in sorted(by_vocabulary.items()):
        # A retired term still has its documents, but an active term with the same words wins.
        active = [candidate for candidate in candidates if not candidate.term.retired]
        results.append(_choose_result(typed, active or candidates))
    return results


def match_code(typed: str) -> Q:
    """Return a filter for the terms with this short code, or this notation in either spelling."""
    code = words.tidy(typed)
    if not code:
        return Q(pk=None)
    condition = Q(notation__in=[code, code.upper()]) | Q(short_code=code.upper())
    expanded = expand_notation(code)
    if expanded != code:
        condition |= Q(notation=expanded, vocabulary__in=_find_hierarchical_vocabulary_ids())
    return condition


def _find_hierarchical_vocabulary_ids() -> set[int]:
    return set(Vocabulary.objects.filter(hierarchical_notation=True).values_list("pk", flat=True))


def _find_candidates(
    match_keys: set[str], vocabulary: Vocabulary | None, include_retired: bool = False
) -> dict[str, list[_Candidate]]:
    """Return the terms that each match key may stand for."""
    typed_keys = match_keys - {""}
    bare_keys = {key.removesuffix(_TRADE_NAME_SUFFIX) for key in typed_keys} - {""}
    candidates = defaultdict(list)
    for match_key, candidate in _match_terms(typed_keys | bare_keys):
        candidates[match_key].append(candidate)
    for match_key, candidate in _match_entry_terms(typed_keys | bare_keys):
        candidates[match_key].append(candidate)

    for match_key in typed_keys - candidates.keys():
        for candidate in candidates.get(match_key.removesuffix(_TRADE_NAME_SUFFIX), []):
            if candidate.term.trade_name:
                candidates[match_key].append(candidate)

    # Filtered in Python: given the vocabulary, SQLite would scan it and ignore the keys' indexes.
    offered = defaultdict(list)
    for match_key in typed_keys:
        for candidate in candidates[match_key]:
            if candidate.term.retired and not include_retired:
                continue
            if vocabulary is None or candidate.term.vocabulary_id == vocabulary.pk:
                offered[match_key].append(candidate)
    return offered


def _match_terms(match_keys: set[str]) -> Iterator[tuple[str, _Candidate]]:
    """Yield the terms that match by label, short code or notation, each under its match key."""
    capitals = {key.upper() for key in match_keys}
    keys_by_notation = {}
    for match_key in match_keys:
        expanded = expand_notation(match_key)
        if expanded != match_key:
            keys_by_notation[expanded] = match_key
    hierarchical_ids = _find_hierarchical_vocabulary_ids() if keys_by_notation else set()

    terms = Term.objects.filter(
        Q(match_key__among=match_keys)
        | Q(short_code__among=capitals)
        | Q(notation__among=match_keys | capitals | set(keys_by_notation))
    )
    for term in terms.order_by("pk"):
        yield term.match_key, _Candidate(term, term.label, _PREFERRED)
        for code in (term.short_code, term.notation):
            if code:
                yield words.match_key(code), _Candidate(term, code, _CODE)
        if term.notation in keys_by_notation and term.vocabulary_id in hierarchical_ids:
            yield keys_by_notation[term.notation], _Candidate(term, term.notation, _CODE)


def _match_entry_terms(match_keys: set[str]) -> Iterator[tuple[str, _Candidate]]:
    entries = EntryTerm.objects.filter(match_key__among=match_keys).select_related("term")
    for entry in entries.order_by("pk"):
        match_kind = _TRANSLATED if entry.kind == EntryTerm.Kind.TRANSLATION else _ENTRY
        is_part = entry.kind == EntryTerm.Kind.PART
        yield entry.match_key, _Candidate(entry.term, entry.label, match_kind, is_part)


def _choose_result(typed: str, candidates: list[_Candidate]) -> LookupResult:
    if not candidates:
        return LookupResult(typed, Outcome.UNKNOWN)
    best = _select_best(typed, candidates)
    is_compound = _is_one_compound_reference(best)
    if is_compound:
        # The parts of one reference belong together, however each of them was spelt.
        vocabulary_id = best[0].term.vocabulary_id
        best = [
            candidate
            for candidate in candidates
            if candidate.is_part and candidate.term.vocabulary_id == vocabulary_id
        ]

    terms = tuple(dict.fromkeys(candidate.term for candidate in best))
    if len(terms) > 1 and is_compound:
        return LookupResult(typed, Outcome.COMPOUND, terms)
    if len(terms) > 1:
        return LookupResult(typed, Outcome.AMBIGUOUS, terms)
    if best[0].match_kind == _PREFERRED:
        return LookupResult(typed, Outcome.TERM, terms)
    return LookupResult(typed, Outcome.EXCHANGED, terms)


def _select_best(typed: str, candidates: list[_Candidate]) -> list[_Candidate]:
    """Return the candidates that rank first: labels before codes, then the closest spelling."""
    typed_spelling = words.normalize_spelling(typed)

    def rank(candidate: _Candidate) -> tuple[bool, bool, bool, int]:
        spelling = words.normalize_spelling(candidate.label)
        return (
            candidate.match_kind == _CODE,
            spelling.casefold() != typed_spelling.casefold(),
            spelling != typed_spelling,
            candidate.match_kind,
        )

    best_rank = min(map(rank, candidates))
    return [candidate for candidate in candidates if rank(candidate) == best_rank]


def _is_one_compound_reference(candidates: list[_Candidate]) -> bool:
    if not all(candidate.is_part for candidate in candidates):
        return False
    vocabulary_ids = {candidate.term.vocabulary_id for candidate in candidates}
    return len(vocabulary_ids) == 1
