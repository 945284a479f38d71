"""Plans what passes from a term to its replacements, when it is merged, split or retired."""

from collections.abc import Collection, Iterator, Sequence

from django.db.models import Q

from catalog import words
from catalog.errors import Refusal
from catalog.thesaurus.changes.plan import Plan
from catalog.thesaurus.closure import read_parents
from catalog.thesaurus.editing.relations import Edge, read_edges, select_numbered_edges
from catalog.thesaurus.models import EntryTerm, Relation, Term
from catalog.thesaurus.places import load_places
from catalog.thesaurus.queries.clusters import find_other_terms
from catalog.thesaurus.queries.hierarchy import find_ancestor_ids, find_descendant_ids
from catalog.thesaurus.term_references import Reassignment


def replace_with(plan: Plan, heir: Term) -> None:
    """Plan to retire the term and point it to `heir`, its replacement.

    The replacement takes the term's documents, profiles, entry terms and label.
    """
    term = plan.term
    if heir.short_code:
        plan.alter(term, retired=True, replaced_by_id=heir.pk)
    else:
        # Nothing else would lead from the short code to the replacement.
        plan.alter(term, retired=True, replaced_by_id=heir.pk, short_code="")
        plan.alter(heir, short_code=term.short_code)
    for earlier_term in term.replaces.all():
        plan.alter(earlier_term, replaced_by_id=heir.pk)
    _transfer_entry_terms(plan, heir)
    plan.handover = Reassignment(term.pk, (heir.pk,))
    plan.describe_impact(
        f"They pass to “{heir}”. One that has both terms in a link and role keeps one posting.",
        f"They will ask for “{heir}”. One that has both terms keeps the stronger weight.",
    )


def _transfer_entry_terms(plan: Plan, replacement: Term) -> None:
    term = plan.term
    moving_entries = list(term.entry_terms.all())
    existing_entries = list(replacement.entry_terms.all())
    other_terms = find_other_terms(existing_entries)

    labels = {_get_spelling_and_language(replacement)}
    translated_languages = set()
    for entry in existing_entries:
        labels.add(_get_spelling_and_language(entry))
        if entry.kind == EntryTerm.Kind.TRANSLATION:
            translated_languages.add(entry.language)
        # With both of its parts in one term, a compound reference is a plain synonym.
        if entry.kind == EntryTerm.Kind.PART and other_terms[entry.pk] == (term,):
            plan.alter(entry, kind=EntryTerm.Kind.SYNONYM.value)

    for entry in moving_entries:
        label = _get_spelling_and_language(entry)
        if label in labels:
            plan.remove(entry)
        elif entry.kind == EntryTerm.Kind.TRANSLATION and entry.language in translated_languages:
            plan.alter(entry, term_id=replacement.pk, kind=EntryTerm.Kind.SYNONYM.value)
        else:
            plan.alter(entry, term_id=replacement.pk)
        labels.add(label)

    if _get_spelling_and_language(term) not in labels:
        plan.add(EntryTerm(term=replacement, label=term.label, language=term.language))


def _get_spelling_and_language(heading: Term | EntryTerm) -> tuple[str, str]:
    return words.normalize_spelling(heading.label), heading.language


def check_not_compound_part(term: Term) -> None:
    """Refuse a part of a compound reference, which would quietly mean more without it."""
    part = term.entry_terms.filter(kind=EntryTerm.Kind.PART).first()
    if part:
        raise Refusal(
            f"“{term}” is a part of the compound reference “{part}”. "
            "Alter or delete that reference first."
        )


def transfer_relations(
    plan: Plan, heirs: Sequence[int], *, take_broader: Collection[int], take_narrower: Sequence[int]
) -> None:
    """Plan to remove all of the term's relations, and give them to `heirs`, its replacements.

    Those in `take_broader` get its broader terms, and those in `take_narrower` its narrower ones.
    No relation is passed on that would make a loop or say nothing new.
    """
    term = plan.term
    edges = read_edges(Relation.objects.filter(Q(source=term) | Q(target=term)))
    post_ons = {edge for edge in edges if edge.kind in Relation.POSTING_KINDS}
    upward = [edge for edge in post_ons if edge.source == term.pk]
    downward = [edge for edge in post_ons if edge.target == term.pk]

    added: list[Edge] = []
    ancestor_ids = find_ancestor_ids(heirs)
    for edge in downward:
        if edge.source in ancestor_ids:
            # It is a replacement, or lies above one, so it cannot go under the replacements.
            added.extend(join_edges([edge], upward))
        else:
            for replacement_id in take_narrower:
                added.append(edge._replace(target=replacement_id))

    numbered = select_numbered_edges(upward)
    for replacement_id in take_broader:
        lineage_ids = _find_lineage_ids(replacement_id)
        descendant_ids = find_descendant_ids([replacement_id])
        for edge in upward:
            # The replacement takes the term's tree numbers, and each needs its own broader term.
            is_new_place = edge in numbered and edge.target not in descendant_ids
            if edge.target not in lineage_ids or is_new_place:
                added.append(edge._replace(source=replacement_id))

    for replacement_id in heirs:
        lineage_ids = _find_lineage_ids(replacement_id, planned=added)
        for edge in edges - post_ons:
            if edge.source == term.pk:
                other_id = edge.target
                new_edge = edge._replace(source=replacement_id)
            else:
                other_id = edge.source
                new_edge = edge._replace(target=replacement_id)
            is_implied = edge.kind == Relation.Kind.RELATED and other_id in lineage_ids
            if other_id not in (term.pk, *heirs) and not is_implied:
                added.append(new_edge)

    plan.relate(added, edges)
    if downward and term.notation and term.vocabulary.hierarchical_notation:
        plan.remarks.append("Its narrower terms will get codes under their new broader terms.")


def join_edges(downward: Collection[Edge], upward: Collection[Edge]) -> Iterator[Edge]:
    """Yield the post-ons that join a term's narrower terms straight to its broader terms.

    A path through a ghost post-on becomes a ghost post-on. A heading stays in its own tree.
    """
    places = load_places(read_parents(edge.source for edge in downward))
    for lower in downward:
        parents = places.list_broader_places(places.list_places(lower.source))
        through = [place for place in parents if place.term_id == lower.target]
        broader_ids = {place.term_id for place in places.list_broader_places(through)}
        for upper in upward:
            if upper.target not in broader_ids or upper.target == lower.source:
                continue
            kind = lower.kind if lower.kind == upper.kind else Relation.Kind.GHOST.value
            yield Edge(lower.source, kind, upper.target)


def _find_lineage_ids(term_id: int, planned: Collection[Edge] = ()) -> set[int]:
    """Return the ids of the term, of all above and below it, and of its planned neighbours."""
    lineage_ids = find_ancestor_ids([term_id]) | find_descendant_ids([term_id])
    for edge in planned:
        if term_id in (edge.source, edge.target):
            lineage_ids.update((edge.source, edge.target))
    return lineage_ids
