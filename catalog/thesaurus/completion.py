"""Completing a term from its first letters, or from any of its words."""

from collections.abc import Iterator
from typing import NamedTuple, TypeVar

from django.db.models import Q, QuerySet
from django.db.models.functions import Length

from catalog import words
from catalog.thesaurus.lookup import with_code
from catalog.thesaurus.models import MAX_LABEL_LENGTH, EntryTerm, Term, Vocabulary
from catalog.thesaurus.notation_scheme import long_spelling

_MOST_WORDS = 8
_CANDIDATES_PER_PLACE = 5

Label = TypeVar("Label", Term, EntryTerm)


class Completion(NamedTuple):
    term: Term
    via: str = ""  # The entry term or code that matched.
    parts: tuple[Term, ...] = ()  # Where `via` is a compound reference: all that it stands for.


def complete(typed: str, vocabulary: Vocabulary | None = None, limit: int = 10) -> list[Completion]:
    """The whole label first, then labels that begin so, then labels that hold the words."""
    typed = words.tidy(typed)[:MAX_LABEL_LENGTH]
    if not words.match_key(typed):
        return []
    terms = Term.objects.active().select_related("vocabulary")
    entries = EntryTerm.objects.filter(term__retired=False).select_related("term__vocabulary")
    if vocabulary:
        terms = terms.filter(vocabulary=vocabulary)
        entries = entries.filter(term__vocabulary=vocabulary)

    most = limit * _CANDIDATES_PER_PLACE
    found: list[Term | EntryTerm] = [
        *_matching(terms, typed, most),
        *_matching(entries, typed, most),
    ]
    found.sort(key=lambda each: _rank(each, typed))
    offered: dict[tuple[int, str], Completion] = {}
    # A label that is typed in full beats a code, which beats a label that is only begun.
    whole = sum(each.match_key == words.match_key(typed) for each in found)
    coded = _coded(terms, typed, limit)
    for each in [*found[:whole], *coded, *found[whole:]]:
        if len(offered) == limit:
            break
        if isinstance(each, Term):
            offered.setdefault((each.pk, ""), Completion(each, coded.get(each, "")))
        elif each.kind != EntryTerm.Kind.PART:
            offered.setdefault((each.term_id, ""), Completion(each.term, each.label))
        elif (reference := (each.term.vocabulary_id, each.match_key)) not in offered:
            offered[reference] = Completion(each.term, each.label, _parts(each))
    return list(offered.values())


def holding(typed: str) -> Q:
    """Matches the terms, or the entry terms, whose label holds every typed word."""
    pieces = typed.replace(",", " ").split()[:_MOST_WORDS] or [typed]
    return Q(*(Q(match_key__contains=words.match_key(piece)) for piece in pieces))


def _coded(terms: QuerySet[Term], typed: str, most: int) -> dict[Term, str]:
    """The terms with that code, or whose hierarchical code begins so, each with its code."""
    wanted = with_code(typed)
    if typed[0].isdigit() and "." in typed:
        wanted |= Q(
            notation__startswith=long_spelling(typed), vocabulary__hierarchical_notation=True
        )
    return {
        term: term.short_code if term.short_code == typed.upper() else term.notation
        for term in terms.filter(wanted).order_by("notation", "pk")[:most]
    }


def _matching(labels: QuerySet[Label], typed: str, most: int) -> Iterator[Label]:
    beginning = Q(match_key__startswith=words.match_key(typed))
    # The filing key has no accents, so "ether" finds "éther".
    if filed := words.filing_key(typed).partition(b"\x00")[0]:
        beginning |= Q(filing_key__gte=filed, filing_key__lt=filed + b"\xff")
    shortest_first = labels.order_by(Length("match_key"), "pk")
    yield from (first := shortest_first.filter(beginning)[:most])
    if len(first) < most:
        yield from shortest_first.filter(holding(typed))[:most]


def _rank(found: Term | EntryTerm, typed: str) -> tuple[bool | int | bytes, ...]:
    label, start = (" ".join(words.words(text)) for text in (found.label, typed))
    return (
        found.match_key != words.match_key(typed),
        not label.startswith(start),
        f" {start}" not in f" {label}",
        isinstance(found, EntryTerm),
        found.label != typed,
        len(found.label),
        bytes(found.filing_key),
        found.pk,
    )


def _parts(entry: EntryTerm) -> tuple[Term, ...]:
    parts = Term.objects.active().filter(
        vocabulary=entry.term.vocabulary_id,
        entry_terms__kind=EntryTerm.Kind.PART,
        entry_terms__match_key=entry.match_key,
    )
    return tuple(parts.distinct())
