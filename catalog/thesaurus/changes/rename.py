"""Giving a term another label."""

from catalog import words
from catalog.errors import Refusal
from catalog.thesaurus.changes.plan import Plan
from catalog.thesaurus.editing.unique_labels import check_label_is_unique
from catalog.thesaurus.models import EntryTerm, Term


def plan_rename(term: Term, label: str, qualifier: str = "", keep_old: bool = True) -> Plan:
    label, qualifier = words.tidy(label), words.tidy(qualifier)
    renamed = Term(pk=term.pk, vocabulary_id=term.vocabulary_id, label=label, qualifier=qualifier)
    if not words.match_key(label):
        raise Refusal("A term needs a label.")
    if (label, qualifier) == (term.label, term.qualifier):
        raise Refusal("That is the label that the term has now.")
    check_label_is_unique(renamed)

    plan = Plan(term, f"Renamed “{term}” to “{renamed}”")
    is_respelt = words.match_key(label) == term.match_key
    # "File as" spelt out the old label, and would misfile the new one.
    plan.alter(term, label=label, qualifier=qualifier, file_as=term.file_as if is_respelt else "")
    entries = term.entry_terms.filter(language__in=["", term.language or term.vocabulary.language])
    for entry in entries.exclude(kind=EntryTerm.Kind.PART):
        if words.spelling(entry.label) == words.spelling(label):
            plan.remove(entry)
    if keep_old and not is_respelt and not entries.filter(label=term.label).exists():
        plan.add(EntryTerm(term=term, label=term.label, language=term.language))
    plan.reaches_its_users("They will show the new label.", "They will show the new label.")
    return plan
