"""The list of checks, and the one way in which their findings are mended."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from django.db import transaction

from catalog.accounts.models import User
from catalog.thesaurus.editing.relations import change_relations
from catalog.thesaurus.health import labels, structure
from catalog.thesaurus.health.findings import Finding, VocabularySurvey
from catalog.thesaurus.history import record_change
from catalog.thesaurus.models import EntryTerm, Vocabulary


class Check(NamedTuple):
    name: str
    title: str
    advice: str
    find: Callable[[VocabularySurvey], Iterator[Finding]]
    mend: str = ""  # What the button says.


CHECKS = {
    check.name: check
    for check in (
        Check(
            "loop",
            "Loops",
            "The link that closes each is held back. Drop it, or turn the hierarchy round.",
            structure.find_loops,
            "Drop the held-back link",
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
    """Make the check's safe mends, or `only` the one with that key. Returns how many."""
    # Found afresh, so that a mend which has stopped being safe is not made.
    found = [each for each in check.find(VocabularySurvey(vocabulary)) if each.mend_key]
    chosen = [each for each in found if only in (None, each.mend_key)]
    if not chosen:
        return 0
    ties = [each.needless_tie for each in chosen if each.needless_tie]
    entries = [each.needless_entry for each in chosen if each.needless_entry]
    detail = chosen[0].message if len(chosen) == 1 else f"{len(chosen):,} findings"
    touched = {term_id for each in chosen for term_id in each.terms}
    with record_change(actor, f"{check.mend}: {detail}", touched):
        change_relations(remove=ties)
        EntryTerm.objects.filter(pk__among=entries).delete()
    return len(chosen)
