"""The syntax of the query language: parsing text into a tree, and formatting a tree as text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from dataclasses import field as dataclass_field
from difflib import get_close_matches
from functools import lru_cache
from itertools import pairwise
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken

from catalog import words
from catalog.errors import Refusal
from catalog.limits import DEEPEST_QUERY, LONGEST_QUERY
from catalog.search.fields import FIELD_NAMES, TERM_FIELDS

WORDS = ""  # The field of a clause that is typed without one.

# The fields of the first release. Even after a word, a space may follow their colon.
_FIRST_FIELDS = (
    *("term", "only", "major", "code", "text", "author", "journal", "project", "type"),
    *("accession", "year", "name", "formula", "element"),
)

_QUOTED = r'(?:"(?:[^"\\]|\\.)*"|[“„][^“”]*[”“])'
_BARE = r'[^\s()"“„]+'
_OPERATOR = r'(?:AND|OR|NOT)(?![^\s()"“„])'
_ROLE = rf"/(?:{_QUOTED}|{_BARE})"
_VALUE = rf"(?:{_QUOTED}(?:{_ROLE})?|(?!{_OPERATOR}){_BARE}(?:(?<=/){_QUOTED})?)"
# A formula needs no quotes for brackets of its own: formula:CH3(CH2)4OH.
_GROUP = r'\((?:[^\s()"“„:]|\([^\s()"“„:]+\))+\)'
_FORMULA = rf'(?:[^\s()"“„]|{_GROUP})+'
_CLAUSE = re.compile(
    rf"(?P<field>[\w-]+:)?\s*(?:(?P<quoted>{_QUOTED})(?P<role>{_ROLE})?"
    rf"|(?P<bare>(?!{_OPERATOR})(?:{_BARE}|{_FORMULA}))(?:(?<=/)(?P<bare_role>{_QUOTED}))?)?",
    re.DOTALL,
)
_LOWER_CASE_OPERATOR_FIRST = re.compile(r"^(and not|and|or)(?= |$)|^not$", re.IGNORECASE)
_LOWER_CASE_OPERATOR_LAST = re.compile(r"(?<!\S)(and not|and|or|not)$", re.IGNORECASE)


def _make_terminal(pattern: str) -> str:
    """Return a regular expression as a terminal of Lark's grammar."""
    return "/" + pattern.replace("/", r"\/") + "/"


def write_clause_pattern(field_names: Iterable[str]) -> str:
    """Return a pattern for one clause that has one of these fields, or a quoted term and role."""
    return (
        rf"(?i:formula|doi):(?!{_OPERATOR}){_FORMULA}"
        rf"|(?i:{'|'.join(field_names)}):(?:\s*{_VALUE})?"
        rf"|{_QUOTED}/(?![a-z]{{2}}\b){_BARE}"
    )


def blank_controls(text: str) -> str:
    """Return the text with a space for each control character, so that positions stay true."""
    return re.sub(r"[\s\x00-\x1f\x7f\ufeff\ud800-\udfff]", " ", text)


def _write_grammar(field_names: Sequence[str]) -> str:
    # "lapse: a glimpse" is prose, but "autor:Smith" is a mistake that deserves a message.
    field = rf"(?:(?i:{'|'.join(field_names)}):|[A-Za-z]+:(?=[^\s/]))"
    word = rf"(?!{_OPERATOR}|{field}){_BARE}"
    # "case series: ulcers" stays prose, so that a new field changes no search that was saved.
    later_word = rf"(?:{word}|(?!(?i:{'|'.join(_FIRST_FIELDS)}):)[\w-]+:(?=\s|$))"
    # Brackets with only words inside belong to the label: Styrene (2), poly(vinyl chloride).
    qualifier = rf"\(\s*{word}(?:\s+{word})*\s*\)"
    fielded = (
        rf"(?i:formula):(?!{_OPERATOR}){_FORMULA}"
        rf"|{field}(?:\s*{_VALUE})?"
        rf"|{_QUOTED}(?:{_ROLE})?"
    )
    plain_words = rf"{word}(?:{qualifier}|[ ]+{qualifier}|[ ]+{later_word}|(?<=[)]){word})*"
    return rf"""
        ?start: either
        ?either: both (_OR both)*
        ?both: single (_AND? single)*
        ?single: _NOT single -> negation | "(" either ")" | CLAUSE -> clause | WORDS -> words
        _OR.3: /OR(?![^\s()"“„])/
        _AND.3: /AND(?![^\s()"“„])/
        _NOT.3: /NOT(?![^\s()"“„])/
        CLAUSE.2: {_make_terminal(fielded)}
        WORDS: {_make_terminal(plain_words)}
        %ignore " "
    """


