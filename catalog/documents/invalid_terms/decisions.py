"""The committee's decisions on invalid terms. Documents that wait for the words post at once."""

from django.db import transaction

from catalog import words
from catalog.accounts.models import User
from catalog.documents.invalid_terms.waiting_words import set_rejection
from catalog.errors import Refusal
from catalog.thesaurus.editing.derived import after_vocabulary_change
from catalog.thesaurus.editing.terms import ClusterChange, EntryTermData, Neighbour, save_term
from catalog.thesaurus.history import PendingChange, record_change
from catalog.thesaurus.models import MAX_LABEL_LENGTH, EntryTerm, Relation, Term, Vocabulary
from catalog.thesaurus.queries.lookup import Outcome, look_up
from catalog.thesaurus.waiting_words import add_to_log, get_waiting_words


@transaction.atomic
def accept_as_term(
    typed: str, vocabulary: Vocabulary, actor: User, under: Term | None = None
) -> Term:
    """Make the words a new term, narrower than `under` if that is given."""
    _check_still_open(typed, vocabulary)
    term = Term(vocabulary=vocabulary, label=typed)
    parents = []
    parent_ids = []
    if under:
        term.section = under.section
        parents.append(Neighbour(Relation.Kind.POST_ON, under.pk))
        parent_ids.append(under.pk)
    with record_change(actor, f"Accepted “{typed}” as a term", parent_ids) as pending:
        save_term(term, ClusterChange(add_relations=parents))
        _post_waiting_documents(pending, typed, vocabulary)
    return term


@transaction.atomic
def accept_as_entry(typed: str, term: Term, kind: EntryTerm.Kind, actor: User) -> None:
    """Make the words a synonym or a hidden entry of the term."""
    if _check_still_open(typed, term.vocabulary) is Outcome.AMBIGUOUS:
        raise Refusal(f"“{typed}” has several meanings already. Choose one in each document.")
    kind_name = "a hidden entry" if kind == EntryTerm.Kind.HIDDEN else "a synonym"
    description = f"Accepted “{typed}” as {kind_name} of “{term}”"
    with record_change(actor, description, [term.pk]) as pending:
        save_term(term, ClusterChange(add_entries=[EntryTermData(typed, kind)]))
        _post_waiting_documents(pending, typed, term.vocabulary)


def reject(typed: str, vocabulary: Vocabulary, actor: User) -> None:
    with record_change(actor, f"Rejected “{typed}”", []) as pending:
        rejections = set_rejection(vocabulary.pk, words.match_key(typed), True, actor)
        add_to_log(pending.handovers, {"rejections": rejections})


def reopen(typed: str, vocabulary: Vocabulary, actor: User | None = None) -> None:
    """Take back a rejection of the words."""
    with record_change(actor, f"Reopened “{typed}”", []) as pending:
        rejections = set_rejection(vocabulary.pk, words.match_key(typed), False)
        add_to_log(pending.handovers, {"rejections": rejections})


def _check_still_open(typed: str, vocabulary: Vocabulary) -> Outcome:
    """Return the outcome of looking the words up, or refuse if they cannot become a label."""
    if len(typed) > MAX_LABEL_LENGTH:
        raise Refusal(f"A label may have {MAX_LABEL_LENGTH} characters. Correct the documents.")
    result = look_up(typed, vocabulary)
    if result.is_valid:
        labels = " + ".join(map(str, result.terms))
        raise Refusal(f"“{typed}” has been decided: it is {labels}.")
    return result.outcome


def _post_waiting_documents(pending: PendingChange, typed: str, vocabulary: Vocabulary) -> None:
    """Post the documents as part of the change, so that undoing it makes them wait again."""
    rejections = set_rejection(vocabulary.pk, words.match_key(typed), False)
    add_to_log(pending.handovers, {"rejections": rejections})
    add_to_log(pending.handovers, get_waiting_words().post(vocabulary))
    after_vocabulary_change([vocabulary.pk])
