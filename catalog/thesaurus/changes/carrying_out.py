"""Making a planned change, in one transaction and one line of the history."""

from dataclasses import replace

from django.db import transaction

from catalog.accounts.models import User
from catalog.thesaurus.changes.plan import Plan
from catalog.thesaurus.codes.notation_scheme import code_in
from catalog.thesaurus.codes.recoding import recode_under
from catalog.thesaurus.history import recording
from catalog.thesaurus.history.applying import tie_in, write_clusters, write_terms
from catalog.thesaurus.history.snapshots import Difference, table_of
from catalog.thesaurus.holders import Handover, hand_over
from catalog.thesaurus.models import Change, Relation, Term, new_uri
from catalog.thesaurus.settling import settle


@transaction.atomic
def carry_out(plan: Plan, actor: User | None) -> Change | None:
    """Make the plan in the same transaction, or it may be out of date."""
    touched = {plan.term.pk}.union(*(each.term_ids for each in plan.differences))
    with recording(actor, plan.description, touched - set(plan.new_terms)) as record:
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
            record.handovers = hand_over(_handover_with_keys(plan.handover, keys))
    settle([plan.term.vocabulary_id], relabelled=[plan.term.pk])
    return record.change


def _recode_orphans(term: Term, steps: list[Difference]) -> None:
    """A code that stood under the term's own follows its holder to the new broader term."""
    if not term.vocabulary.hierarchical_notation or not (code := code_in(term.notation)):
        return
    ties = [tie_in(each.after) for each in steps if each.table.model is Relation and each.after]
    for tie in ties:
        if tie.kind == Relation.Kind.POST_ON:
            narrower, broader = (Term.objects.get(pk=end) for end in (tie.source, tie.target))
            if code_in(narrower.notation)[:-1] == code and code_in(broader.notation):
                recode_under(narrower, broader)


def _store(term: Term) -> int:
    return Term.objects.create(**table_of(Term).row(term) | {"id": None, "uri": new_uri()}).pk


def _with_keys(difference: Difference, keys: dict[int, int]) -> Difference:
    if not keys or difference.after is None:
        return difference
    row = difference.after
    ends = {each: keys.get(row[each], row[each]) for each in difference.table.term_columns}
    return difference._replace(after=row | ends)


def _handover_with_keys(handover: Handover, keys: dict[int, int]) -> Handover:
    def stored(heirs: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(keys.get(heir, heir) for heir in heirs)

    chosen = {key: stored(heirs) for key, heirs in handover.chosen.items()}
    return replace(
        handover, heirs=stored(handover.heirs), usual=stored(handover.usual), chosen=chosen
    )
