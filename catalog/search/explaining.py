"""How a query was read, and why each hit matched."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from pyroaring import BitMap

from catalog.documents.models import Assignment
from catalog.search.coordination import NO_LINK
from catalog.search.finding import Search
from catalog.search.reading import TermClause, WordsClause
from catalog.search.syntax import And, Clause, Not, Query, clauses
from catalog.thesaurus.models import PostOn

_CAPTIONS = {
    "term": "the term, and all below it",
    "only": "the term as assigned",
    "major": "the term and all below it, where major",
    "text": "in the title or abstract",
    "name": "in a compound’s name or synonym",
    "formula": "as a whole or as a residue",
}


@dataclass
class Step:
    """A clause, or an operator with the steps that it joins."""

    label: str
    count: int
    note: str = ""
    clause: Clause | None = None
    steps: list["Step"] = field(default_factory=list)


def steps_of(search: Search, within: BitMap, any_link: bool, part: Query | None = None) -> Step:
    part = part or search.query
    count = len(search.hits(within, any_link, part))
    if isinstance(part, Clause):
        return Step(_named(part), count, _note(part), part)
    operands = (part.operand,) if isinstance(part, Not) else part.operands
    label = "NOT" if isinstance(part, Not) else "All of" if isinstance(part, And) else "Any of"
    return Step(label, count, steps=[steps_of(search, within, any_link, each) for each in operands])


def reasons(search: Search, document_ids: Collection[int], any_link: bool) -> dict[int, list[str]]:
    """Such as "Ketones ← Acetone, link A": only what made a matching link match."""
    causes = _assignments_under(search, document_ids)
    said: dict[int, dict[str, None]] = {pk: {} for pk in document_ids}
    for clause, link, pk in _contributions(search, BitMap(document_ids), any_link):
        if not isinstance(clause, TermClause):
            said[pk][_named(clause)] = None
            continue
        for each in causes[pk, clause.term.pk if clause.term else 0]:
            if (any_link or each.link in (NO_LINK, link)) and _satisfies(each, clause):
                said[pk][_caused(clause, each)] = None
    return {pk: list(own) for pk, own in said.items()}


def _contributions(
    search: Search, page: BitMap, any_link: bool
) -> Iterator[tuple[Clause, str, int]]:
    def walk(part: Query, units: dict[str, BitMap]) -> Iterator[tuple[Clause, str, int]]:
        holding = search.matching_units(page, any_link, part)
        units = {link: documents & holding[link] for link, documents in units.items()}
        if isinstance(part, Clause):
            yield from ((part, link, pk) for link in sorted(units) for pk in units[link])
        elif not isinstance(part, Not):
            for operand in part.operands:
                yield from walk(operand, units)

    return walk(search.query, search.matching_units(page, any_link))


def _assignments_under(
    search: Search, document_ids: Collection[int]
) -> defaultdict[tuple[int, int], list[Assignment]]:
    sought = {c.term.pk for c, _ in clauses(search.query) if isinstance(c, TermClause) and c.term}
    assigned = list(Assignment.objects.filter(document__among=document_ids).select_related("term"))
    above = defaultdict(list)
    closure = PostOn.objects.filter(term__among={each.term_id for each in assigned})
    # Narrowed here: given a broad term, the database would start from all that lies below it.
    for term_id, broader in closure.values_list("term", "posts_on"):
        if broader in sought:
            above[term_id].append(broader)
    causes = defaultdict(list)
    for each in assigned:
        for broader in above[each.term_id]:
            causes[each.document_id, broader].append(each)
    return causes


def _satisfies(assignment: Assignment, clause: TermClause) -> bool:
    return (
        clause.role in (None, assignment.role)
        and (clause.field != "major" or assignment.major)
        and (clause.field != "only" or assignment.term == clause.term)
    )


def _caused(clause: TermClause, assignment: Assignment) -> str:
    cause = "" if assignment.term == clause.term else f" ← {assignment.term}"
    role = f", role {clause.role}" if clause.role else ""
    return f"{clause.term}{cause}{role}{f', link {assignment.link}' if assignment.link else ''}"


def _named(clause: Clause) -> str:
    if isinstance(clause, TermClause):
        return str(clause.term)
    return f"“{clause.value}”" if clause.field == "text" else f"{clause.field} {clause.value}"


def _note(clause: Clause) -> str:
    notes = [_CAPTIONS.get(clause.field, "")]
    if isinstance(clause, TermClause):
        notes += [
            f"in role {clause.role}" if clause.role else "",
            clause.typed and f"for “{clause.typed}”",
        ]
    elif isinstance(clause, WordsClause):
        notes = [f"as text, since the thesaurus does not know “{clause.typed}”"]
    return ", ".join(filter(None, notes))
