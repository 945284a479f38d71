"""What the clauses of a query mean in this library's vocabularies."""

from dataclasses import dataclass, replace

from catalog import words
from catalog.search.syntax import (
    TERM_FIELDS,
    WORDS,
    And,
    BadQuery,
    Clause,
    Not,
    Or,
    Query,
    clauses,
    parse,
    write,
)
from catalog.thesaurus.likeness import near_matches, near_matches_of_each
from catalog.thesaurus.lookup import Outcome, Reading, look_up_in_each, with_code
from catalog.thesaurus.models import Role, Term, Vocabulary


@dataclass(frozen=True)
class TermClause(Clause):
    """A clause whose words have been exchanged for one term."""

    term: Term | None = None
    typed: str = ""  # The entry term that led here, if any.


@dataclass(frozen=True)
class WordsClause(Clause):
    """Text that stands in for words which the thesaurus does not know."""

    typed: str = ""


def read_query(text: str, vocabulary: Vocabulary | None = None) -> Query:
    return read(parse(text), vocabulary)


def near_terms(query: Query, vocabulary: Vocabulary | None) -> list[Term]:
    """Terms like the words that had to be searched as text."""
    typed = dict.fromkeys(each.typed for each, _ in clauses(query) if isinstance(each, WordsClause))
    near = near_matches_of_each(list(typed)[:5], vocabulary, limit=3)
    return list(dict.fromkeys(term for terms in near.values() for term in terms))


def read(query: Query, vocabulary: Vocabulary | None = None) -> Query:
    """The query with its synonyms exchanged. Raises `BadQuery` for words that mean nothing."""
    if isinstance(query, Not):
        return Not(read(query.operand, vocabulary))
    if not isinstance(query, Clause):
        return type(query)(tuple(read(operand, vocabulary) for operand in query.operands))
    if query.field == "code":
        return _read_code(query, vocabulary)
    if query.field == WORDS:
        return _read_words(query, vocabulary)
    return _read_term(query, vocabulary) if query.field in TERM_FIELDS else query


def _read_words(clause: Clause, vocabulary: Vocabulary | None) -> Query:
    as_term = replace(clause, field="term")
    if clause.role is not None:
        return _read_term(as_term, vocabulary)
    if readings := look_up_in_each(clause.value, vocabulary):
        return _any_of(as_term, readings)
    # In quotes they are a phrase. Without, each must be there, wherever.
    pieces = [clause.value] if clause.is_quoted else list(filter(words.words, clause.value.split()))
    parts = [
        WordsClause("text", piece, span=clause.span, typed=clause.value)
        for piece in pieces or [clause.value]
    ]
    return parts[0] if len(parts) == 1 else And(tuple(parts))


def _read_term(clause: Clause, vocabulary: Vocabulary | None) -> Query:
    readings = look_up_in_each(clause.value, vocabulary)
    if not readings:
        near = near_matches(clause.value, vocabulary, limit=3)
        mends = tuple(write(replace(clause, value=term.label)) for term in near)
        raise BadQuery(f"“{clause.value}” is not in the thesaurus.", clause.span, mends)
    return _any_of(clause, readings)


def _read_code(clause: Clause, vocabulary: Vocabulary | None) -> Query:
    terms = Term.objects.filter(with_code(clause.value))
    coded = terms.filter(vocabulary=vocabulary) if vocabulary else terms
    found = tuple(dict.fromkeys(term.replaced_by or term for term in coded))
    if not found:
        raise BadQuery(f"No term has the code “{clause.value}”.", clause.span)
    return _any_of(replace(clause, field="term"), [Reading(clause.value, Outcome.AMBIGUOUS, found)])


def _any_of(clause: Clause, readings: list[Reading]) -> Query:
    """Each vocabulary's reading will do, and so will each meaning of an ambiguous synonym."""
    role = _read_role(clause, {reading.terms[0].vocabulary_id for reading in readings})
    meanings: list[Query] = []
    for reading in readings:
        typed = "" if reading.outcome is Outcome.TERM else clause.value
        parts = [
            TermClause(clause.field, term.label, role, clause.span, term=term, typed=typed)
            for term in reading.terms
        ]
        meanings += [And(tuple(parts))] if reading.outcome is Outcome.COMPOUND else parts
    return meanings[0] if len(meanings) == 1 else Or(tuple(meanings))


def _read_role(clause: Clause, vocabulary_ids: set[int]) -> str | None:
    if clause.role is None:
        return None
    codes = list(Role.objects.filter(vocabulary__in=vocabulary_ids).values_list("code", flat=True))
    for code in codes:
        if words.match_key(code) == words.match_key(clause.role):
            return code
    known = f"Its roles are {', '.join(dict.fromkeys(codes))}." if codes else "It has no roles."
    raise BadQuery(f"The vocabulary has no role “{clause.role}”. {known}", clause.span)
