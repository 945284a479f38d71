"""Dividing a term among several others, new or old."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from catalog import words
from catalog.errors import Refusal
from catalog.thesaurus.changes.plan import Plan, check_not_retired, check_target_term
from catalog.thesaurus.changes.transfer import check_not_compound_part, transfer_relations
from catalog.thesaurus.editing.unique_labels import find_duplicate
from catalog.thesaurus.models import MAX_LABEL_LENGTH, EntryTerm, Note, Term
from catalog.thesaurus.queries.lookup import Outcome, look_up
from catalog.thesaurus.term_references import Reassignment

_QUALIFIED = re.compile(r"(.+) \[([^\[\]]{1,200})\]")


@dataclass(frozen=True)
class SplitAllocation:
    """Who gets what, by position among the heirs. None stands for all of them."""

    documents: int | None = None
    by_document: Mapping[int, int | None] = field(default_factory=dict)
    narrower: int | None = None


def plan_split(
    term: Term, labels: Sequence[str], compound: bool = False, shares: SplitAllocation | None = None
) -> Plan:
    """The old label will mean all of the heirs if `compound`, and otherwise one of them."""
    check_not_retired(term)
    if not compound:
        check_not_compound_part(term)
    shares = SplitAllocation() if compound or shares is None else shares
    heirs = find_replacements(term, labels)
    listed = (" + " if compound else " and ").join(f"“{heir}”" for heir in heirs)
    plan = Plan(term, f"Split “{term}” into {listed}")
    for heir in heirs:
        if heir.pk is None:
            plan.add(heir)
    keys = tuple(heir.pk for heir in heirs)

    def share(position: int | None) -> tuple[int, ...]:
        return keys if position is None else (keys[position],)

    plan.alter(term, retired=True)
    plan.add(Note(term=term, kind=Note.Kind.HISTORY.value, text=f"Split into {listed}."))
    _share_labels(plan, heirs, compound)
    # The parts of a compound are not kinds of what it was a kind of.
    take_broader = [] if compound else list(plan.new_terms)
    transfer_relations(plan, keys, take_broader=take_broader, take_narrower=share(shares.narrower))
    chosen = {key: share(position) for key, position in shares.by_document.items()}
    plan.handover = Reassignment(term.pk, keys, compound, chosen, share(shares.documents))
    if compound:
        plan.reaches_its_users(
            "Each gets all of the terms, in the same link and role.",
            "They will ask for all of the terms together.",
        )
    else:
        plan.reaches_its_users(
            "Each goes where you have chosen.", "They will ask for each term, at the old weight."
        )
    return plan


def find_replacements(term: Term, labels: Sequence[str]) -> list[Term]:
    """The terms with these labels, unsaved where the vocabulary lacks them."""
    heirs = [_heir(term, label) for label in map(words.tidy, labels) if words.match_key(label)]
    different = {(words.spelling(heir.label), words.match_key(heir.qualifier)) for heir in heirs}
    if len(different) < max(len(heirs), 2):
        raise Refusal("Give at least two terms, each once, on a line of its own.")
    return heirs


def _heir(term: Term, typed: str) -> Term:
    label, qualifier = found.groups() if (found := _QUALIFIED.fullmatch(typed)) else (typed, "")
    if len(label) > MAX_LABEL_LENGTH:
        raise Refusal(f"“{label[:40]}…” is longer than {MAX_LABEL_LENGTH} characters.")
    new = Term(
        vocabulary=term.vocabulary, section=term.section, label=label, qualifier=qualifier, uri=""
    )
    reading = look_up(typed, term.vocabulary)
    # One of the term's own synonyms may become a term; another's stands for that term.
    is_other = reading.outcome in (Outcome.TERM, Outcome.EXCHANGED) and term not in reading.terms
    if known := find_duplicate(new) or (reading.terms[0] if is_other else None):
        check_target_term(term, known)
    return known or new


def _share_labels(plan: Plan, heirs: list[Term], compound: bool) -> None:
    term, kinds = plan.term, EntryTerm.Kind
    shared = kinds.PART.value if compound else kinds.SYNONYM.value
    labels = {(term.label, term.language): shared}
    for entry in term.entry_terms.all():
        plan.remove(entry)
        kind = entry.kind if entry.kind == kinds.HIDDEN else shared
        labels.setdefault((entry.label, entry.language), kind)
    theirs = EntryTerm.objects.filter(term__among=[heir.pk for heir in heirs])
    held = set(theirs.values_list("term", "label", "language", "kind"))
    preferred = {words.spelling(heir.label) for heir in heirs}
    for (label, language), kind in labels.items():
        for heir in heirs:
            is_new = (heir.pk, label, language, kind) not in held
            if is_new and words.spelling(label) not in preferred:
                plan.add(EntryTerm(term_id=heir.pk, label=label, kind=kind, language=language))
