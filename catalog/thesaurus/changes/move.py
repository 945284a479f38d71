"""Plans to put a term, with all below it, under other broader terms."""

from collections.abc import Sequence

from catalog.errors import Refusal
from catalog.thesaurus.changes.plan import Impact, Plan, check_not_retired, check_target_term
from catalog.thesaurus.closure import read_parents
from catalog.thesaurus.codes.notation_changes import compute_codes_after_move
from catalog.thesaurus.codes.notation_scheme import parse_code_or_empty
from catalog.thesaurus.editing.relations import Edge, check_for_loops, read_edges
from catalog.thesaurus.models import Relation, Term
from catalog.thesaurus.places import load_places
from catalog.thesaurus.queries.hierarchy import find_ancestor_ids, find_descendant_ids
from catalog.thesaurus.term_references import ReferenceKind


def plan_move(term: Term, broader: Sequence[Term]) -> Plan:
    """Plan to move the term under these terms, or with none to the top. Ghost post-ons stay."""
    check_not_retired(term)
    for parent in broader:
        check_target_term(term, parent)
    old_edges = read_edges(term.relations_out.filter(kind=Relation.Kind.POST_ON))
    new_edges = {Edge(term.pk, Relation.Kind.POST_ON.value, parent.pk) for parent in broader}
    if new_edges == old_edges:
        raise Refusal(f"“{term}” is there already. Choose other broader terms.")
    check_for_loops(sorted(new_edges - old_edges))

    if broader:
        names = " and ".join(f"“{parent}”" for parent in broader)
        plan = Plan(term, f"Moved “{term}” under {names}")
    else:
        plan = Plan(term, f"Moved “{term}” to the top")
    plan.relate(new_edges, old_edges - new_edges)
    _describe_move(plan, new_edges)

    notations = compute_codes_after_move(term, _choose_parent_for_code(term, broader))
    for recoded_term in Term.objects.filter(pk__among=notations):
        plan.alter(recoded_term, notation=notations[recoded_term.pk])
    return plan


def _describe_move(plan: Plan, new_edges: set[Edge]) -> None:
    ghosts = read_edges(plan.term.relations_out.filter(kind=Relation.Kind.GHOST))
    parent_ids = [edge.target for edge in new_edges | ghosts]
    places = load_places(read_parents(parent_ids) | {plan.term.pk: parent_ids})
    old_ancestor_ids = find_ancestor_ids([plan.term.pk])
    new_ancestors = places.iter_ancestors(places.list_places(plan.term.pk))
    new_ancestor_ids = {place.term_id for place in new_ancestors}
    branch_ids = find_descendant_ids([plan.term.pk])
    plan.reach[ReferenceKind.DOCUMENTS] = Impact(
        branch_ids, "They keep their terms, and will post on the new broader terms."
    )
    plan.reach[ReferenceKind.PROFILES] = Impact(
        old_ancestor_ids ^ new_ancestor_ids,
        "They ask for a broader term that gains or loses this branch.",
    )
    if len(branch_ids) > 1:
        plan.remarks.append(f"Terms below it, which move with it: {len(branch_ids) - 1:,}.")
        numbers = [place.number for place in places.list_top_places(plan.term.pk)]
        cut_off = [number for number in numbers if "." in number]
        if new_edges and cut_off:
            plan.remarks.append(
                f"Terms below it at {', '.join(cut_off)} will post on it, but on nothing above it: "
                "they do not belong to its other trees."
            )


def _choose_parent_for_code(term: Term, parents: Sequence[Term]) -> Term | None:
    """Return the one broader term that the term's hierarchical code will follow.

    That is the one that it follows now, else the first with a code, else the first.
    """
    parent_code = parse_code_or_empty(term.notation)[:-1]
    coded_parents = [parent for parent in parents if parse_code_or_empty(parent.notation)]
    for parent in coded_parents:
        if parse_code_or_empty(parent.notation) == parent_code:
            return parent
    if coded_parents:
        return coded_parents[0]
    return next(iter(parents), None)
