"""Term validation: what typed words stand for."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from django.db.models import Q

from catalog import words
from catalog.thesaurus.codes.notation_scheme import expand_notation
from catalog.thesaurus.models import EntryTerm, Term, Vocabulary

_PREFERRED, _TRANSLATED, _ENTRY, _CODE = range(4)
_TRADE_MARK = words.match_key("(TRADE NAME)")  # People copy a trade name as it is printed.


class Outcome(Enum):
    TERM = "term"  # The preferred label itself.
    EXCHANGED = "exchanged"  # A synonym, hidden entry, translation or code of one term.
    COMPOUND = "compound"  # All of the terms.
    AMBIGUOUS = "ambiguous"  # One of the terms: a person has to choose.
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class LookupResult:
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
    standing: int
    is_part: bool = False


def look_up(typed: str, vocabulary: Vocabulary | None = None) -> LookupResult:
    """With no vocabulary, words that fit equally well in two of them are ambiguous."""
    return look_up_many([typed], vocabulary)[typed]


def look_up_many(
    typed: Iterable[str], vocabulary: Vocabulary | None = None
) -> dict[str, LookupResult]:
    """Each reading by what was typed, in the same few queries whatever their number."""
    keys = {text: words.match_key(text) for text in typed}
    candidates = _candidates(set(keys.values()), vocabulary)
    return {text: _read(text, candidates.get(key, [])) for text, key in keys.items()}


def look_up_in_each(typed: str, vocabulary: Vocabulary | None = None) -> list[LookupResult]:
    """One reading for each vocabulary that knows the words: a search wants them all."""
    key = words.match_key(typed)
    by_vocabulary = defaultdict(list)
    for candidate in _candidates({key}, vocabulary, retired_too=True).get(key, []):
        by_vocabulary[candidate.term.vocabulary_id].append(candidate)
    # A retired term still has its documents, but gives way to any in use with the same words.
    return [
        _read(typed, [each for each in found if not each.term.retired] or found)
        for _, found in sorted(by_vocabulary.items())
    ]


def match_code(typed: str) -> Q:
    """Matches the terms that have this short code, or this notation in either spelling."""
    code = words.tidy(typed)
    if not code:
        return Q(pk=None)
    found = Q(notation__in=[code, code.upper()]) | Q(short_code=code.upper())
    if expand_notation(code) != code:
        found |= Q(notation=expand_notation(code), vocabulary__in=_hierarchical_vocabularies())
    return found


def _hierarchical_vocabularies() -> set[int]:
    return set(Vocabulary.objects.filter(hierarchical_notation=True).values_list("pk", flat=True))


def _candidates(
    keys: set[str], vocabulary: Vocabulary | None, retired_too: bool = False
) -> dict[str, list[_Candidate]]:
    asked = keys - {""}
    keys = asked | {key.removesuffix(_TRADE_MARK) or key for key in asked}
    capitals = {key.upper() for key in keys}
    named = Q(match_key__among=keys) | Q(short_code__among=capitals)
    respelt = {expand_notation(key): key for key in keys if expand_notation(key) != key}
    named |= Q(notation__among=keys | capitals | set(respelt))
    hierarchical = _hierarchical_vocabularies() if respelt else set()
    found = defaultdict(list)
    # Narrowed in Python: given the vocabulary, SQLite would walk it and ignore the keys' indexes.
    for term in Term.objects.filter(named).order_by("pk"):
        found[term.match_key].append(_Candidate(term, term.label, _PREFERRED))
        for code in filter(None, (term.short_code, term.notation)):
            found[words.match_key(code)].append(_Candidate(term, code, _CODE))
        if term.notation in respelt and term.vocabulary_id in hierarchical:
            found[respelt[term.notation]].append(_Candidate(term, term.notation, _CODE))
    entries = EntryTerm.objects.filter(match_key__among=keys).select_related("term")
    for entry in entries.order_by("pk"):
        standing = _TRANSLATED if entry.kind == EntryTerm.Kind.TRANSLATION else _ENTRY
        is_part = entry.kind == EntryTerm.Kind.PART
        found[entry.match_key].append(_Candidate(entry.term, entry.label, standing, is_part))

    def is_offered(term: Term) -> bool:
        return (retired_too or not term.retired) and (
            vocabulary is None or term.vocabulary_id == vocabulary.pk
        )

    for key in asked - found.keys():
        unmarked = found.get(key.removesuffix(_TRADE_MARK), [])
        found[key] = [each for each in unmarked if each.term.trade_name]
    return {key: [each for each in found[key] if is_offered(each.term)] for key in asked}


def _read(typed: str, candidates: list[_Candidate]) -> LookupResult:
    if not candidates:
        return LookupResult(typed, Outcome.UNKNOWN)
    spelt = words.spelling(typed)

    def rank(candidate: _Candidate) -> tuple[bool, bool, bool, int]:
        label = words.spelling(candidate.label)
        is_code = candidate.standing == _CODE
        return is_code, label.casefold() != spelt.casefold(), label != spelt, candidate.standing

    best_rank = min(map(rank, candidates))
    best = [candidate for candidate in candidates if rank(candidate) == best_rank]
    if all(each.is_part for each in best) and len({each.term.vocabulary_id for each in best}) == 1:
        # The parts of one reference belong together, however each of them was spelt.
        home = best[0].term.vocabulary_id
        best = [each for each in candidates if each.is_part and each.term.vocabulary_id == home]
        several = Outcome.COMPOUND
    else:
        several = Outcome.AMBIGUOUS
    terms = tuple(dict.fromkeys(candidate.term for candidate in best))
    if len(terms) > 1:
        return LookupResult(typed, several, terms)
    is_preferred = best[0].standing == _PREFERRED
    return LookupResult(typed, Outcome.TERM if is_preferred else Outcome.EXCHANGED, terms)
