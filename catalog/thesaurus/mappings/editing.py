"""Adds, removes and rejects mappings, each as an entry of the history."""

import re
from collections.abc import Sequence

from django.db import transaction

from catalog import words
from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.formats.thesaurus.skos.graphs import make_iri
from catalog.thesaurus.changes.plan import check_not_retired
from catalog.thesaurus.history import record_change
from catalog.thesaurus.mappings.queries import find_terms_by_uri, list_equivalents, list_matches
from catalog.thesaurus.models import Term, TermMapping
from catalog.thesaurus.models.mappings import MAX_URI_LENGTH
from catalog.thesaurus.queries.lookup import look_up_in_each

REJECT = "reject"
_URI = re.compile(r"(https?://[^/\s]+\S*|(urn|info|tag|ark|doi):\S+|[a-z][a-z0-9+.-]*://\S+)", re.I)

Decision = tuple[Term, Term, str]  # Two terms, and a kind of mapping or `REJECT`.


def find_target_uri(term: Term, typed: str, vocabulary_id: int | None = None) -> str:
    """Return the URI that was typed, or that of the term of another vocabulary that was named."""
    typed = words.tidy(typed)
    if _URI.fullmatch(typed):
        return make_iri(typed)[1:-1]
    found: list[Term] = []
    for result in look_up_in_each(typed):
        other_id = result.terms[0].vocabulary_id
        if other_id != term.vocabulary_id and vocabulary_id in (None, other_id):
            found += [other for other in result.terms if not other.retired]
    if not found:
        raise Refusal(
            f"“{typed}” is neither a term of another vocabulary nor a URI, "
            "such as https://example.org/concept/1."
        )
    if len(found) > 1:
        meanings = "; ".join(f"{other} in {other.vocabulary} ({other.uri})" for other in found)
        raise Refusal(f"“{typed}” may mean: {meanings}. Choose the vocabulary, or give the URI.")
    return found[0].uri


@transaction.atomic
def add_mapping(term: Term, kind: str, uri: str, actor: User | None) -> None:
    with record_change(actor, f"Mapped “{term}” to {uri}", [term.pk]):
        _store_mapping(term, kind, uri)


@transaction.atomic
def remove_mapping(mapping: TermMapping, actor: User | None) -> None:
    """Remove the mapping, also where the other term states it in return."""
    description = f"Removed the mapping of “{mapping.term}” to {mapping.uri}"
    rows = list_equivalents(mapping)
    with record_change(actor, description, [row.term_id for row in rows]):
        for row in rows:
            row.delete()


@transaction.atomic
def decide_proposals(decisions: Sequence[Decision], actor: User | None) -> None:
    """Store the accepted and the rejected proposals, all or none."""
    description = f"Reviewed {words.format_count(len(decisions), 'proposed mapping')}"
    with record_change(actor, description, [term.pk for term, _, _ in decisions]):
        for term, other, decision in decisions:
            if decision == REJECT:
                term.mappings.get_or_create(
                    kind=TermMapping.Kind.EXACT, uri=other.uri, defaults={"rejected": True}
                )
            else:
                _store_mapping(term, decision, other.uri)


def _store_mapping(term: Term, kind: str, uri: str) -> None:
    check_not_retired(term)
    if kind not in TermMapping.Kind.values:
        raise Refusal("Choose the kind of match.")
    if len(uri) > MAX_URI_LENGTH:
        raise Refusal(f"A URI has at most {MAX_URI_LENGTH} characters.")
    targets = find_terms_by_uri([uri]).get(uri, [])
    if any(target.vocabulary_id == term.vocabulary_id for target in targets):
        raise Refusal("That is a term of this same vocabulary. Relate or merge the two instead.")
    for match in list_matches(term):
        if match.uri == uri or match.term in targets:
            raise Refusal(
                f"“{term}” is mapped to that already ({match.caption.lower()}). "
                "Remove that mapping first."
            )
    term.mappings.filter(uri=uri, rejected=True).delete()
    term.mappings.create(kind=kind, uri=uri)
