"""Offers a query that also follows its terms' exact matches into other vocabularies."""

from dataclasses import replace

from catalog.search.query.resolution import TermClause
from catalog.search.query.syntax import WORDS, Clause, Not, Query, format_query, iter_clauses, parse
from catalog.thesaurus.mappings.queries import find_exact_matches, get_mappings

_MOST_TERMS = 20


def write_query_with_matches(text: str, resolved: Query) -> str:
    """Return the query with `mapped:` for each term that has exact matches, or "" if none has."""
    clauses = [clause for clause, _ in iter_clauses(resolved) if isinstance(clause, TermClause)]
    if not clauses or len(clauses) > _MOST_TERMS or not get_mappings().exists():
        return ""
    searched = {clause.term for clause in clauses}
    spans = set()
    for clause in clauses:
        if clause.term and not searched.issuperset(find_exact_matches(clause.term)):
            spans.add(clause.span)
    if not spans:
        return ""
    query = parse(text)
    rewritten = format_query(_rewrite(query, spans))
    return "" if rewritten == format_query(query) else rewritten


def _rewrite(query: Query, spans: set[tuple[int, int]]) -> Query:
    if isinstance(query, Not):
        return Not(_rewrite(query.operand, spans))
    if not isinstance(query, Clause):
        return type(query)(tuple(_rewrite(operand, spans) for operand in query.operands))
    if query.span in spans and query.field in ("term", WORDS):
        return replace(query, field="mapped")
    return query
