from unittest.mock import patch

import pytest
from django.core.management import CommandError
from django.http import QueryDict
from django.urls import reverse
from pyroaring import BitMap

from catalog.errors import Refusal
from catalog.search import scope
from catalog.search.plain.translation import translate
from catalog.search.ranking.results import RankedSearch
from catalog.thesaurus.models import EntryTerm
from sdi.models import Profile
from tests.builders import make_document, make_entry, make_term, run

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def library():
    """Invented records."""
    alphazole = make_term("Alphazole", synonyms=["Zolex"])
    betadine = make_term("Betadine")
    ulcer = make_term("Stomach Ulcer", make_term("Gut Diseases"))
    make_term("Wounds and Injuries")
    make_term("Hypertension, Pulmonary")
    make_term("Animals")
    make_entry("Duomix", alphazole, betadine, kind=EntryTerm.Kind.PART)
    make_document(
        alphazole,
        ulcer,
        accession="1",
        title="Alphazole heals a stomach ulcer",
        authors=["Ash, Peter J"],
        doi="10.5555/S01-67(05)abc",
        pmid="99000001",
        year=2001,
        isbn="0-306-40615-2",
        report_number="TR-12",
    )
    make_document(betadine, accession="2", title="Betadine for reflux of the oesophagus")
    make_document(alphazole, betadine, accession="3", title="Alphazole but not betadine or placebo")
    make_document(accession="4", title="Seals", keywords=["gasketology"], notes="Water-stained")
    make_document(accession="5", title="Dichtungen alter Häuser", language="ger")
    make_document(ulcer, accession="6", title="A gastric and duodenal lesion")


def search(typed, **parameters):
    asked = QueryDict(mutable=True)
    asked.update({"q": typed, **parameters})
    return RankedSearch(asked, scope.released())


def find(typed, **parameters):
    """Return the accession numbers of the full matches, by way of the translated query."""
    return "".join(run("search", search(typed, **parameters).translation.query)[0].split())


def test_words_identifiers_and_operators_find_their_records():
    expected = {
        "ulcer": "1",
        "ULCERS?": "1",
        "stomach ulcers": "16",
        "healing of gut disease": "1",
        "zolex": "13",
        "duomix": "3",
        "esophagus": "2",
        "gasketology": "4",
        "stained": "4",
        "haus dichtung": "5",
        "Ash": "1",
        "Ash PJ": "1",
        "ash pj ulcer": "1",
        "ash pj reflux": "",
        "ash pj[au]": "1",
        "Ash et al. (2001)": "1",
        "Ash 2002": "",
        "Ash PJ, Elm B. Alphazole heals a stomach ulcer. J Test. 2001;3(2):1-9.": "1",
        "Ash, P. (2001) ‘Alphazole heals a stomach ulcer’, J Test, 3(2), pp. 1-9.": "1",
        "stomach's ulcer": "16",
        "alphazole vs betadine": "3",
        "alphazole -betadine": "1",
        "alphazole | betadine": "123",
        "alphazole or betadine not placebo": "12",
        "alphazole[ti]AND placebo[ti]": "3",
        "(o?esophagus or le#ion$ or w?ter).ti.": "26",
        "gastr#c adj3 lesion?": "6",
        "12. placebo.ti,ab.": "3",
        "1 Betadine/ 90 2 placebo.ti. 80 3 1 not 2 10": "2",
        "ulcers year:2001": "1",
        '"ulcer stomach"': "",
        "99000001": "1",
        "PMID 99000001": "1",
        "https://doi.org/10.5555/s01-67(05)ABC": "1",
        "Ash P. Healing. J Test 2001. doi: 10.5555/S01-67(05)abc.": "1",
        "978-0-306-40615-7": "1",
        "tr 12": "1",
        "4": "4",
        "alphazole not betadine": "1",
        "alphazole NOT betadine": "1",
        "alphazole but not betadine": "1",
        "alphazole or betadine": "123",
        "(alphazole or betadine) and placebo": "3",
        "betadine is not a placebo": "3",
        "Alphazole but not betadine or placebo": "3",
    }
    assert {typed: find(typed) for typed in expected} == expected


