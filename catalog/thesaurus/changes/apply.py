"""Makes a planned change, in one transaction and as one entry of the history."""

from dataclasses import replace

from django.db import transaction

from catalog.accounts.models import User
from catalog.thesaurus.changes.plan import Plan
from catalog.thesaurus.codes.notation_changes import recode_under
from catalog.thesaurus.codes.notation_scheme import parse_code_or_empty
from catalog.thesaurus.editing.derived import after_vocabulary_change
from catalog.thesaurus.history import record_change
from catalog.thesaurus.history.snapshots import Difference, collect_term_ids, get_table
from catalog.thesaurus.history.writer import row_to_edge, write_clusters, write_terms
from catalog.thesaurus.models import Change, Relation, Term, new_uri
from catalog.thesaurus.term_references import Reassignment, apply_reassignment


@transaction.atomic
def apply_plan(plan: Plan, actor: User | None) -> Change | None:
    """Store the plan and return its history entry, or None if nothing changed.

    Make the plan in the same transaction, or it may be out of date.
    """
    term_ids = {plan.term.pk} | collect_term_ids(plan.differences)
    with record_change(actor, plan.description, term_ids - set(plan.new_terms)) as pending:
        real_ids = {}
        for temporary_id, term in plan.new_terms.items():
            real_ids[temporary_id] = _create_term(term).pk

        differences = []
        for difference in plan.differences:
            is_new_term = difference.is_term and not difference.before
            if not is_new_term:
                differences.append(_resolve_difference_ids(difference, real_ids))
        write_terms(differences)
        write_clusters(differences)
        _recode_narrower_terms(plan.term, differences)

        if plan.handover:
            reassignment = _resolve_reassignment_ids(plan.handover, real_ids)
            pending.handovers = apply_reassignment(reassignment)
    after_vocabulary_change([plan.term.vocabulary_id], relabelled=[plan.term.pk])
    return pending.change


def _create_term(planned: Term) -> Term:
    row = get_table(Term).row(planned)
    row.update(id=None, uri=new_uri())
    return Term.objects.create(**row)


def _recode_narrower_terms(term: Term, differences: list[Difference]) -> None:
    """Give each term whose code stood under this term's a code under its new broader term."""
    code = parse_code_or_empty(term.notation)
    if not term.vocabulary.hierarchical_notation or not code:
        return
    for difference in differences:
        if not difference.is_relation or not difference.after:
            continue
        edge = row_to_edge(difference.after)
        if edge.kind != Relation.Kind.POST_ON:
            continue
        narrower = Term.objects.get(pk=edge.source)
        broader = Term.objects.get(pk=edge.target)
        parent_code = parse_code_or_empty(narrower.notation)[:-1]
        if parent_code == code and parse_code_or_empty(broader.notation):
            recode_under(narrower, broader)


def _resolve_difference_ids(difference: Difference, real_ids: dict[int, int]) -> Difference:
    """Return the difference with the new terms' real ids in place of their temporary ones."""
    if not real_ids or difference.after is None:
        return difference
    row = dict(difference.after)
    for column in difference.table.term_columns:
        row[column] = real_ids.get(row[column], row[column])
    return difference._replace(after=row)


def _resolve_reassignment_ids(reassignment: Reassignment, real_ids: dict[int, int]) -> Reassignment:
    """Return the reassignment with the new terms' real ids in place of their temporary ones."""

    def resolve(term_ids: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(real_ids.get(term_id, term_id) for term_id in term_ids)

    chosen = {}
    for document_id, term_ids in reassignment.chosen.items():
        chosen[document_id] = resolve(term_ids)
    return replace(
        reassignment,
        heirs=resolve(reassignment.heirs),
        usual=resolve(reassignment.usual),
        chosen=chosen,
    )
