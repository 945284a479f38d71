"""The list of health checks, and the one function that fixes their findings."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from django.db import transaction

from catalog.accounts.models import User
from catalog.thesaurus.changes.succession import hand_on
from catalog.thesaurus.editing.derived import after_vocabulary_change
from catalog.thesaurus.editing.relations import change_relations
from catalog.thesaurus.health import labels, mesh, stranded, structure
from catalog.thesaurus.health.findings import Finding, VocabularySurvey
from catalog.thesaurus.history import record_change
from catalog.thesaurus.models import EntryTerm, Vocabulary


class Check(NamedTuple):
    """One kind of fault: how to find it, and what to tell the curator."""

    name: str
    title: str
    advice: str
    find: Callable[[VocabularySurvey], Iterator[Finding]]
    mend: str = ""  # The label of the button that fixes a finding, if there is one.
    is_safe: bool = True  # Whether its findings may be fixed without a look at each.


CHECKS = {
    check.name: check
    for check in (
        Check(
            "stranded",
            "Stranded documents",
            "An edition left these behind, so searches and alerts miss them. The fix hands them "
            "on, or queues them for a choice if their term was split.",
            stranded.find_stranded,
            "Repair",
        ),
        Check(
            "now-entry-term",
            "Terms that became entry terms",
            "Hand on the documents and profiles of each, unless it is another word spelt alike.",
            stranded.find_turned_into_entries,
            "Hand on",
            is_safe=False,
        ),
        Check(
            "gone",
            "Gone from the latest edition",
            "They are kept, with their documents. Merge, retire or delete each, or leave it.",
            stranded.find_gone,
        ),
        Check(
            "loop",
            "Loops",
            "The link that closes each is held back. Drop it, or turn the hierarchy round.",
            structure.find_loops,
            "Drop the held-back link",
        ),
        Check(
            "tree-numbers",
            "MeSH without tree numbers",
            "Until the file is imported again, a heading posts on every parent of its parents.",
            mesh.find_mesh_without_numbers,
        ),
        Check(
            "orphan",
            "Orphans",
            "No other term leads to these. Give them a broader or a related term.",
            structure.find_orphans,
        ),
        Check(
            "redundant-parent",
            "Redundant parents",
            "Removing the direct link changes no posting.",
            structure.find_redundant_parents,
            "Remove the direct link",
        ),
        Check(
            "related-in-hierarchy",
            "RT inside a hierarchy",
            "The hierarchy already leads from one to the other.",
            structure.find_related_in_hierarchy,
            "Remove the RT",
        ),
        Check(
            "shared-label",
            "Shared labels",
            "Indexers have to choose among these, and batches cannot. Merge them, or reword one.",
            labels.find_shared_labels,
            "Remove the entry term",
        ),
        Check(
            "near-duplicate",
            "Near-duplicate labels",
            "Merge those that mean the same. Relating two terms takes them off this list.",
            labels.find_near_duplicates,
        ),
        Check(
            "missing-language",
            "Missing languages",
            "These lack a language that a tenth or more of the terms have.",
            labels.find_missing_languages,
        ),
        Check(
            "notation",
            "Clashing notation",
            "Give each term a code of its own, under a code that exists.",
            labels.find_clashing_notation,
        ),
        Check(
            "unused",
            "Unused terms",
            "Listed once the vocabulary is in use. Retire or delete the needless ones.",
            structure.find_unused_terms,
        ),
    )
}


@transaction.atomic
def apply_fixes(
    vocabulary: Vocabulary, check: Check, actor: User | None, only: str | None = None
) -> int:
    """Apply the check's safe fixes, or `only` the one with that name, and return how many."""
    findings = []
    # They are found afresh, so that a fix which has stopped being safe is not made.
    survey = VocabularySurvey(vocabulary)
    for finding in check.find(survey):
        if finding.mend_key and only in (None, finding.mend_key):
            findings.append(finding)
    if not findings:
        return 0

    term_ids: set[int] = set()
    edges = []
    entry_ids = []
    for finding in findings:
        term_ids.update(finding.terms)
        if finding.needless_tie:
            edges.append(finding.needless_tie)
        if finding.needless_entry:
            entry_ids.append(finding.needless_entry)

    missing_edges = [finding.missing_tie for finding in findings if finding.missing_tie]
    successions = [finding.succession for finding in findings if finding.succession]

    detail = findings[0].message if len(findings) == 1 else f"{len(findings):,} findings"
    with record_change(actor, f"{check.mend}: {detail}", term_ids) as pending:
        change_relations(add=missing_edges, remove=edges)
        EntryTerm.objects.filter(pk__among=entry_ids).delete()
        if successions:
            pending.handovers = hand_on(successions, survey.ledger, stated=())
    if successions:
        after_vocabulary_change([vocabulary.pk])
    return len(findings)
