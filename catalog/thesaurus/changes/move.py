"""Putting a term, with all below it, under other broader terms."""

from collections.abc import Sequence

from catalog.errors import Refusal
from catalog.thesaurus.changes.bequests import above, below
from catalog.thesaurus.changes.plan import Plan, Reach, check_heir, check_in_use, ties
from catalog.thesaurus.codes.notation_scheme import code_in
from catalog.thesaurus.codes.recoding import codes_after_move
from catalog.thesaurus.holders import Side
from catalog.thesaurus.models import Relation, Term
from catalog.thesaurus.relations import Tie, check_for_loops


def plan_move(term: Term, broader: Sequence[Term]) -> Plan:
    """With no broader terms it becomes a top term. Ghost post-ons stay."""
    check_in_use(term)
    for each in broader:
        check_heir(term, each)
    now = ties(term.relations_out.filter(kind=Relation.Kind.POST_ON))
    wanted = {Tie(term.pk, Relation.Kind.POST_ON.value, each.pk) for each in broader}
    if wanted == now:
        raise Refusal(f"“{term}” is there already. Choose other broader terms.")
    check_for_loops(sorted(wanted - now))

    place = "under " + " and ".join(f"“{each}”" for each in broader) if broader else "to the top"
    plan = Plan(term, f"Moved “{term}” {place}")
    plan.relate(wanted, now - wanted)
    ghosts = ties(term.relations_out.filter(kind=Relation.Kind.GHOST))
    before, after = (above([tie.target for tie in up | ghosts]) for up in (now, wanted))
    branch = below([term.pk])
    plan.reach[Side.DOCUMENTS] = Reach(
        branch, "They keep their terms, and will post on the new broader terms."
    )
    plan.reach[Side.PROFILES] = Reach(
        before ^ after, "They ask for a broader term that gains or loses this branch."
    )
    if len(branch) > 1:
        plan.remarks.append(f"Terms below it, which move with it: {len(branch) - 1:,}.")
    _recode(plan, broader)
    return plan


def _recode(plan: Plan, broader: Sequence[Term]) -> None:
    """A hierarchical code follows one broader term: the one that it has now, if that stays."""
    implied = code_in(plan.term.notation)[:-1]
    coded = [each for each in broader if code_in(each.notation)]
    staying = [each for each in coded if code_in(each.notation) == implied]
    notations = codes_after_move(plan.term, next(iter([*staying, *coded, *broader]), None))
    for each in Term.objects.filter(pk__among=notations):
        plan.alter(each, notation=notations[each.pk])
