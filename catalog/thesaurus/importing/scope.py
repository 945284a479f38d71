"""Decides whether a file is a new edition, and which kinds of fact it may withdraw."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import TypeVar

from catalog.errors import Refusal
from catalog.formats.thesaurus.labels import LabelIndex
from catalog.formats.thesaurus.records import Thesaurus
from catalog.thesaurus.importing.batch import ADD, EDITION, MODES, Batch
from catalog.thesaurus.models import Relation, Term

Kind = TypeVar("Kind")

# A file with no hierarchy must list this share of a hierarchy's terms to withdraw anything.
_NEARLY_ALL = 0.9


def check_mode(mode: str | None) -> None:
    if mode and mode not in MODES:
        raise Refusal(f"“{mode}” is not a mode of import. Choose from: {', '.join(MODES)}.")


def states_hierarchy(thesaurus: Thesaurus) -> bool:
    return any(relation.kind == "post_on" for relation in thesaurus.relations)


def decide_scope(batch: Batch, matched: Mapping[str, Term], stored: Iterable[Term]) -> None:
    """Set the batch's `is_edition` and `lists_all_terms`."""
    thesaurus = batch.thesaurus
    if batch.mode == ADD or thesaurus.deletions:
        return
    imported_ids = batch.ledger.described_terms()
    earlier = []
    for term in stored:
        if term.pk in imported_ids and not term.retired and not batch.ledger.is_gone(term.pk):
            earlier.append(term)
    if batch.mode == EDITION:
        batch.is_edition = True
        batch.lists_all_terms = bool(earlier)
        return
    if thesaurus.only_adds or not earlier:
        return

    share = _count_covered(thesaurus, matched, earlier) / len(earlier)
    post_ons = Relation.objects.filter(source__vocabulary=batch.vocabulary, kind="post_on")
    batch.lists_all_terms = share > 0.5 and (batch.states_hierarchy or not post_ons.exists())
    batch.is_edition = batch.lists_all_terms or share >= _NEARLY_ALL


def is_really_stated(stated: int, earlier: int) -> bool:
    """Return whether a file has at least half as many facts of a kind as earlier files gave."""
    return stated * 2 >= earlier


def select_withdrawable(batch: Batch, earlier: Counter[Kind], stated: Counter[Kind]) -> set[Kind]:
    """Return the kinds of fact that the file may withdraw, given how many there are of each."""
    if not batch.is_edition:
        return set()
    if batch.mode == EDITION:
        return set(earlier)
    return {kind for kind in earlier if is_really_stated(stated[kind], earlier[kind])}


def _count_covered(thesaurus: Thesaurus, matched: Mapping[str, Term], earlier: list[Term]) -> int:
    """Return how many of the earlier terms the file describes, or has made entry terms."""
    described_ids = set()
    for key, term in matched.items():
        if not thesaurus.concepts[key].only_referred_to:
            described_ids.add(term.pk)
    others = [term for term in earlier if term.pk not in described_ids]
    entries = LabelIndex[str]()
    if others:
        for concept in thesaurus.concepts.values():
            for entry in concept.entries:
                if entry.kind != "translation":
                    entries.add(entry.label, concept.key)
    lacking = [term for term in others if not entries.find(term.label)]
    return len(earlier) - len(lacking)