@dataclass(frozen=True)
class Clause:
    """One condition, such as `term:"Ketones"/1`. `span` is its place in the query's text."""

    field: str
    value: str
    role: str | None = None
    span: tuple[int, int] = dataclass_field(default=(0, 0), compare=False)
    is_quoted: bool = dataclass_field(default=False, compare=False)


@dataclass(frozen=True)
class Not:
    operand: "Query"


@dataclass(frozen=True)
class And:
    operands: tuple["Query", ...]


@dataclass(frozen=True)
class Or:
    operands: tuple["Query", ...]


Query = Clause | Not | And | Or


class BadQuery(Refusal):
    """A query that cannot be run, with the span at fault and texts that could replace it."""

    def __init__(self, reason: str, span: tuple[int, int], mends: tuple[str, ...] = ()) -> None:
        message = f"At character {span[0] + 1}: {reason}"
        if mends:
            message += f" Did you mean {' or '.join(mends)}?"
        super().__init__(message)
        self.reason = reason
        self.span = span
        self.mends = mends  # The suggested replacements.


def combine(operator: type[And] | type[Or], operands: Sequence[Query]) -> Query:
    """Join the operands with `And` or `Or`. A single operand is returned as it is."""
    if len(operands) == 1:
        return operands[0]
    return operator(tuple(operands))


def get_operands(query: Query) -> tuple[Query, ...]:
    if isinstance(query, Clause):
        return ()
    if isinstance(query, Not):
        return (query.operand,)
    return query.operands


def parse(text: str, own_slugs: Iterable[str] = ()) -> Query:
    """Return the tree of a query, or raise `BadQuery`. `own_slugs` are further fields."""
    if len(text) > LONGEST_QUERY:
        raise BadQuery(
            f"A query may have {LONGEST_QUERY:,} characters.", (LONGEST_QUERY, len(text))
        )
    text = blank_controls(text)
    if not text.strip():
        raise BadQuery("The query is empty.", (0, 0))
    try:
        query: Any = _get_parser((*FIELD_NAMES, *own_slugs)).parse(text)
    except UnexpectedCharacters as error:
        start = error.pos_in_stream or 0
        raise BadQuery("This quotation mark is never closed.", (start, len(text))) from None
    except UnexpectedToken as error:
        raise _explain_unexpected_token(error.token, text) from None
    if _measure_depth(query) > DEEPEST_QUERY:
        raise BadQuery(f"Brackets may be nested {DEEPEST_QUERY} deep.", (0, len(text)))
    return query


def format_query(query: Query) -> str:
    """Return the text that parses to this query."""
    if isinstance(query, Clause):
        return _format_clause(query)
    if isinstance(query, Not):
        return f"NOT {_format_operand(query.operand, And, Or)}"
    if isinstance(query, And):
        return " AND ".join(_format_operand(operand, And, Or) for operand in query.operands)
    return " OR ".join(_format_operand(operand, Or) for operand in query.operands)


def iter_clauses(query: Query, wanted: bool = True) -> Iterator[tuple[Clause, bool]]:
    """Yield each clause, with False if it is negated and True if it is wanted."""
    if isinstance(query, Clause):
        yield query, wanted
    elif isinstance(query, Not):
        yield from iter_clauses(query.operand, not wanted)
    else:
        for operand in query.operands:
            yield from iter_clauses(operand, wanted)


class _TreeBuilder(Transformer):
    """Builds the query's tree. Lark calls the method named after each rule of the grammar."""

    def __init__(self, field_names: Sequence[str]) -> None:
        super().__init__()
        self._field_names = field_names

    def either(self, operands: list[Query]) -> Query:
        return Or(tuple(operands))

    def both(self, operands: list[Query]) -> Query:
        for before, after in pairwise(operands):
            _refuse_lower_case_operator(before, _LOWER_CASE_OPERATOR_LAST)
            _refuse_lower_case_operator(after, _LOWER_CASE_OPERATOR_FIRST)
        return And(tuple(operands))

    def negation(self, operands: list[Query]) -> Query:
        operand = operands[0]
        if isinstance(operand, Not):
            return operand.operand
        return Not(operand)

    def words(self, tokens: list[Token]) -> Query:
        return Clause(WORDS, words.tidy(tokens[0]), span=_get_span(tokens[0]))

    def clause(self, tokens: list[Token]) -> Query:
        return _parse_clause(tokens[0], self._field_names)