def test_the_other_reading_of_an_operator_can_be_chosen():
    assert find("alphazole not betadine", read="words") == "3"
    assert find("betadine is not a placebo", read="operators") == "2"
    assert find("ulcers", read="exact") == ""


def test_terms_are_found_inside_a_query_but_not_by_a_loose_stem():
    def list_labels(typed):
        return [label for part in search(typed).translation.subjects for label in part.labels]

    assert list_labels("old wounds and injuries or zolex") == ["Wounds and Injuries", "Alphazole"]
    assert list_labels("severe pulmonary hypertension in an animal") == [
        "Hypertension, Pulmonary",
        "Animals",
    ]
    assert list_labels("animation") == []


def test_searches_from_pubmed_and_ovid_are_translated():
    expected = {
        '"Gut Diseases"[Mesh]': 'term:"Gut Diseases"',
        "Gut Diseases[MeSH:noexp] not Ash PJ[au]": 'only:"Gut Diseases" AND NOT author:"Ash PJ"',
        "a[ti] OR b*[tiab] AND 2000:2005[dp]": "(title:a OR text:b*) AND year:2000..2005",
        'exp "Wounds and Injuries"/ or Betadine/': 'term:"Wounds and Injuries" OR only:"Betadine"',
        "exp *Betadine/": 'major:"Betadine"',
        "(heal$ or cure).ti,ab.": "text:heal* OR text:cure",
        "(gastric or gut) adj3 lesion*": 'near:"gastric ~3 lesion*" OR near:"gut ~3 lesion*"',
        "(stomach adj ulcer).ti.": 'title:"stomach ulcer"',
    }
    for pasted, query in expected.items():
        translation = search(pasted).translation
        assert (translation.query, translation.remarks) == (query, [])
    assert find("lesions adj3 gastric") == "6"
    assert find("lesions adj2 gastric") == ""
    assert find("(lesion adj3 gastric).ti.") == "6"


def test_a_strategy_of_numbered_lines_is_written_out(as_reader):
    ovid = ["exp Gut Diseases/ (2)", "(type 3 or placebo).tw.", "or/1-2", "Betadine/", "3 not 4"]
    pubmed = ["Gut Diseases[mh]", "placebo[ti]", "#1 OR #2", "Betadine[mh]", "#3 NOT #4"]
    for lines, numbering in ((ovid, "{}. {}"), (ovid, "{} {}"), (pubmed, "#{} {}")):
        for separator in ("\n", " "):
            typed = separator.join(numbering.format(*line) for line in enumerate(lines, 1))
            assert (find(typed), search(typed).translation.remarks) == ("16", [])
    assert as_reader.get("/search/", {"q": typed}).context["count"] == 2
    remarks = search("1. seals.ti. 2. Betadine/ 3. limit 2 to humans").translation.remarks
    assert "“limit 2 to humans”" in remarks[0] and "does not use line 1" in remarks[1]
    with pytest.raises(Refusal, match="Line 2 names line 7"):
        search("1. seals.ti. 2. 1 and 7")


def test_wildcards_are_spelt_out_from_visible_documents_only():
    hidden = make_document(accession="7", title="Lesien")
    parameters = QueryDict("q=lesi%23n.ti.")
    ranked = RankedSearch(parameters, scope.released() - BitMap([hidden.pk]))
    assert ranked.translation.query == "title:lesion"


def test_what_cannot_be_translated_is_named():
    named = {
        "medline[sb]": "[sb]",
        '"Betadine/therapeutic use"[Mesh]': "/therapeutic use",
        "exp Betadine/tu": "/tu",
        "Nonesuch[mh]": "Nonesuch",
        "wom#n.tw.": "wom#n",
    }
    for pasted, part in named.items():
        assert f"“{part}”" in search(pasted).translation.remarks[0]
    with pytest.raises(Refusal, match="“or/1-3” refers to the lines"):
        search("or/1-3")


def test_an_error_points_into_what_was_typed():
    for typed, at_fault in {
        "ulcers AND term:Betadin": "term:Betadin",
        "ulcers autor:Ash": "autor:",
        "ulcers AND (reflux": "(",
    }.items():
        with pytest.raises(Refusal) as refused:
            search(typed)
        assert typed[slice(*refused.value.span)] == at_fault


