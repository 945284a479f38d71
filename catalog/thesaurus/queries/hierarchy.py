"""Reading the hierarchy, and a term's notes."""

from collections import defaultdict
from collections.abc import Iterable

from django.contrib.auth.models import AnonymousUser
from django.db.models import QuerySet

from catalog.accounts.access import Access, may
from catalog.accounts.models import User
from catalog.thesaurus.closure import read_parents
from catalog.thesaurus.models import Note, PostOn, Relation, Term


def find_broader_terms(term_ids: Iterable[int]) -> dict[int, list[Term]]:
    """For each term, the broader terms that it posts on, the nearest first."""
    wanted = set(term_ids)
    parents = read_parents(wanted)
    terms = {term.pk: term for term in Term.objects.filter(pk__among=parents)}
    chains = {}
    for term_id in wanted:
        chain = [term_id]
        for step in chain:
            broader = sorted(parents[step], key=lambda up: bytes(terms[up].filing_key))
            chain.extend(up for up in dict.fromkeys(broader) if up not in chain)
        chains[term_id] = [terms[up] for up in chain[1:]]
    return chains


def find_index_also_terms(term_ids: Iterable[int]) -> dict[int, list[Term]]:
    """For each term, its own index-also terms and those that it inherits."""
    heirs = defaultdict(list)
    closure = PostOn.objects.filter(term__among=term_ids)
    for term_id, broader in closure.values_list("term", "posts_on"):
        heirs[broader].append(term_id)
    relations = Relation.objects.filter(
        source__among=heirs, kind=Relation.Kind.INDEX_ALSO, target__retired=False
    )
    offered: defaultdict[int, list[Term]] = defaultdict(list)
    for relation in relations.select_related("target").order_by("target__filing_key", "target"):
        for term_id in heirs[relation.source_id]:
            if relation.target_id != term_id and relation.target not in offered[term_id]:
                offered[term_id].append(relation.target)
    return dict(offered)


def notes_for(term: Term, user: User | AnonymousUser) -> QuerySet[Note]:
    """Editorial notes stay with the curators."""
    notes = term.notes.all()
    return notes if may(user, Access.CURATOR) else notes.exclude(kind=Note.Kind.EDITORIAL)
