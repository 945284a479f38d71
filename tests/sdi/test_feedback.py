import pytest

from sdi.distribution import distribute
from sdi.profiles.feedback import propose_changes
from tests.builders import make_document, make_term
from tests.sdi.builders import make_profile


@pytest.fixture
def mark(as_reader):
    def marked(verdict, times, *terms):
        for _ in range(times):
            make_document(*terms)
        for notice in distribute():
            as_reader.post(f"/alerts/notices/{notice.pk}/judge/", {"verdict": verdict})

    return marked


def proposed(profile):
    return {each.interest.label: each.interest.weight for each in propose_changes(profile)}


def test_thin_or_divided_evidence_proposes_nothing(reader, seals, mark):
    profile = make_profile(reader, (seals, 5), hit_level=1)
    mark("not-useful", 2, seals)
    assert proposed(profile) == {}
    mark("useful", 2, seals)
    assert proposed(profile) == {}


def test_weights_follow_the_verdicts_once_and_only_if_accepted(
    as_reader, reader, acetone, seals, mark
):
    profile = make_profile(reader, (seals, 5), (acetone, 8), hit_level=5)
    mark("not-useful", 3, seals)
    mark("useful", 3, acetone)
    assert proposed(profile) == {"Seals": 3, "Acetone": 9}
    url = profile.get_absolute_url()
    assert "catch 3 of 3 useful, and 0 of 3 not useful" in as_reader.get(url).text
    for _ in range(2):
        as_reader.post(f"{url}accept/", {"proposal": f"{seals.pk}//3"})
    assert [row.weight for row in profile.terms.all()] == [3, 8]
    assert proposed(profile) == {"Acetone": 9}


def test_a_term_that_parts_the_verdicts_is_proposed(reader, ketones, acetone, seals, mark):
    profile, common = make_profile(reader, (ketones, 9)), make_term("Testing")
    mark("useful", 4, make_term("Butanone", ketones), seals, common)
    mark("not-useful", 4, acetone, common)
    assert proposed(profile) == {"Seals": 3, "Acetone": -5}
