"""Resolving the clauses of a query to the terms of this library's vocabularies."""

from dataclasses import dataclass, replace

from catalog import words
from catalog.search.fields import TERM_FIELDS
from catalog.search.query.syntax import (
    WORDS,
    And,
    BadQuery,
    Clause,
    Not,
    Or,
    Query,
    combine,
    format_query,
    iter_clauses,
    parse,
)
from catalog.thesaurus.mappings.queries import find_exact_matches
from catalog.thesaurus.models import Role, Term, Vocabulary
from catalog.thesaurus.queries import similar_terms
from catalog.thesaurus.queries.lookup import LookupResult, Outcome, look_up_in_each, match_code


@dataclass(frozen=True)
class TermClause(Clause):
    """A clause whose words have been exchanged for one term."""

    term: Term | None = None
    typed: str = ""  # The entry term that led here, if any.
    matched: Term | None = None  # The term of which this is an exact match, if one was followed.


@dataclass(frozen=True)
class WordsClause(Clause):
    """Text that stands in for words which the thesaurus does not know."""

    typed: str = ""


def parse_and_resolve(text: str, vocabulary: Vocabulary | None = None) -> Query:
    return resolve(parse(text), vocabulary)


def find_similar_terms(query: Query, vocabulary: Vocabulary | None) -> list[Term]:
    """Return terms that resemble the words which had to be searched as text."""
    unknown = []
    for clause, _ in iter_clauses(query):
        if isinstance(clause, WordsClause) and clause.typed not in unknown:
            unknown.append(clause.typed)
    similar: list[Term] = []
    by_words = similar_terms.find_similar_terms_for_each(unknown[:5], vocabulary, limit=3)
    for terms in by_words.values():
        similar += terms
    return list(dict.fromkeys(similar))


def resolve(query: Query, vocabulary: Vocabulary | None = None) -> Query:
    """Return the query with terms for its words. Raise `BadQuery` for an unknown term."""
    if isinstance(query, Not):
        return Not(resolve(query.operand, vocabulary))
    if not isinstance(query, Clause):
        return type(query)(tuple(resolve(operand, vocabulary) for operand in query.operands))
    if query.field == "code":
        return _resolve_code(query, vocabulary)
    if query.field == WORDS:
        return _resolve_words(query, vocabulary)
    if query.field == "mapped":
        return _add_exact_matches(_resolve_term(replace(query, field="term"), vocabulary))
    if query.field in TERM_FIELDS:
        return _resolve_term(query, vocabulary)
    return query


def _resolve_words(clause: Clause, vocabulary: Vocabulary | None) -> Query:
    """Resolve words that have no field: as a term if the thesaurus knows them, else as text."""
    as_term = replace(clause, field="term")
    if clause.role is not None:
        return _resolve_term(as_term, vocabulary)
    if lookups := look_up_in_each(clause.value, vocabulary):
        return _join_meanings(as_term, lookups)
    # In quotes the words are one phrase. Without quotes each must occur, anywhere.
    phrases = []
    if not clause.is_quoted:
        phrases = [word for word in clause.value.split() if words.split_words(word)]
    if not phrases:
        phrases = [clause.value]
    parts = [
        WordsClause("text", phrase, span=clause.span, typed=clause.value) for phrase in phrases
    ]
    return combine(And, parts)


def _resolve_term(clause: Clause, vocabulary: Vocabulary | None) -> Query:
    lookups = look_up_in_each(clause.value, vocabulary)
    if not lookups:
        similar = similar_terms.find_similar_terms(clause.value, vocabulary, limit=3)
        suggestions = tuple(format_query(replace(clause, value=term.label)) for term in similar)
        raise BadQuery(f"“{clause.value}” is not in the thesaurus.", clause.span, suggestions)
    return _join_meanings(clause, lookups)


def _add_exact_matches(query: Query) -> Query:
    """Return a query of terms with each of them joined by OR to its exact matches."""
    if isinstance(query, And | Or):
        operands = [_add_exact_matches(operand) for operand in query.operands]
        return combine(type(query), operands)
    assert isinstance(query, TermClause) and query.term
    clauses = [query]
    for match in find_exact_matches(query.term):
        clauses.append(replace(query, value=match.label, term=match, typed="", matched=query.term))
    return combine(Or, clauses)


def _resolve_code(clause: Clause, vocabulary: Vocabulary | None) -> Query:
    terms = Term.objects.filter(match_code(clause.value))
    if vocabulary:
        terms = terms.filter(vocabulary=vocabulary)
    current_terms = tuple(dict.fromkeys(term.replaced_by or term for term in terms))
    if not current_terms:
        raise BadQuery(f"No term has the code “{clause.value}”.", clause.span)
    lookup = LookupResult(clause.value, Outcome.AMBIGUOUS, current_terms)
    return _join_meanings(replace(clause, field="term"), [lookup])


def _join_meanings(clause: Clause, lookups: list[LookupResult]) -> Query:
    """Join with OR the meaning in each vocabulary, and each meaning of an ambiguous synonym."""
    role = _resolve_role(clause, {lookup.terms[0].vocabulary_id for lookup in lookups})
    meanings: list[Query] = []
    for lookup in lookups:
        typed = "" if lookup.outcome is Outcome.TERM else clause.value
        parts = [
            TermClause(clause.field, term.label, role, clause.span, term=term, typed=typed)
            for term in lookup.terms
        ]
        if lookup.outcome is Outcome.COMPOUND:
            meanings.append(And(tuple(parts)))
        else:
            meanings += parts
    return combine(Or, meanings)


def _resolve_role(clause: Clause, vocabulary_ids: set[int]) -> str | None:
    if clause.role is None:
        return None
    codes = list(Role.objects.filter(vocabulary__in=vocabulary_ids).values_list("code", flat=True))
    for code in codes:
        if words.match_key(code) == words.match_key(clause.role):
            return code
    hint = "It has no roles."
    if codes:
        hint = f"Its roles are {', '.join(dict.fromkeys(codes))}."
    raise BadQuery(f"The vocabulary has no role “{clause.role}”. {hint}", clause.span)
