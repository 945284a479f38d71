"""Plans to divide a term among several others, new or existing."""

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

_LABEL_WITH_QUALIFIER = re.compile(r"(.+) \[([^\[\]]{1,200})\]")


@dataclass(frozen=True)
class SplitAllocation:
    """Which replacement gets what, by its position in the list. None stands for all of them."""

    documents: int | None = None
    by_document: Mapping[int, int | None] = field(default_factory=dict)
    narrower: int | None = None


def plan_split(
    term: Term, labels: Sequence[str], compound: bool = False, shares: SplitAllocation | None = None
) -> Plan:
    """Plan to replace the term by the terms with these labels.

    The old label will mean all of them if `compound`, and otherwise one of them.
    """
    check_not_retired(term)
    if not compound:
        check_not_compound_part(term)
    if compound or shares is None:
        shares = SplitAllocation()
    replacements = find_replacements(term, labels)

    separator = " + " if compound else " and "
    names = separator.join(f"“{replacement}”" for replacement in replacements)
    plan = Plan(term, f"Split “{term}” into {names}")
    for replacement in replacements:
        if replacement.pk is None:
            if not compound:
                replacement.tree_numbers = term.tree_numbers
            plan.add(replacement)
    plan.alter(term, retired=True)
    plan.add(Note(term=term, kind=Note.Kind.HISTORY.value, text=f"Split into {names}."))
    _transfer_labels(plan, replacements, compound)

    replacement_ids = tuple(replacement.pk for replacement in replacements)
    # The parts of a compound are not kinds of what it was a kind of.
    take_broader = [] if compound else list(plan.new_terms)
    take_narrower = _select_ids(replacement_ids, shares.narrower)
    transfer_relations(
        plan, replacement_ids, take_broader=take_broader, take_narrower=take_narrower
    )
    _reassign_references(plan, replacement_ids, compound, shares)
    return plan


def find_replacements(term: Term, labels: Sequence[str]) -> list[Term]:
    """Return the terms with these labels, unsaved where the vocabulary lacks them."""
    replacements = []
    distinct_names = set()
    for label in map(words.tidy, labels):
        if not words.match_key(label):
            continue
        replacement = _find_replacement(term, label)
        replacements.append(replacement)
        name = (words.normalize_spelling(replacement.label), words.match_key(replacement.qualifier))
        distinct_names.add(name)
    if len(replacements) < 2 or len(distinct_names) < len(replacements):
        raise Refusal("Give at least two terms, each once, on a line of its own.")
    return replacements


def _find_replacement(term: Term, typed: str) -> Term:
    label, qualifier = _split_qualifier(typed)
    if len(label) > MAX_LABEL_LENGTH:
        raise Refusal(f"“{label[:40]}…” is longer than {MAX_LABEL_LENGTH} characters.")
    new_term = Term(
        vocabulary=term.vocabulary, section=term.section, label=label, qualifier=qualifier, uri=""
    )
    existing = find_duplicate(new_term)
    if existing is None:
        result = look_up(typed, term.vocabulary)
        # One of the term's own synonyms may become a term. Another term's stands for that term.
        if result.outcome not in (Outcome.TERM, Outcome.EXCHANGED) or term in result.terms:
            return new_term
        existing = result.terms[0]
    check_target_term(term, existing)
    return existing


def _split_qualifier(typed: str) -> tuple[str, str]:
    """Return the label and the qualifier of text such as "Seals [animals]"."""
    match = _LABEL_WITH_QUALIFIER.fullmatch(typed)
    if match:
        return match[1], match[2]
    return typed, ""


def _transfer_labels(plan: Plan, replacements: list[Term], compound: bool) -> None:
    """Make the term's label and its entry terms lead to each of the replacements."""
    term = plan.term
    new_kind = EntryTerm.Kind.PART.value if compound else EntryTerm.Kind.SYNONYM.value
    kinds_by_label = {(term.label, term.language): new_kind}
    for entry in term.entry_terms.all():
        plan.remove(entry)
        kind = entry.kind if entry.kind == EntryTerm.Kind.HIDDEN else new_kind
        kinds_by_label.setdefault((entry.label, entry.language), kind)

    entries = EntryTerm.objects.filter(term__among=[replacement.pk for replacement in replacements])
    existing = set(entries.values_list("term", "label", "language", "kind"))
    preferred_labels = {words.normalize_spelling(replacement.label) for replacement in replacements}
    for (label, language), kind in kinds_by_label.items():
        if words.normalize_spelling(label) in preferred_labels:
            continue
        for replacement in replacements:
            if (replacement.pk, label, language, kind) not in existing:
                plan.add(
                    EntryTerm(term_id=replacement.pk, label=label, kind=kind, language=language)
                )


def _reassign_references(
    plan: Plan, replacement_ids: tuple[int, ...], compound: bool, allocation: SplitAllocation
) -> None:
    chosen = {}
    for document_id, position in allocation.by_document.items():
        chosen[document_id] = _select_ids(replacement_ids, position)
    usual = _select_ids(replacement_ids, allocation.documents)
    plan.handover = Reassignment(plan.term.pk, replacement_ids, compound, chosen, usual)
    if compound:
        plan.describe_impact(
            "Each gets all of the terms, in the same link and role.",
            "They will ask for all of the terms together.",
        )
    else:
        plan.describe_impact(
            "Each goes where you have chosen.", "They will ask for each term, at the old weight."
        )


def _select_ids(replacement_ids: tuple[int, ...], position: int | None) -> tuple[int, ...]:
    if position is None:
        return replacement_ids
    return (replacement_ids[position],)
