"""Putting a term, with all below it, under other broader terms."""

from collections.abc import Sequence

from catalog.errors import Refusal
from catalog.thesaurus.changes.plan import Impact, Plan, check_not_retired, check_target_term
from catalog.thesaurus.codes.notation_changes import compute_codes_after_move
from catalog.thesaurus.codes.notation_scheme import parse_code_or_empty
from catalog.thesaurus.editing.relations import Edge, check_for_loops, read_edges
from catalog.thesaurus.models import Relation, Term
from catalog.thesaurus.queries.hierarchy import find_ancestor_ids, find_descendant_ids
from catalog.thesaurus.term_references import ReferenceKind


def plan_move(term: Term, broader: Sequence[Term]) -> Plan:
    """With no broader terms it becomes a top term. Ghost post-ons stay."""
    check_not_retired(term)
    for each in broader:
        check_target_term(term, each)
    now = read_edges(term.relations_out.filter(kind=Relation.Kind.POST_ON))
    wanted = {Edge(term.pk, Relation.Kind.POST_ON.value, each.pk) for each in broader}
    if wanted == now:
        raise Refusal(f"“{term}” is there already. Choose other broader terms.")
    check_for_loops(sorted(wanted - now))

    place = "under " + " and ".join(f"“{each}”" for each in broader) if broader else "to the top"
    plan = Plan(term, f"Moved “{term}” {place}")
    plan.relate(wanted, now - wanted)
    ghosts = read_edges(term.relations_out.filter(kind=Relation.Kind.GHOST))
    before, after = (find_ancestor_ids([tie.target for tie in up | ghosts]) for up in (now, wanted))
    branch = find_descendant_ids([term.pk])
    plan.reach[ReferenceKind.DOCUMENTS] = Impact(
        branch, "They keep their terms, and will post on the new broader terms."
    )
    plan.reach[ReferenceKind.PROFILES] = Impact(
        before ^ after, "They ask for a broader term that gains or loses this branch."
    )
    if len(branch) > 1:
        plan.remarks.append(f"Terms below it, which move with it: {len(branch) - 1:,}.")
    _recode(plan, broader)
    return plan


def _recode(plan: Plan, broader: Sequence[Term]) -> None:
    """A hierarchical code follows one broader term: the one that it has now, if that stays."""
    implied = parse_code_or_empty(plan.term.notation)[:-1]
    coded = [each for each in broader if parse_code_or_empty(each.notation)]
    staying = [each for each in coded if parse_code_or_empty(each.notation) == implied]
    notations = compute_codes_after_move(plan.term, next(iter([*staying, *coded, *broader]), None))
    for each in Term.objects.filter(pk__among=notations):
        plan.alter(each, notation=notations[each.pk])
