"""What the committee can decide. Documents that wait for the words post at once."""

from django.db import transaction

from catalog import words
from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.thesaurus.editing import ClusterChange, Entry, Neighbour, save_term
from catalog.thesaurus.history import recording
from catalog.thesaurus.lookup import Outcome, look_up
from catalog.thesaurus.models import MAX_LABEL_LENGTH, EntryTerm, Relation, Term, Vocabulary
from catalog.thesaurus.settling import settle


@transaction.atomic
def accept_as_term(
    typed: str, vocabulary: Vocabulary, actor: User, under: Term | None = None
) -> Term:
    _check_still_open(typed, vocabulary)
    term = Term(vocabulary=vocabulary, label=typed, section=under.section if under else None)
    parents = [Neighbour(Relation.Kind.POST_ON, under.pk)] if under else []
    with recording(actor, f"Accepted “{typed}” as a term", [under.pk] if under else []):
        save_term(term, ClusterChange(add_relations=parents))
    _settle(typed, vocabulary)
    return term


@transaction.atomic
def accept_as_entry(typed: str, term: Term, kind: EntryTerm.Kind, actor: User) -> None:
    if _check_still_open(typed, term.vocabulary) is Outcome.AMBIGUOUS:
        raise Refusal(f"“{typed}” has several meanings already. Choose one in each document.")
    standing = "a hidden entry" if kind == EntryTerm.Kind.HIDDEN else "a synonym"
    with recording(actor, f"Accepted “{typed}” as {standing} of “{term}”", [term.pk]):
        save_term(term, ClusterChange(add_entries=[Entry(typed, kind)]))
    _settle(typed, term.vocabulary)


def reject(typed: str, vocabulary: Vocabulary, actor: User) -> None:
    key = words.match_key(typed)
    vocabulary.rejections.get_or_create(match_key=key, defaults={"rejected_by": actor})


def reopen(typed: str, vocabulary: Vocabulary) -> None:
    vocabulary.rejections.filter(match_key=words.match_key(typed)).delete()


def _check_still_open(typed: str, vocabulary: Vocabulary) -> Outcome:
    if len(typed) > MAX_LABEL_LENGTH:
        raise Refusal(f"A label may have {MAX_LABEL_LENGTH} characters. Correct the documents.")
    reading = look_up(typed, vocabulary)
    if reading.is_valid:
        raise Refusal(f"“{typed}” has been decided: it is {' + '.join(map(str, reading.terms))}.")
    return reading.outcome


def _settle(typed: str, vocabulary: Vocabulary) -> None:
    reopen(typed, vocabulary)
    settle([vocabulary.pk])
