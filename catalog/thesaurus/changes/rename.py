"""Plans to give a term another label."""

from catalog import words
from catalog.errors import Refusal
from catalog.thesaurus.changes.plan import Plan
from catalog.thesaurus.editing.unique_labels import check_label_is_unique
from catalog.thesaurus.models import EntryTerm, Term


def plan_rename(term: Term, label: str, qualifier: str = "", keep_old: bool = True) -> Plan:
    """Plan to rename the term. With `keep_old`, its old label becomes a synonym."""
    label = words.tidy(label)
    qualifier = words.tidy(qualifier)
    if not words.match_key(label):
        raise Refusal("A term needs a label.")
    if (label, qualifier) == (term.label, term.qualifier):
        raise Refusal("That is the label that the term has now.")
    renamed = Term(pk=term.pk, vocabulary_id=term.vocabulary_id, label=label, qualifier=qualifier)
    check_label_is_unique(renamed)

    plan = Plan(term, f"Renamed “{term}” to “{renamed}”")
    has_new_words = words.match_key(label) != term.match_key
    if has_new_words:
        # "File as" spelt out the old label, and would misfile the new one.
        plan.alter(term, label=label, qualifier=qualifier, file_as="")
    else:
        plan.alter(term, label=label, qualifier=qualifier)

    language = term.language or term.vocabulary.language
    entries = term.entry_terms.filter(language__in=["", language])
    for entry in entries.exclude(kind=EntryTerm.Kind.PART):
        if words.normalize_spelling(entry.label) == words.normalize_spelling(label):
            plan.remove(entry)
    if keep_old and has_new_words and not entries.filter(label=term.label).exists():
        plan.add(EntryTerm(term=term, label=term.label, language=term.language))
    plan.describe_impact("They will show the new label.", "They will show the new label.")
    return plan
