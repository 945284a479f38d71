"""Adding a file's relations. Where a curator's loop is refused, a file's is held back."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from catalog.database import insert_rows
from catalog.formats.thesaurus import records
from catalog.thesaurus.closure import path_up
from catalog.thesaurus.importing.summary import Summary
from catalog.thesaurus.models import Relation, Term, Vocabulary
from catalog.thesaurus.relations import Tie

_LOOP = Relation.Kind.LOOP.value


def store_relations(
    relations: Iterable[records.Relation],
    terms: Mapping[str, Term],
    vocabulary: Vocabulary,
    summary: Summary,
) -> set[int]:
    """Returns the terms that gained a broader term."""
    rows = Relation.objects.filter(source__vocabulary=vocabulary)
    stored = {Tie(*row[1:]): row[0] for row in rows.values_list("pk", "source", "kind", "target")}
    parents = defaultdict(list)
    for tie in stored:
        if tie.kind in Relation.POSTING_KINDS:
            parents[tie.source].append(tie.target)

    given = (Tie(terms[source].pk, kind, terms[target].pk) for source, kind, target in relations)
    posting, others, freed = [], [], []
    for tie in dict.fromkeys(tie.as_stored() for tie in given):
        if tie in stored:
            continue
        held_back = Tie(tie.source, _LOOP, tie.target)
        if tie.kind not in Relation.POSTING_KINDS:
            if tie.source == tie.target:
                summary.warnings.append(_self_relation(tie))
            else:
                others.append(tie)
        elif path := path_up(parents, tie.target, tie.source):
            summary.warnings.append(_loop([tie.source, *path]))
            if held_back not in stored and held_back not in others:
                others.append(held_back)
        else:
            parents[tie.source].append(tie.target)
            posting.append(tie)
            if held_back in stored:  # The curator has since broken the loop elsewhere.
                freed.append(stored[held_back])

    Relation.objects.filter(pk__among=freed).delete()
    insert_rows(Relation, ("source_id", "kind", "target_id"), (*posting, *others))
    summary.post_ons, summary.other_relations = len(posting), len(others)
    return {tie.source for tie in posting}


def _self_relation(tie: Tie) -> str:
    return f"“{Term.objects.get(pk=tie.source)}” is related to itself; that is left out."


def _loop(path: list[int]) -> str:
    terms = Term.objects.in_bulk(path)
    return (
        f"There is a loop: {' → '.join(str(terms[term_id]) for term_id in path)}. "
        f"The link from “{terms[path[0]]}” to “{terms[path[1]]}” is kept, but does not post."
    )
