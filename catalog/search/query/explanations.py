"""Explaining how a query was read, and why each hit matched."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from pyroaring import BitMap

from catalog.documents.models import Assignment
from catalog.search.fields import get_note
from catalog.search.query.coordination import NO_LINK, Postings
from catalog.search.query.evaluation import Search
from catalog.search.query.resolution import TermClause, WordsClause
from catalog.search.query.syntax import And, Clause, Not, Or, Query, get_operands, iter_clauses
from catalog.thesaurus.languages.labels import show
from catalog.thesaurus.models import PostOn

_OPERATOR_LABELS = {Not: "NOT", And: "All of", Or: "Any of"}


@dataclass
class QueryStep:
    """A clause, or an operator with the steps that it joins, and its number of hits."""

    label: str
    count: int
    note: str = ""
    clause: Clause | None = None
    steps: list["QueryStep"] = field(default_factory=list)


def explain_query(
    search: Search, within: BitMap, any_link: bool, part: Query | None = None
) -> QueryStep:
    """Return the query, or one part of it, as a tree of steps."""
    part = part or search.query
    count = len(search.hits(within, any_link, part))
    if isinstance(part, Clause):
        return QueryStep(_describe_clause(part), count, _write_note(part), part)
    steps = [explain_query(search, within, any_link, operand) for operand in get_operands(part)]
    return QueryStep(_OPERATOR_LABELS[type(part)], count, steps=steps)


def list_followed_matches(query: Query) -> list[str]:
    """Return a sentence for each exact match that the query follows."""
    sentences = []
    for clause, _ in iter_clauses(query):
        if isinstance(clause, TermClause) and clause.matched and clause.term:
            sentences.append(
                f"Followed an exact match from “{show(clause.matched)}” "
                f"to “{show(clause.term)}” in {clause.term.vocabulary}."
            )
    return list(dict.fromkeys(sentences))


def explain_hits(
    search: Search, document_ids: Collection[int], any_link: bool, part: Query | None = None
) -> dict[int, list[str]]:
    """Return why each document matched, such as "Ketones ← Acetone, link A".

    Only what made a matching link match is listed.
    """
    assignments = _find_assignments(search, document_ids)
    reasons: dict[int, list[str]] = {pk: [] for pk in document_ids}
    matches = _iter_matching_clauses(search, part or search.query, BitMap(document_ids), any_link)
    for clause, link, pk in matches:
        if not isinstance(clause, TermClause):
            reasons[pk].append(_describe_clause(clause))
        elif clause.term:
            for assignment in assignments[pk, clause.term.pk]:
                is_in_link = any_link or assignment.link in (NO_LINK, link)
                if is_in_link and _is_match(assignment, clause):
                    reasons[pk].append(_describe_assignment(assignment, clause))
    return {pk: list(dict.fromkeys(texts)) for pk, texts in reasons.items()}


def _iter_matching_clauses(
    search: Search, query: Query, documents: BitMap, any_link: bool
) -> Iterator[tuple[Clause, str, int]]:
    """Yield each clause that helped a unit to match, with the unit's link and document id."""

    def walk(part: Query, outer_units: Postings) -> Iterator[tuple[Clause, str, int]]:
        matching = search.matching_units(documents, any_link, part)
        units = {link: ids & matching[link] for link, ids in outer_units.items()}
        if isinstance(part, Clause):
            for link in sorted(units):
                for pk in units[link]:
                    yield part, link, pk
        elif not isinstance(part, Not):
            for operand in part.operands:
                yield from walk(operand, units)

    return walk(query, search.matching_units(documents, any_link, query))


def _find_assignments(
    search: Search, document_ids: Collection[int]
) -> defaultdict[tuple[int, int], list[Assignment]]:
    """Return the assignments that post on the query's terms, by document id and query term id."""
    query_term_ids = set()
    for clause, _ in iter_clauses(search.query):
        if isinstance(clause, TermClause) and clause.term:
            query_term_ids.add(clause.term.pk)

    grouped: defaultdict[tuple[int, int], list[Assignment]] = defaultdict(list)
    if not query_term_ids or not document_ids:
        return grouped
    assignments = Assignment.objects.filter(document__among=document_ids)
    term_ids = dict(assignments.order_by().values_list("pk", "term"))
    assigned_ids = set(term_ids.values())
    closure = PostOn.objects.filter(term__among=assigned_ids)
    posts_on = defaultdict(list)
    # Filtered here: given a broad term, the database would start from all that lies below it.
    for term_id, broader_id in closure.values_list("term", "posts_on"):
        if broader_id in query_term_ids:
            posts_on[term_id].append(broader_id)

    posting_ids = [pk for pk, term_id in term_ids.items() if term_id in posts_on]
    for assignment in Assignment.objects.filter(pk__among=posting_ids).select_related("term"):
        for broader_id in posts_on[assignment.term_id]:
            grouped[assignment.document_id, broader_id].append(assignment)
    return grouped


def _is_match(assignment: Assignment, clause: TermClause) -> bool:
    if clause.role not in (None, assignment.role):
        return False
    if clause.field == "major":
        return assignment.major
    if clause.field == "only":
        return assignment.term == clause.term
    return True


def _describe_assignment(assignment: Assignment, clause: TermClause) -> str:
    text = _describe_clause(clause)
    if clause.matched:
        text += f" (exact match of {show(clause.matched)})"
    if assignment.term != clause.term:
        text += f" ← {show(assignment.term)}"
    if clause.role:
        text += f", role {clause.role}"
    if assignment.link:
        text += f", link {assignment.link}"
    return text


def _describe_clause(clause: Clause) -> str:
    if isinstance(clause, TermClause) and clause.term:
        return str(show(clause.term))
    if clause.field in ("text", "any"):
        return f"“{clause.value}”"
    return f"{clause.field} {clause.value}"


def _write_note(clause: Clause) -> str:
    if isinstance(clause, WordsClause):
        return f"as text, since the thesaurus does not know “{clause.typed}”"
    notes = [get_note(clause.field)]
    if isinstance(clause, TermClause):
        if clause.role:
            notes.append(f"in role {clause.role}")
        if clause.matched and clause.term:
            notes.append(f"an exact match of “{show(clause.matched)}” in {clause.term.vocabulary}")
        if clause.typed:
            notes.append(f"for “{clause.typed}”")
    return ", ".join(filter(None, notes))
