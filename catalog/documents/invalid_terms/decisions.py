"""The committee's decisions on invalid terms. Documents that wait for the words post at once."""

from django.db import transaction

from catalog import words
from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.thesaurus.editing.derived import after_vocabulary_change
from catalog.thesaurus.editing.terms import ClusterChange, EntryTermData, Neighbour, save_term
from catalog.thesaurus.history import record_change
from catalog.thesaurus.models import MAX_LABEL_LENGTH, EntryTerm, Relation, Term, Vocabulary
from catalog.thesaurus.queries.lookup import Outcome, look_up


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
    with record_change(actor, f"Accepted “{typed}” as a term", parent_ids):
        save_term(term, ClusterChange(add_relations=parents))
    _post_waiting_documents(typed, vocabulary)
    return term


@transaction.atomic
def accept_as_entry(typed: str, term: Term, kind: EntryTerm.Kind, actor: User) -> None:
    """Make the words a synonym or a hidden entry of the term."""
    if _check_still_open(typed, term.vocabulary) is Outcome.AMBIGUOUS:
        raise Refusal(f"“{typed}” has several meanings already. Choose one in each document.")
    kind_name = "a hidden entry" if kind == EntryTerm.Kind.HIDDEN else "a synonym"
    with record_change(actor, f"Accepted “{typed}” as {kind_name} of “{term}”", [term.pk]):
        save_term(term, ClusterChange(add_entries=[EntryTermData(typed, kind)]))
    _post_waiting_documents(typed, term.vocabulary)


def reject(typed: str, vocabulary: Vocabulary, actor: User) -> None:
    match_key = words.match_key(typed)
    vocabulary.rejections.get_or_create(match_key=match_key, defaults={"rejected_by": actor})


def reopen(typed: str, vocabulary: Vocabulary) -> None:
    """Take back a rejection of the words."""
    vocabulary.rejections.filter(match_key=words.match_key(typed)).delete()


def _check_still_open(typed: str, vocabulary: Vocabulary) -> Outcome:
    """Return the outcome of looking the words up, or refuse if they cannot become a label."""
    if len(typed) > MAX_LABEL_LENGTH:
        raise Refusal(f"A label may have {MAX_LABEL_LENGTH} characters. Correct the documents.")
    result = look_up(typed, vocabulary)
    if result.is_valid:
        labels = " + ".join(map(str, result.terms))
        raise Refusal(f"“{typed}” has been decided: it is {labels}.")
    return result.outcome


def _post_waiting_documents(typed: str, vocabulary: Vocabulary) -> None:
    reopen(typed, vocabulary)
    after_vocabulary_change([vocabulary.pk])
