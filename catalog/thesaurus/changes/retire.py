"""Plans to take a term out of use, or to bring it back."""

from catalog.errors import Refusal
from catalog.thesaurus.changes.plan import Plan, check_not_retired, check_target_term
from catalog.thesaurus.changes.transfer import check_not_compound_part, join_edges, replace_with
from catalog.thesaurus.editing.relations import read_edges
from catalog.thesaurus.editing.unique_labels import check_label_is_unique
from catalog.thesaurus.models import EntryTerm, Relation, Term


def plan_retire(term: Term, replacement: Term | None = None) -> Plan:
    """Plan to retire the term. It keeps its broader terms, so its documents still post on them."""
    # A retired term may yet be given a replacement.
    if replacement is None or term.replaced_by:
        check_not_retired(term)
    plan = Plan(term, f"Retired “{term}”")
    if replacement:
        check_target_term(term, replacement)
        plan.description += f" in favour of “{replacement}”"
        replace_with(plan, replacement)
    else:
        check_not_compound_part(term)
        plan.alter(term, retired=True)
        plan.describe_impact(
            "They keep the term, and a search for it or a broader term still finds them.",
            "They keep the term, but no new document will be indexed with it.",
        )

    downward = read_edges(term.relations_in.filter(kind__in=Relation.POSTING_KINDS))
    upward = read_edges(term.relations_out.filter(kind__in=Relation.POSTING_KINDS))
    plan.relate(add=join_edges(downward, upward), remove=downward)
    if downward:
        plan.remarks.append("Its narrower terms move up one level.")
    return plan


def plan_reinstate(term: Term) -> Plan:
    """Plan to bring a retired term back into use."""
    if not term.retired:
        raise Refusal(f"“{term}” is not retired.")
    check_label_is_unique(term)
    plan = Plan(term, f"Reinstated “{term}”")
    plan.alter(term, retired=False, replaced_by_id=None)
    # Its own label must no longer lead elsewhere.
    for entry in EntryTerm.objects.filter(match_key=term.match_key).select_related("term"):
        is_same_label = (entry.label, entry.language) == (term.label, term.language)
        if is_same_label and entry.term.vocabulary_id == term.vocabulary_id:
            plan.remove(entry)
    plan.describe_impact("They keep the term.", "They keep the term.")
    plan.remarks.append(
        "What it passed to other terms stays with them. To bring that back too, "
        "undo the change in the term's history instead."
    )
    return plan
