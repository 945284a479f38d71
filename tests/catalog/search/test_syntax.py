import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.search.query.syntax import And, BadQuery, Clause, Not, Or, format_query, parse

A, B, C = (Clause("term", name) for name in "ABC")


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("term:A OR term:B AND NOT term:C", Or((A, And((B, Not(C)))))),
        ("(term:A OR term:B) NOT term:C", And((Or((A, B)), Not(C)))),
        ("term:A term:B", And((A, B))),
        ("NOT(term:A)", Not(A)),
        ('term:"Styrene (2)"/1', Clause("term", "Styrene (2)", "1")),
        ("Term: “Seat belts”", Clause("term", "Seat belts")),
        ('term:Asthma/"drug therapy"', Clause("term", "Asthma", "drug therapy")),
        ("only:Acetone/1", Clause("only", "Acetone", "1")),
        (r'term:"6\" pipe"', Clause("term", '6" pipe')),
        ("seat belts and ORANGES", Clause("", "seat belts and ORANGES")),
        ("Styrene (2) OR term:A", Or((Clause("", "Styrene (2)"), A))),
        ("poly(vinyl chloride)", Clause("", "poly(vinyl chloride)")),
        ("seals (term:A OR term:B)", And((Clause("", "seals"), Or((A, B))))),
    ],
)
def test_a_query_is_read_and_written_back(text, tree):
    assert parse(text) == tree
    assert parse(format_query(tree)) == tree


@pytest.mark.parametrize(
    ("text", "pointed", "reason"),
    [
        ("term:A AND", "AND", "must follow"),
        ("OR term:A", "OR", "must come before"),
        ("(term:A OR term:B", "(", "never closed"),
        ("term:A)", ")", "never opened"),
        ('term:A AND "Seals', '"Seals', "never closed"),
        ("trem:A", "trem:", "no field"),
        ('term:""', 'term:""', "nothing to search for"),
    ],
)
def test_a_bad_query_points_at_its_fault(text, pointed, reason):
    with pytest.raises(BadQuery, match=reason) as refusal:
        parse(text)
    assert text[slice(*refusal.value.span)] == pointed


def test_very_long_and_very_deep_queries_are_refused():
    with pytest.raises(BadQuery, match="characters"):
        parse("a " * 5000)
    with pytest.raises(BadQuery, match="nested"):
        parse("(a OR " * 500 + "b" + ")" * 500)


PIECES = [
    "term:",
    "code:",
    "x:",
    '"',
    "“",
    "”",
    "\\",
    "(",
    ")",
    "/",
    " ",
    "AND",
    " OR ",
    "NOT ",
    "é",
]


@settings(derandomize=True, max_examples=1500, deadline=None)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=12).map("".join))
def test_any_text_gives_a_query_or_a_clear_refusal(text):
    try:
        query = parse(text)
    except BadQuery as refusal:
        assert refusal.reason
    else:
        assert parse(format_query(query)) == query


@pytest.mark.parametrize(
    ("text", "mend"),
    [
        ("term:A or term:B", "OR"),
        ("term:A and seals", "AND seals"),
        ("seals not term:B", "seals NOT"),
    ],
)
def test_an_operator_in_small_letters_beside_a_clause_is_pointed_out(text, mend):
    with pytest.raises(BadQuery, match="in capitals") as refusal:
        parse(text)
    assert refusal.value.mends == (mend,)
