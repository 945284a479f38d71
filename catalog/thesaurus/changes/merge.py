"""Plans to make two terms one."""

from django.db.models import Q

from catalog.formats.thesaurus.tree_numbers import join_numbers
from catalog.thesaurus.changes.plan import Plan, check_not_retired, check_target_term
from catalog.thesaurus.changes.transfer import replace_with, transfer_relations
from catalog.thesaurus.editing.relations import Edge, read_edges
from catalog.thesaurus.history.writer import row_to_edge
from catalog.thesaurus.models import PostOn, Relation, Term
from catalog.thesaurus.queries.hierarchy import find_ancestor_ids, find_descendant_ids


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
    _transfer_mappings(plan, into)
    _remove_implied_related(plan, into)
    existing_notes = set(into.notes.values_list("kind", "language", "text"))
    for note in term.notes.all():
        if (note.kind, note.language, note.text) not in existing_notes:
            plan.alter(note, term_id=into.pk)
    return plan


def _transfer_mappings(plan: Plan, into: Term) -> None:
    existing = {(mapping.kind, mapping.uri): mapping for mapping in into.mappings.all()}
    for mapping in plan.term.mappings.order_by("pk"):
        same = existing.get((mapping.kind, mapping.uri))
        if same and same.rejected and not mapping.rejected:
            plan.alter(same, rejected=False)
        if same or mapping.uri == into.uri:
            plan.remove(mapping)
        else:
            plan.alter(mapping, term_id=into.pk)


def _remove_implied_related(plan: Plan, into: Term) -> None:
    """Plan to drop each RT between two terms that the merge puts one above the other."""
    merged_ids = [plan.term.pk, into.pk]
    above = find_ancestor_ids(merged_ids) - {plan.term.pk}
    below = find_descendant_ids(merged_ids) - {plan.term.pk}
    related = Relation.objects.filter(kind=Relation.Kind.RELATED)
    edges = read_edges(related.filter(Q(source__among=above) | Q(target__among=above)))
    planned = {}
    for difference in plan.differences:
        if difference.is_relation and difference.after:
            planned[row_to_edge(difference.after)] = difference

    for edge in sorted(edges | planned.keys()):
        ends = {edge.source, edge.target}
        if edge.kind != Relation.Kind.RELATED or not ends <= above | below:
            continue
        if not (ends & above and ends & below) or _are_in_one_lineage(edge):
            continue
        if into.pk not in ends and not (ends - above and ends - below):
            continue
        if edge in planned:
            plan.differences.remove(planned[edge])
        else:
            plan.relate(remove=[edge])


def _are_in_one_lineage(edge: Edge) -> bool:
    """Return whether one end posts on the other already, so that the merge is not the cause."""
    ends = (edge.source, edge.target)
    return PostOn.objects.filter(term__in=ends, posts_on__in=ends).count() > len(ends)
