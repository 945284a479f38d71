"""What a term leaves to its heirs when it is merged, split or replaced."""

from collections.abc import Collection, Iterator, Sequence

from django.db.models import Q

from catalog import words
from catalog.errors import Refusal
from catalog.thesaurus.changes.plan import Plan
from catalog.thesaurus.editing.relations import Edge, read_edges
from catalog.thesaurus.models import EntryTerm, PostOn, Relation, Term
from catalog.thesaurus.queries.clusters import find_other_terms
from catalog.thesaurus.term_references import Reassignment


def replace_with(plan: Plan, heir: Term) -> None:
    """The heir takes the documents, profiles, entry terms and label; a tombstone points to it."""
    term = plan.term
    # Nothing else would lead from the short code to the heir.
    code = "" if heir.short_code else term.short_code
    kept_code = "" if code else term.short_code
    plan.alter(term, retired=True, replaced_by_id=heir.pk, short_code=kept_code)
    plan.alter(heir, short_code=heir.short_code or code)
    for earlier in term.replaces.all():
        plan.alter(earlier, replaced_by_id=heir.pk)
    _pass_entries(plan, heir)
    plan.handover = Reassignment(term.pk, (heir.pk,))
    plan.reaches_its_users(
        f"They pass to “{heir}”. One that has both terms in a link and role keeps one posting.",
        f"They will ask for “{heir}”. One that has both terms keeps the stronger weight.",
    )


def _pass_entries(plan: Plan, heir: Term) -> None:
    term, kinds = plan.term, EntryTerm.Kind
    own, theirs = list(term.entry_terms.all()), list(heir.entry_terms.all())
    others = find_other_terms(own + theirs)
    # With both of its parts in one term, a compound reference is a plain synonym.
    whole = {each.pk for each in own + theirs if others[each.pk] in ((term,), (heir,))}
    held = {(words.spelling(heir.label), heir.language)}
    held |= {(words.spelling(each.label), each.language) for each in theirs}
    translated = {each.language for each in theirs if each.kind == kinds.TRANSLATION}
    for entry in theirs:
        if entry.kind == kinds.PART and entry.pk in whole:
            plan.alter(entry, kind=kinds.SYNONYM.value)
    for entry in own:
        wording = words.spelling(entry.label), entry.language
        if wording in held:
            plan.remove(entry)
            continue
        held.add(wording)
        is_second = entry.kind == kinds.TRANSLATION and entry.language in translated
        plan.alter(entry, term_id=heir.pk, kind=kinds.SYNONYM.value if is_second else entry.kind)
    if (words.spelling(term.label), term.language) not in held:
        plan.add(EntryTerm(term=heir, label=term.label, language=term.language))


def check_not_compound_part(term: Term) -> None:
    """With a part gone, a compound reference would quietly come to mean something wider."""
    if part := term.entry_terms.filter(kind=EntryTerm.Kind.PART).first():
        raise Refusal(
            f"“{term}” is a part of the compound reference “{part}”. "
            "Alter or delete that reference first."
        )


def transfer_relations(
    plan: Plan, heirs: Sequence[int], *, take_broader: Collection[int], take_narrower: Sequence[int]
) -> None:
    """The term loses every relation. None is passed on that would loop or say nothing new."""
    own = read_edges(Relation.objects.filter(Q(source=plan.term) | Q(target=plan.term)))
    posting = {tie for tie in own if tie.kind in Relation.POSTING_KINDS}
    upward = [tie for tie in posting if tie.source == plan.term.pk]
    downward = [tie for tie in posting if tie.target == plan.term.pk]

    # A narrower term that is an heir, or lies above one, cannot go under the heirs.
    above_heirs = above(heirs)
    rising = [tie for tie in downward if tie.source in above_heirs]
    added = list(join_edges(rising, upward))
    for heir in take_narrower:
        added += [tie._replace(target=heir) for tie in downward if tie.source not in above_heirs]
    for heir in take_broader:
        in_line = above([heir]) | below([heir])
        added += [tie._replace(source=heir) for tie in upward if tie.target not in in_line]

    for heir in heirs:
        in_line = above([heir]) | below([heir])
        in_line.update(tie.target for tie in added if tie.source == heir)
        in_line.update(tie.source for tie in added if tie.target == heir)
        for tie in own - posting:
            is_outward = tie.source == plan.term.pk
            other = tie.target if is_outward else tie.source
            is_implied = tie.kind == Relation.Kind.RELATED and other in in_line
            if other not in (plan.term.pk, *heirs) and not is_implied:
                added.append(tie._replace(source=heir) if is_outward else tie._replace(target=heir))
    plan.relate(added, own)
    if downward and plan.term.notation and plan.term.vocabulary.hierarchical_notation:
        plan.remarks.append("Its narrower terms will get codes under their new broader terms.")


def join_edges(downward: Collection[Edge], upward: Collection[Edge]) -> Iterator[Edge]:
    """Narrower terms joined straight to the broader ones. A way through a ghost stays a ghost."""
    for low in downward:
        for high in upward:
            kind = low.kind if low.kind == high.kind else Relation.Kind.GHOST.value
            yield Edge(low.source, kind, high.target)


def above(term_ids: Collection[int]) -> set[int]:
    """With the terms themselves."""
    return set(PostOn.objects.filter(term__among=term_ids).values_list("posts_on", flat=True))


def below(term_ids: Collection[int]) -> set[int]:
    """With the terms themselves."""
    return set(PostOn.objects.filter(posts_on__among=term_ids).values_list("term", flat=True))
