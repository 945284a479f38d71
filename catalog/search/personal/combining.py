"""Writes out #1 AND #2 as a search that needs nobody's history."""

from django.http import QueryDict
from pyroaring import BitMap

from catalog.database import parse_ids
from catalog.documents.models import Document
from catalog.documents.own_fields.queries import get_own_fields
from catalog.errors import Refusal
from catalog.formats.documents.columns import get_own_slug
from catalog.search.filters import read_document_ids
from catalog.search.personal import history
from catalog.search.personal.owners import Owner
from catalog.search.plain.set_numbers import find_set_numbers
from catalog.search.plain.translation import Reading, is_exact_query, translate
from catalog.search.query import syntax
from catalog.search.query.syntax import And, BadQuery, Clause, Not, Or, Query
from catalog.search.selection import Selection
from catalog.thesaurus.models import Term
from catalog.thesaurus.vocabularies import get_vocabulary

_EVERY_DOCUMENT = Clause("accession", "*")
_YEAR_RANGES = {"year_from": "{}..", "year_to": "..{}"}


def expand_sets(
    parameters: QueryDict, owner: Owner, collection: BitMap, for_staff: bool
) -> tuple[QueryDict, list[str]]:
    """Return the parameters with each #N written out, and what could not be translated.

    Raises `Refusal` rather than change what a set means.
    """
    return _Expansion(parameters, owner, collection, for_staff).run()


class _Expansion:
    def __init__(
        self, parameters: QueryDict, owner: Owner, collection: BitMap, for_staff: bool
    ) -> None:
        self._parameters = parameters.copy()
        self._owner = owner
        self._collection = collection
        self._for_staff = for_staff
        self._own_slugs = get_own_fields(for_staff).keys()
        self._sets: dict[Clause, Selection] = {}  # By the clause that holds the set's place.

    def run(self) -> tuple[QueryDict, list[str]]:
        parameters = self._parameters
        typed = parameters.get("q", "").strip()
        text = typed
        for number in reversed(find_set_numbers(typed)):
            placeholder = Clause("accession", number[0])
            self._sets[placeholder] = self._load_set(number[0], number.span())
            text = text[: number.start()] + syntax.format_query(placeholder) + text[number.end() :]
        self._take_switch("any_link", "matches across links")
        self._take_switch("vocabulary", "is limited to another vocabulary")
        slug = parameters.get("vocabulary")
        vocabulary = get_vocabulary(slug) if slug else None
        try:
            translation = translate(
                text, self._collection, vocabulary, Reading.OPERATORS, self._own_slugs
            )
            tree = syntax.parse(translation.query, self._own_slugs)
        except BadQuery as error:
            raise Refusal(error.reason) from None  # Its place is not one in what was typed.
        query = syntax.format_query(self._substitute(tree, is_required=True))
        parameters["q"] = query
        parameters.pop("read", None)
        if not is_exact_query(query, self._own_slugs):
            parameters["read"] = Reading.EXACT
        try:
            Selection(parameters, for_staff=self._for_staff)
        except BadQuery as error:
            raise Refusal(f"These searches cannot be combined. {error.reason}") from None
        return parameters, translation.remarks

    def _load_set(self, name: str, span: tuple[int, int]) -> Selection:
        past = history.get_searches(self._owner).filter(number=int(name[1:])).first()
        if past is None:
            reason = f"Your history has no search {name}. To search for it as text, use quotes."
            raise BadQuery(reason, span)
        try:
            return Selection(QueryDict(past.address), for_staff=self._for_staff)
        except Refusal as refusal:
            raise BadQuery(f"Search {name} no longer works. {refusal}", span) from None

    def _take_switch(self, name: str, difference: str) -> None:
        """Give the whole search the sets' value of a switch, if no set's hits change by it."""
        values = [selection.parameters.get(name, "") for selection in self._sets.values()]
        value = self._parameters[name] = max(values)
        for placeholder, selection in self._sets.items():
            switched = selection.parameters.copy()
            switched[name] = value
            if selection.parameters.get(name, "") != value and not self._agrees(
                selection, switched
            ):
                raise Refusal(
                    f"Search {placeholder.value} cannot be combined with one that {difference}. "
                    "Run them again in the same way."
                )
        if not value:
            del self._parameters[name]

    def _agrees(self, selection: Selection, parameters: QueryDict) -> bool:
        try:
            other = Selection(parameters, for_staff=self._for_staff)
            return other.hits(self._collection) == selection.hits(self._collection)
        except Refusal:
            return False

    def _substitute(self, query: Query, is_required: bool) -> Query:
        """Replace the placeholders. A part is required if every hit must satisfy it."""
        if isinstance(query, Clause):
            return self._write_set(query, is_required) if query in self._sets else query
        if isinstance(query, Not):
            return Not(self._substitute(query.operand, is_required=False))
        is_required = is_required and isinstance(query, And)
        return type(query)(tuple(self._substitute(part, is_required) for part in query.operands))

    def _write_set(self, placeholder: Clause, is_required: bool) -> Query:
        """Return a set as a query. The filters of a required one stay filters."""
        selection = self._sets[placeholder]
        parts: list[Query] = [selection.search.query] if selection.search else []
        for name, value, _ in selection.narrowings:
            if name in _YEAR_RANGES:
                if name not in selection.filter.form.errors:
                    parts.append(Clause("year", _YEAR_RANGES[name].format(value)))
            elif name == "documents":
                parts.append(self._list_accessions(value))
            elif is_required:
                if value not in self._parameters.getlist(name):
                    self._parameters.appendlist(name, value)
            else:
                parts.append(_convert_filter(name, value))
        query = syntax.combine(And, parts or [_EVERY_DOCUMENT])
        if selection.narrowings and not is_required:
            written = QueryDict(mutable=True)
            written["q"] = syntax.format_query(query)
            for switch in ("any_link", "vocabulary"):
                written[switch] = self._parameters.get(switch, "")
            if not self._agrees(selection, written):
                raise Refusal(
                    f"Search {placeholder.value} is narrowed in a way that a query cannot say "
                    "exactly. Combine it without its narrowing, and narrow the result."
                )
        return query

    def _list_accessions(self, written_ids: str) -> Query:
        documents = Document.objects.filter(
            pk__among=read_document_ids(written_ids) & self._collection
        )
        clauses = [
            Clause("accession", document.accession) for document in documents.only("accession")
        ]
        return syntax.combine(Or, clauses or [Not(_EVERY_DOCUMENT)])


def _convert_filter(name: str, value: str) -> Clause:
    """Return the clause that is nearest in meaning to a filter."""
    if name == "term" and (term := Term.objects.filter(pk__in=parse_ids([value])).first()):
        return Clause("term", term.label)
    return Clause(get_own_slug(name) or name, value)
