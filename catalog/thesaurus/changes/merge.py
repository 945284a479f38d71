"""Plans to make two terms one."""

from catalog.formats.thesaurus.tree_numbers import join_numbers
from catalog.thesaurus.changes.plan import Plan, check_not_retired, check_target_term
from catalog.thesaurus.changes.transfer import replace_with, transfer_relations
from catalog.thesaurus.models import Term


def plan_merge(term: Term, into: Term) -> Plan:
    """Plan to give `into` all that `term` has. `term` is kept, retired, so that its URI lasts."""
    check_not_retired(term)
    check_target_term(term, into)
    plan = Plan(term, f"Merged “{term}” into “{into}”")
    replace_with(plan, into)
    plan.alter(
        into, tree_numbers=join_numbers(into.tree_numbers.split(), term.tree_numbers.split())
    )
    transfer_relations(plan, [into.pk], take_broader=[into.pk], take_narrower=[into.pk])
    existing_notes = set(into.notes.values_list("kind", "language", "text"))
    for note in term.notes.all():
        if (note.kind, note.language, note.text) not in existing_notes:
            plan.alter(note, term_id=into.pk)
    return plan
