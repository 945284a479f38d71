"""Adding a file's relations. Where a curator's loop is refused, a file's is held back."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from catalog.database import insert_rows
from catalog.thesaurus.closure import path_up
from catalog.thesaurus.codes.notation import notation_faults, post_as_coded
from catalog.thesaurus.codes.notation_scheme import code_in
from catalog.thesaurus.importing.batch import Batch
from catalog.thesaurus.importing.summary import POST_ON, RELATION
from catalog.thesaurus.models import Relation, Term
from catalog.thesaurus.relations import Tie

_LOOP = Relation.Kind.LOOP.value


def store_relations(batch: Batch) -> set[int]:
    """Returns the terms that gained or lost a broader term."""
    summary, ids = batch.summary, {key: term.pk for key, term in batch.terms.items()}
    given = dict.fromkeys(
        Tie(ids[source], kind, ids[target]).as_stored()
        for source, kind, target in batch.thesaurus.relations
        if source in ids and target in ids
    )
    rows = Relation.objects.filter(source__vocabulary=batch.vocabulary)
    stored = {Tie(*row[1:]): row[0] for row in rows.values_list("pk", "source", "kind", "target")}
    withdrawn = [tie for tie in dict.fromkeys(_withdrawn(batch, given)) if tie in stored]
    freed = [stored.pop(tie) for tie in withdrawn]
    parents = defaultdict(list)
    for tie in stored:
        if tie.kind in Relation.POSTING_KINDS:
            parents[tie.source].append(tie.target)

    posting, others = [], []
    for tie in given:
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
    lost = [tie for tie in withdrawn if tie.kind in Relation.POSTING_KINDS]
    summary.record("added", POST_ON, posting, _name)
    summary.record("added", RELATION, others, _name)
    summary.record("removed", POST_ON, lost, _name)
    summary.record("removed", RELATION, sorted(set(withdrawn) - set(lost)), _name)
    return {tie.source for tie in (*posting, *lost)}


def store_implied_relations(batch: Batch) -> None:
    """The post-ons that hierarchical codes imply, or a hint where such codes go unused."""
    vocabulary, summary = batch.vocabulary, batch.summary
    summary.record("added", POST_ON, post_as_coded(vocabulary), _name)
    summary.warnings += [fault.message for fault in notation_faults(vocabulary)]
    if not vocabulary.hierarchical_notation:
        notations = [each.notation for each in batch.thesaurus.concepts.values() if each.notation]
        if sum(bool(code_in(each)) for each in notations) * 2 > len(batch.thesaurus.concepts) > 1:
            summary.warnings.append(
                "The codes look hierarchical, but this vocabulary has free notation, so they are "
                "not checked and imply no post-ons. If they should, import the file again with "
                "hierarchical notation (--hierarchical-notation)."
            )


def _withdrawn(batch: Batch, given: Collection[Tie]) -> Iterator[Tie]:
    """What earlier files said of the terms that this one describes, and it does not."""
    ledger, withdraws = batch.ledger, batch.should_withdraw(bool(given))
    described = {term.pk for concept, term in batch.pairs() if not concept.only_referred_to}
    said = defaultdict(set)
    for tie in given:
        said[tie.source].add(tie[1:])
    for source in sorted({*said, *described, *ledger.described_terms()}):
        facts = said[source]
        if source not in described and batch.thesaurus.graph:
            # The statement may have stood on the other term, as `narrower` does.
            facts |= {old for old in ledger.facts(source, "relations") if old[1] not in described}
        whole = withdraws and (source in described or bool(batch.thesaurus.graph))
        for kind, target in sorted(ledger.revise(source, "relations", facts, whole)):
            yield Tie(source, kind, target)
            if kind in Relation.POSTING_KINDS:
                yield Tie(source, _LOOP, target)


def _name(tie: Tie) -> str:
    terms = Term.objects.in_bulk([tie.source, tie.target])
    return f"{terms[tie.source]} {'↔' if tie.kind == 'related' else '→'} {terms[tie.target]}"


def _self_relation(tie: Tie) -> str:
    return f"“{Term.objects.get(pk=tie.source)}” is related to itself; that is left out."


def _loop(path: list[int]) -> str:
    terms = Term.objects.in_bulk(path)
    return (
        f"There is a loop: {' → '.join(str(terms[term_id]) for term_id in path)}. "
        f"The link from “{terms[path[0]]}” to “{terms[path[1]]}” is kept, but does not post."
    )
