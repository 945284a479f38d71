"""Making a planned change, in one transaction and one line of the history."""

from dataclasses import replace

from django.db import transaction

from catalog.accounts.models import User
from catalog.thesaurus.changes.plan import Plan
from catalog.thesaurus.codes.notation_changes import recode_under
from catalog.thesaurus.codes.notation_scheme import parse_code_or_empty
from catalog.thesaurus.editing.derived import after_vocabulary_change
from catalog.thesaurus.history import record_change
from catalog.thesaurus.history.snapshots import Difference, get_table
from catalog.thesaurus.history.writer import row_to_edge, write_clusters, write_terms
from catalog.thesaurus.models import Change, Relation, Term, new_uri
from catalog.thesaurus.term_references import Reassignment, apply_reassignment


@transaction.atomic
def apply_plan(plan: Plan, actor: User | None) -> Change | None:
    """Make the plan in the same transaction, or it may be out of date."""
    touched = {plan.term.pk}.union(*(each.term_ids for each in plan.differences))
    with record_change(actor, plan.description, touched - set(plan.new_terms)) as record:
        keys = {stand_in: _store(term) for stand_in, term in plan.new_terms.items()}
        steps = [
            _with_keys(each, keys)
            for each in plan.differences
            if each.before or each.table.model is not Term
        ]
        write_terms(steps)
        write_clusters(steps)
        _recode_orphans(plan.term, steps)
        if plan.handover:
            record.handovers = apply_reassignment(_handover_with_keys(plan.handover, keys))
    after_vocabulary_change([plan.term.vocabulary_id], relabelled=[plan.term.pk])
    return record.change


def _recode_orphans(term: Term, steps: list[Difference]) -> None:
    """A code that stood under the term's own follows its holder to the new broader term."""
    if not term.vocabulary.hierarchical_notation or not (
        code := parse_code_or_empty(term.notation)
    ):
        return
    ties = [
        row_to_edge(each.after) for each in steps if each.table.model is Relation and each.after
    ]
    for tie in ties:
        if tie.kind == Relation.Kind.POST_ON:
            narrower, broader = (Term.objects.get(pk=end) for end in (tie.source, tie.target))
            if parse_code_or_empty(narrower.notation)[:-1] == code and parse_code_or_empty(
                broader.notation
            ):
                recode_under(narrower, broader)


def _store(term: Term) -> int:
    return Term.objects.create(**get_table(Term).row(term) | {"id": None, "uri": new_uri()}).pk


def _with_keys(difference: Difference, keys: dict[int, int]) -> Difference:
    if not keys or difference.after is None:
        return difference
    row = difference.after
    ends = {each: keys.get(row[each], row[each]) for each in difference.table.term_columns}
    return difference._replace(after=row | ends)


def _handover_with_keys(handover: Reassignment, keys: dict[int, int]) -> Reassignment:
    def stored(heirs: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(keys.get(heir, heir) for heir in heirs)

    chosen = {key: stored(heirs) for key, heirs in handover.chosen.items()}
    return replace(
        handover, heirs=stored(handover.heirs), usual=stored(handover.usual), chosen=chosen
    )