def test_odd_input_is_translated_or_refused():
    pieces = (
        "(",
        ")",
        '"',
        "not",
        "OR",
        "adj2",
        "x[au]",
        "[mh]",
        "exp",
        "a/",
        "*",
        "\0",
        "中文",
        ":",
    )
    for first in pieces:
        for rest in (" ".join(pieces), "seals", "", "( ) seals.ti. ~"):
            try:
                ranked = search(f"{first} {rest}")
            except Refusal:
                continue
            assert set(ranked.iter_ids()) == set(ranked.hits | ranked.partial_hits)


def test_a_newer_field_name_in_prose_stays_a_word():
    make_document(accession="7", title="A case series: seals")
    assert run("search", "case series: seals")[0].split() == ["7"]
    assert run("search", "heals author: Ash")[0].split() == ["1"]
    assert run("search", "title: seals")[0].split() == ["4", "7"]


def test_the_command_is_exact_unless_ranked():
    assert run("search", "ulcers")[0] == ""
    assert run("search", "ulcers", "--ranked")[0].split() == ["1", "6"]
    assert run("search", "ulcers", "--ranked", "--count")[0].split() == ["1"]
    assert run("search", "alphazole placebo", "--ranked", "--limit", "1")[0].split() == ["3"]
    assert run("search", "alphazole and placebo", "--ranked")[0].split() == ["3"]
    with pytest.raises(CommandError, match="limit"):
        run("search", "ulcers", "--ranked", "--limit", "-1")


def test_the_page_explains_itself_and_passes_its_query_on(as_reader):
    page = as_reader.get("/search/", {"q": "zolex not betadine"}).text
    assert "Searched for Alphazole (term or words) AND NOT Betadine (term or words)" in page
    assert "Took “not” as an operator." in page and "read=words" in page
    reply = as_reader.get("/search/", {"q": "ulcers"})
    address = reply.context["selection"].parameters.urlencode()
    assert f"/alerts/searches/new/?{address}&amp;name=ulcers" in reply.text
    exported = as_reader.get(f"/search/export/?format=jsonl&{address}").getvalue()
    assert exported.count(b"\n") == 1 and b"Alphazole heals" in exported
    assert "Partial match" in reply.text and "Stomach <mark>Ulcer</mark>" in reply.text
    page = as_reader.get("/search/", {"q": "placbo and alfazole"}).text
    assert ">placebo and alphazole</a>?" in page


def test_the_page_ranks_only_once(as_reader):
    with patch.object(RankedSearch, "iter_ids", return_value=iter([])) as iter_ids:
        as_reader.get("/search/", {"q": "ulcers"})
    assert iter_ids.call_count == 1


def test_a_saved_search_is_shown_with_its_exact_hits(as_reader):
    as_reader.post("/alerts/searches/new/?q=ulcers", {"name": "Old", "q": "ulcers"})
    address = reverse("sdi:run_search", args=[Profile.objects.get().pk])
    assert as_reader.get(address, follow=True).context["count"] == 0


@pytest.mark.parametrize(
    ("typed", "same"),
    [
        ('[mh "Gut Diseases"]', "Gut Diseases[mh]"),
        ('[mh ^"Gut Diseases"]', "Gut Diseases[mh:noexp]"),
        ("'gut diseases'/exp", "gut diseases[mh]"),
        ("(ulcer OR reflux):ti,ab,kw", "(ulcer OR reflux).ti,ab,kw."),
        ("'stomach ulcer':ti,ab", '"stomach ulcer".ti,ab.'),
        ("gastric NEAR/3 lesion", "gastric adj3 lesion"),
        ("TITLE-ABS-KEY(gastric W/2 lesion)", "gastric adj3 lesion"),
    ],
)
def test_other_databases_are_translated(typed, same):
    translation = translate(typed, BitMap())
    assert translation.query == translate(same, BitMap()).query
    assert "Cochrane, Embase or Scopus" in " ".join(translation.remarks)


@pytest.mark.parametrize("sign", ["PRE/3", "NEXT", "PUBYEAR"])
def test_other_databases_untranslated_signs_are_named(sign):
    assert f"“{sign}” could not" in translate(f"gastric {sign} lesion", BitMap()).remarks[0]