@lru_cache(maxsize=8)
def _get_parser(field_names: tuple[str, ...]) -> Lark:
    builder = _TreeBuilder(field_names)
    return Lark(_write_grammar(field_names), parser="lalr", lexer="basic", transformer=builder)


def _refuse_lower_case_operator(query: Query, operator: re.Pattern[str]) -> None:
    """Refuse the "or" of `term:A or term:B`, which as text would quietly find next to nothing."""
    if not isinstance(query, Clause) or query.field != WORDS or query.is_quoted:
        return
    if match := operator.search(query.value):
        suggestion = operator.sub(match[0].upper(), query.value)
        reason = f"Write “{match[0]}” in capitals to join clauses, or in quotes to search for it."
        raise BadQuery(reason, query.span, (suggestion,))


def _parse_clause(token: Token, field_names: Sequence[str]) -> Clause:
    span = _get_span(token)
    parts = _CLAUSE.fullmatch(token)
    assert parts is not None
    name = (parts["field"] or WORDS).rstrip(":").lower()
    if name not in (WORDS, *field_names):
        suggestions = tuple(f"{close}:" for close in get_close_matches(name, field_names, n=2))
        reason = f"There is no field “{name}”. The fields are {', '.join(field_names)}."
        raise BadQuery(reason, (span[0], span[0] + len(name) + 1), suggestions)

    value, role = _split_value_and_role(name, parts)
    value = words.tidy(value)
    if not value:
        raise BadQuery("This has nothing to search for. Is a quotation mark missing?", span)
    if role is not None and name not in (WORDS, *TERM_FIELDS):
        raise BadQuery("Only a term can have a role.", span)
    if role:
        role = words.tidy(_unquote(role))
    return Clause(name, value, role, span, is_quoted=bool(parts["quoted"]))


def _split_value_and_role(field: str, parts: re.Match[str]) -> tuple[str, str | None]:
    if parts["quoted"]:
        role = parts["role"]
        if role:
            role = role.removeprefix("/")
        return _unquote(parts["quoted"]), role
    value = parts["bare"] or ""
    if parts["bare_role"]:
        return value.removesuffix("/"), parts["bare_role"]
    if field in TERM_FIELDS and "/" in value.strip("/"):
        value, _, role = value.rpartition("/")
        return value, role
    return value, None


def _explain_unexpected_token(token: Token, text: str) -> BadQuery:
    if token.type != "$END":
        before = text[: token.start_pos]
        if token == ")" and not _find_open_brackets(before):
            return BadQuery("This bracket was never opened.", _get_span(token))
        return BadQuery(f"Something to search for must come before “{token}”.", _get_span(token))
    if last := re.search(r"\b(AND|OR|NOT)(?=\s*$)", text):
        return BadQuery(f"Something to search for must follow {last[0]}.", last.span())
    open_brackets = _find_open_brackets(text)
    start = open_brackets[-1] if open_brackets else len(text) - 1
    return BadQuery("This bracket is never closed.", (start, start + 1))


def _find_open_brackets(text: str) -> list[int]:
    """Return the positions of the brackets that are opened and not closed."""
    positions = []
    for match in re.finditer(rf"{_QUOTED}|[()]", text):
        if match[0] == "(":
            positions.append(match.start())
        elif match[0] == ")" and positions:
            positions.pop()
    return positions


def _measure_depth(query: Query) -> int:
    """Count the levels of operators, without recursion: the query may be too deep for that."""
    depth = 0
    level = list(get_operands(query))
    while level:
        depth += 1
        next_level: list[Query] = []
        for part in level:
            next_level += get_operands(part)
        level = next_level
    return depth


def _get_span(token: Token) -> tuple[int, int]:
    return token.start_pos or 0, token.end_pos or 0


def _unquote(text: str) -> str:
    if text.startswith('"'):
        return re.sub(r'\\(["\\])', r"\1", text[1:-1])
    if text.startswith(("“", "„")):
        return text[1:-1]
    return text


def _quote(text: str, always: bool = True) -> str:
    if not always and re.fullmatch(rf"(?!{_OPERATOR})[\w.*-]+", text):
        return text
    return '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'


def _format_clause(clause: Clause) -> str:
    if clause.field == WORDS:
        text = _quote(clause.value)
    else:
        is_label = clause.field in TERM_FIELDS and clause.field != "code"
        text = f"{clause.field}:{_quote(clause.value, always=is_label)}"
    if clause.role is not None:
        text += f"/{_quote(clause.role, always=False)}"
    return text


def _format_operand(query: Query, *bracketed_types: type) -> str:
    if isinstance(query, bracketed_types):
        return f"({format_query(query)})"
    return format_query(query)
