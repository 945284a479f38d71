import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from catalog.chemistry.keywords import BUILT_IN, LIST_NAMES, Keyword, find_keywords
from tests.benchmarks.name_keywords import against_figure_1


def found(name, lists=BUILT_IN):
    return " ".join(keyword.text for keyword in find_keywords(name, lists))


def test_a_keyword_runs_from_its_index_point_to_the_end_of_the_letters():
    assert find_keywords("2-MethylPyridine zinc(II)") == [
        Keyword(8, "pyridine"),
        Keyword(17, "zinc"),
    ]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("trans-endo-decalin", "decalin"),
        ("1-bromo-4-methylnaphthalene", "naphthalene"),
        ("hexakis(urea)dicobalt", "urea cobalt"),
        ("morphine hydrochloride trihydrate", "morphine"),
        ("quinine salt, solvated product", "quinine"),
        ("pyridine-2,6-dicarboxylic acid", "pyridine"),
    ],
)
def test_the_five_classes_of_words_are_left_out(name, expected):
    assert found(name) == expected


@pytest.mark.parametrize(
    "word",
    ["phenylene", "bromoform", "chlorophyll", "tetracycline", "triazole", "tricyclo", "digitoxin"],
)
def test_a_prefix_that_is_part_of_a_complete_word_stays(word):
    assert found(f"2-methyl{word} hydrate") == word


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("di-μ2-chlorido-bis[(glycinato-κ²N,O)copper(II)]", "glycinato copper"),
        ("17βestradiol", "estradiol"),
        (r"(porphyrinato-\k^4^<i>N</i>)iron(III)", "porphyrinato iron"),
        ("Benzene, 1-chloro-4-nitro-", "benzene"),
        ("Benzo[ghi]perylene", "benzo perylene"),
        ("2,5-dimethylhexa-2,4-diene", "hexa"),
        ("hexa-μ-chloro-tetracopper", "copper"),
        ("hexanitrobenzene", "hexanitrobenzene benzene"),
        ("dicyclohexyl ketone", "dicyclohexyl cyclohexyl ketone"),
        ("2-chlorobenzothiazole", "benzothiazole thiazole"),
        (
            "dichlorotetraphenylporphyrinatotin",
            "dichlorotetraphenylporphyrinatotin porphyrinatotin tin",
        ),
        ("methylflurbiprofen", "methylflurbiprofen flurbiprofen"),
        ("Méthylpyridine", "méthylpyridine pyridine"),
    ],
)
def test_todays_names_are_indexed_under_their_parents_and_metals(name, expected):
    assert found(name) == expected


def test_a_family_name_is_indexed_unless_it_names_a_derivative():
    assert found("ethyl chloroacetate") == "acetate"
    assert found("sodium benzoate") == "sodium benzoate"
    assert found("pyridin-2-yl benzoate") == "pyridin benzoate"
    assert found("cholesterol benzoate") == "cholesterol"


@pytest.mark.parametrize(
    ("name", "expected"),
    [("methyl chloride", "chloride"), ("Water", "water"), ("Co2 radical", "co"), ("1080", "1080")],
)
def test_a_name_of_excluded_words_gets_the_best_of_them(name, expected):
    assert found(name) == expected


def test_a_curators_words_overrule_the_built_in_ones():
    lists = BUILT_IN.extended({"prefixes": ["Benzyl-", " "], "stems": ["profen"]})
    assert found("benzylibuprofen", lists) == "benzylibuprofen ibuprofen profen"
    assert found("benzylibuprofen") == "benzylibuprofen"


@pytest.mark.parametrize("list_name", LIST_NAMES)
def test_every_list_can_be_extended(list_name):
    assert "zork" in BUILT_IN.extended({list_name: ["Zork"]}).listed(list_name)


PIECES = [*sorted(BUILT_IN.kinds), *" -,([])'2μκ²İßﬁ\u0301" * 100]


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.text() | st.lists(st.sampled_from(PIECES)).map("".join))
@example("a" * 5000)
@example("dimethylhexa" * 500 + "-2,4-diene")
@example("benzyl-" * 5000)
def test_any_text_that_is_not_blank_has_keywords_that_point_into_it(name):
    result = find_keywords(name)
    assert bool(result) == bool(name.strip())
    assert [start for start, _ in result] == sorted({start for start, _ in result})
    for start, text in result:
        assert text
        assert name[start:].casefold().startswith(text.casefold())


def test_allens_figure_1_is_matched():
    printed, matched, extra = against_figure_1()
    assert matched >= 0.95 * printed
    assert extra <= 0.2 * printed


@pytest.mark.parametrize("word", ["diazepam", "oxycodone", "thioridazine", "chlorobenzene"])
@pytest.mark.parametrize("pattern", ["{}", "(±)-{}", "{} hydrochloride"])
def test_a_name_of_one_word_is_indexed_at_its_start(word, pattern):
    assert found(pattern.format(word)).split()[0] == word


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("quinine benzene solvate", "quinine"),
        ("copper(II) chloroform n-hexane hemisolvate", "copper"),
        ("porphyrin N,N-dimethylformamide disolvate monohydrate", "porphyrin"),
        ("caffeine–methanol (1/1)", "caffeine"),
        ("1,3-dinitro benzene toluene solvate", "benzene"),
        ("2-oxidanyl-4-azanylpyridine", "pyridine"),
    ],
)
def test_solvents_and_systematic_substituents_are_no_keywords(name, expected):
    assert found(name) == expected
