"""The query language: text to a small tree, and back."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from dataclasses import field as attribute
from difflib import get_close_matches
from functools import cache
from itertools import pairwise
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken

from catalog import words
from catalog.errors import Refusal
from catalog.limits import DEEPEST_QUERY, LONGEST_QUERY

TERM_FIELDS = ("term", "only", "major", "code")
RECORD_FIELDS = ("text", "author", "journal", "project", "type", "accession", "year")
FIELDS = (*TERM_FIELDS, *RECORD_FIELDS, "name", "formula", "element")
WORDS = ""  # The field of words that name none.

_QUOTED = r'(?:"(?:[^"\\]|\\.)*"|[“„][^“”]*[”“])'
_BARE = r'[^\s()"“„]+'
_OPERATOR = r'(?:AND|OR|NOT)(?![^\s()"“„])'
# "lapse: a glimpse" is prose, but "autor:Smith" is a slip that deserves a message.
_FIELD = rf"(?:(?i:{'|'.join(FIELDS)}):|[A-Za-z]+:(?=[^\s/]))"
_ROLE = rf"/(?:{_QUOTED}|{_BARE})"
_WORD = rf"(?!{_OPERATOR}|{_FIELD}){_BARE}"
# Brackets with only words inside belong to the label: Styrene (2), poly(vinyl chloride).
_QUALIFIER = rf"\(\s*{_WORD}(?:\s+{_WORD})*\s*\)"
# A formula needs no quotes for brackets of its own: formula:CH3(CH2)4OH.
_GROUP = r'\((?:[^\s()"“„:]|\([^\s()"“„:]+\))+\)'
_FORMULA = rf'(?:[^\s()"“„]|{_GROUP})+'
_CLAUSE = re.compile(
    rf"(?P<field>{_FIELD})?\s*(?:(?P<quoted>{_QUOTED})(?P<role>{_ROLE})?"
    rf"|(?P<bare>(?!{_OPERATOR})(?:{_BARE}|{_FORMULA}))(?:(?<=/)(?P<bare_role>{_QUOTED}))?)?",
    re.DOTALL,
)
_SMALL_OPERATOR_FIRST = re.compile(r"^(and not|and|or)(?= |$)|^not$", re.IGNORECASE)
_SMALL_OPERATOR_LAST = re.compile(r"(?<!\S)(and not|and|or|not)$", re.IGNORECASE)


def _terminal(pattern: str) -> str:
    return "/" + pattern.replace("/", r"\/") + "/"


_FIELDED = (
    rf"(?i:formula):(?!{_OPERATOR}){_FORMULA}"
    rf"|{_FIELD}(?:\s*(?:{_QUOTED}(?:{_ROLE})?|(?!{_OPERATOR}){_BARE}(?:(?<=/){_QUOTED})?))?"
    rf"|{_QUOTED}(?:{_ROLE})?"
)
_GRAMMAR = rf"""
    ?start: either
    ?either: both (_OR both)*
    ?both: single (_AND? single)*
    ?single: _NOT single -> negation | "(" either ")" | CLAUSE -> clause | WORDS -> words
    _OR.3: /OR(?![^\s()"“„])/
    _AND.3: /AND(?![^\s()"“„])/
    _NOT.3: /NOT(?![^\s()"“„])/
    CLAUSE.2: {_terminal(_FIELDED)}
    WORDS: {_terminal(rf"{_WORD}(?:{_QUALIFIER}|[ ]+{_QUALIFIER}|[ ]+{_WORD}|(?<=[)]){_WORD})*")}
    %ignore " "
"""


@dataclass(frozen=True)
class Clause:
    field: str
    value: str
    role: str | None = None
    span: tuple[int, int] = attribute(default=(0, 0), compare=False)
    is_quoted: bool = attribute(default=False, compare=False)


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
    """A query that cannot be run, with the place that is at fault."""

    def __init__(self, reason: str, span: tuple[int, int], mends: tuple[str, ...] = ()) -> None:
        hint = f" Did you mean {' or '.join(mends)}?" if mends else ""
        super().__init__(f"At character {span[0] + 1}: {reason}{hint}")
        self.reason = reason
        self.span = span
        self.mends = mends  # What might stand in that place instead.


def parse(text: str) -> Query:
    if len(text) > LONGEST_QUERY:
        raise BadQuery(
            f"A query may have {LONGEST_QUERY:,} characters.", (LONGEST_QUERY, len(text))
        )
    # One space for each, so that positions stay true.
    text = re.sub(r"[\s\x00-\x1f\x7f\ufeff\ud800-\udfff]", " ", text)
    if not text.strip():
        raise BadQuery("The query is empty.", (0, 0))
    try:
        query: Any = _parser().parse(text)
    except UnexpectedCharacters as error:
        start = error.pos_in_stream or 0
        raise BadQuery("This quotation mark is never closed.", (start, len(text))) from None
    except UnexpectedToken as error:
        raise _misplaced(error.token, text) from None
    if _nesting(query) > DEEPEST_QUERY:
        raise BadQuery(f"Brackets may be nested {DEEPEST_QUERY} deep.", (0, len(text)))
    return query


def write(query: Query) -> str:
    """The text that parses to this query."""
    match query:
        case Clause():
            role = "" if query.role is None else f"/{_quote(query.role, always=False)}"
            if query.field == WORDS:
                return _quote(query.value) + role
            always = query.field != "code" and query.field in TERM_FIELDS
            return f"{query.field}:{_quote(query.value, always)}{role}"
        case Not():
            return f"NOT {_bracketed(query.operand, And, Or)}"
        case And():
            return " AND ".join(_bracketed(each, And, Or) for each in query.operands)
    return " OR ".join(_bracketed(each, Or) for each in query.operands)


def clauses(query: Query, wanted: bool = True) -> Iterator[tuple[Clause, bool]]:
    """Each clause, and whether it is wanted or stands under NOT."""
    if isinstance(query, Clause):
        yield query, wanted
    elif isinstance(query, Not):
        yield from clauses(query.operand, not wanted)
    else:
        for operand in query.operands:
            yield from clauses(operand, wanted)


class _Builder(Transformer):
    def either(self, operands: list[Query]) -> Query:
        return Or(tuple(operands))

    def both(self, operands: list[Query]) -> Query:
        for before, after in pairwise(operands):
            _refuse_small_operator(before, _SMALL_OPERATOR_LAST)
            _refuse_small_operator(after, _SMALL_OPERATOR_FIRST)
        return And(tuple(operands))

    def negation(self, operands: list[Query]) -> Query:
        return operands[0].operand if isinstance(operands[0], Not) else Not(operands[0])

    def words(self, tokens: list[Token]) -> Query:
        return Clause(WORDS, words.tidy(tokens[0]), span=_span(tokens[0]))

    def clause(self, tokens: list[Token]) -> Query:
        return _read_clause(tokens[0])


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=_Builder())


def _refuse_small_operator(query: Query, operator: re.Pattern[str]) -> None:
    """Searched as text, the "or" of `term:A or term:B` would quietly find next to nothing."""
    if not isinstance(query, Clause) or query.field != WORDS or query.is_quoted:
        return
    if found := operator.search(query.value):
        mended = operator.sub(found[0].upper(), query.value)
        reason = f"Write “{found[0]}” in capitals to join clauses, or in quotes to search for it."
        raise BadQuery(reason, query.span, (mended,))


def _read_clause(token: Token) -> Clause:
    span = _span(token)
    parts = _CLAUSE.fullmatch(token)
    assert parts is not None
    name = (parts["field"] or WORDS).rstrip(":").lower()
    if name not in (WORDS, *FIELDS):
        mends = tuple(f"{near}:" for near in get_close_matches(name, FIELDS, n=2))
        reason = f"There is no field “{name}”. The fields are {', '.join(FIELDS)}."
        raise BadQuery(reason, (span[0], span[0] + len(name) + 1), mends)

    value, role = parts["bare"] or "", parts["bare_role"]
    if parts["quoted"]:
        value, role = _unquote(parts["quoted"]), parts["role"] and parts["role"][1:]
    elif role:
        value = value[:-1]
    elif name in TERM_FIELDS and "/" in value.strip("/"):
        value, role = value.rsplit("/", 1)
    if not words.tidy(value):
        raise BadQuery("This has nothing to search for. Is a quotation mark missing?", span)
    if role is not None and name not in (WORDS, *TERM_FIELDS):
        raise BadQuery("Only a term can have a role.", span)
    return Clause(
        name, words.tidy(value), role and words.tidy(_unquote(role)), span, bool(parts["quoted"])
    )


def _misplaced(token: Token, text: str) -> BadQuery:
    if token.type != "$END":
        before = text[: token.start_pos]
        if token == ")" and len(_open_brackets(before)) == 0:
            return BadQuery("This bracket was never opened.", _span(token))
        return BadQuery(f"Something to search for must come before “{token}”.", _span(token))
    if last := re.search(r"\b(AND|OR|NOT)(?=\s*$)", text):
        return BadQuery(f"Something to search for must follow {last[0]}.", last.span())
    start = (_open_brackets(text) or [len(text) - 1])[-1]
    return BadQuery("This bracket is never closed.", (start, start + 1))


def _open_brackets(text: str) -> list[int]:
    opened = []
    for found in re.finditer(rf"{_QUOTED}|[()]", text):
        if found[0] == "(":
            opened.append(found.start())
        elif found[0] == ")" and opened:
            opened.pop()
    return opened


def _nesting(query: Query) -> int:
    depth, level = 0, [query]
    while level := [
        operand
        for each in level
        if not isinstance(each, Clause)
        for operand in ((each.operand,) if isinstance(each, Not) else each.operands)
    ]:
        depth += 1
    return depth


def _span(token: Token) -> tuple[int, int]:
    return token.start_pos or 0, token.end_pos or 0


def _unquote(text: str) -> str:
    if text.startswith('"'):
        return re.sub(r'\\(["\\])', r"\1", text[1:-1])
    return text[1:-1] if text.startswith(("“", "„")) else text


def _quote(text: str, always: bool = True) -> str:
    if not always and re.fullmatch(rf"(?!{_OPERATOR})[\w.*-]+", text):
        return text
    return '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'


def _bracketed(query: Query, *loose: type) -> str:
    return f"({write(query)})" if isinstance(query, loose) else write(query)
