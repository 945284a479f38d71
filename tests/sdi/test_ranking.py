from random import Random

import pytest

from catalog.documents.queries import load_postings
from catalog.search import scope
from sdi.models import Profile
from sdi.profiles import trials
from sdi.profiles.weighted_terms import WeightedTerm
from sdi.scoring.matcher import Matcher
from sdi.scoring.ranking import rank_documents
from tests.builders import make_document, make_term
from tests.sdi.builders import make_profile, typed


@pytest.mark.parametrize("seed", range(3))
def test_the_ranking_agrees_with_the_matcher(db, seed):
    chance, terms, roles = Random(seed), [], ["", "", "1", "2"]
    for number in range(10):
        terms.append(make_term(f"T{number}", *chance.sample(terms, min(number // 4, 2))))
    for _ in range(30):
        assigned = chance.choices(terms, k=chance.randint(0, 5))
        make_document(*((t, chance.choice(["", "A", "B"]), chance.choice(roles)) for t in assigned))
    postings = load_postings(scope.released())
    for _ in range(40):
        interests = [
            WeightedTerm(
                tuple(chance.sample(terms, size)), chance.randint(-9, 9), chance.choice(roles)
            )
            for size in chance.choices([1, 1, 2], k=6)
        ]
        matcher = Matcher({0: interests})
        best = {
            pk: max((link.score for link in matcher.scores(own).get(0, [])), default=0)
            for pk, own in postings.items()
        }
        expected = sorted(((total, pk) for pk, total in best.items() if total > 0), reverse=True)
        ranking = rank_documents(interests, scope.released())
        assert [
            (total, pk) for total, own in ranking.by_sum.items() for pk in list(own)[::-1]
        ] == expected
        assert ranking[2:9] == [pk for _, pk in expected[2:9]]


def test_a_trial_counts_each_level_among_the_newest(reader, acetone, seals, monkeypatch):
    monkeypatch.setattr(trials, "RECENT_DOCUMENTS", 3)
    make_document(acetone, seals)
    make_document(acetone, seals).circulation.add(reader)
    make_document(acetone, seals, restricted=True)
    both, _ = make_document(acetone, seals), make_document(seals)
    trial = trials.try_profile(reader, [WeightedTerm((acetone,), 5), WeightedTerm((seals,), 4)], 5)
    assert trial.levels == [((5, 9), 1, 3), ((1, 4), 2, 4)]
    assert [catch.document for catch in trial.best] == [both]


def test_the_unsaved_form_is_tried_and_its_lines_checked(as_reader, acetone, seals):
    make_document((acetone, "A"))
    data = typed({"term": "Propanone"}, {"term": "Seels"}, name="")
    text = as_reader.post("/alerts/profiles/new/try/", data).text
    assert "Link A, sum 9" in text and "Read as Acetone" in text and "Did you mean" in text
    assert not Profile.objects.exists()


@pytest.mark.parametrize(
    ("data", "said"),
    [
        ({}, "Type a term"),
        (typed({"term": "Seals"}), "of the 0 newest"),
        (typed({"term": "Seals"}) | {"hit_level": "x"}, "Give a hit level"),
        (typed({"term": "Seals"}, {"term": "Seals", "weight": 1}), "given twice"),
    ],
)
def test_a_trial_says_what_is_lacking(as_reader, seals, data, said):
    assert said in as_reader.post("/alerts/profiles/new/try/", data).text


def test_the_whole_collection_is_ranked_and_explained(as_reader, reader, ketones, acetone, seals):
    best, plain, low = make_document(acetone, seals), make_document(ketones), make_document(seals)
    make_document(acetone, restricted=True)
    url = f"/alerts/profiles/{make_profile(reader, (ketones, 9), (seals, 2)).pk}/search/"
    for query, expected in (("?hit_level=x", [best, plain]), ("?hit_level=1", [best, plain, low])):
        response = as_reader.get(url + query)
        assert [catch.document for catch in response.context["catches"]] == expected
    assert "Sum 11" in response.text and "← Acetone" in response.text
