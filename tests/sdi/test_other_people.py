import pytest

from sdi.distribution import distribute
from sdi.models import Notice, Profile
from sdi.who_knows import find_experts_by_term, set_listed
from tests.builders import make_document
from tests.sdi.builders import make_profile, make_search, typed


def test_a_curator_keeps_a_profile_for_someone_else(as_curator, reader, seals):
    data = typed({"term": "Seals"}) | {"owner": reader.pk}
    assert "Mine" in as_curator.post("/alerts/profiles/new/", data, follow=True).text
    profile = Profile.objects.get(owner=reader)
    make_document(seals)
    notice = distribute()[0]
    assert "A report" in as_curator.get(f"/alerts/?profile={profile.pk}").text
    assert "A report" not in as_curator.get("/alerts/").text
    as_curator.post(f"/alerts/notices/read-up-to/{notice.pk}/?profile={profile.pk}")
    as_curator.post(f"/alerts/notices/{notice.pk}/judge/", {"verdict": "useful"})
    assert Notice.objects.filter(read_at=None, useful=True).exists()
    as_curator.post(f"/alerts/profiles/{profile.pk}/pause/")
    assert Profile.objects.get().paused


def test_others_can_neither_keep_nor_see_them(as_indexer, indexer, reader, seals):
    profile, search = make_profile(reader, (seals, 9)), make_search(reader, "q=Seals")
    make_document(seals)
    pages = [f"profiles/{profile.pk}/{end}/" for end in ("try", "search", "pause", "accept")]
    pages += [f"searches/{search.pk}/", f"searches/{search.pk}/run/"]
    for page in [*pages, f"notices/{distribute()[0].pk}/judge/"]:
        assert as_indexer.post(f"/alerts/{page}").status_code == 404
    assert as_indexer.get("/alerts/everyone/").status_code == 403
    as_indexer.post("/alerts/profiles/new/", typed({"term": "Seals"}) | {"owner": reader.pk})
    assert Profile.objects.get(name="Mine").owner == indexer


def test_a_person_is_out_of_who_knows_what_until_they_choose(
    as_reader, as_indexer, reader, acetone
):
    def is_shown():
        return "← Acetone" in as_indexer.get("/alerts/who-knows-what/?q=ketones").text

    make_profile(reader, (acetone, 1))
    assert not is_shown()
    as_reader.post("/alerts/who-knows-what/me/", {"listed": ""})
    assert is_shown()
    as_reader.post("/alerts/who-knows-what/me/")
    assert not is_shown()


def test_only_a_positive_interest_at_or_below_a_term_counts(reader, ketones, acetone, seals):
    make_profile(reader, (ketones, 1), (acetone, 0), (seals, -9))
    set_listed(reader, True)
    assert find_experts_by_term() == {ketones: [(reader, [])]}


@pytest.mark.parametrize("page", ["everyone", "searches", "who-knows-what"])
def test_longer_lists_take_no_more_queries(
    as_curator, curator, reader, seals, page, django_assert_max_num_queries
):
    def queries_with(person):
        make_profile(person, (seals, 9))
        make_search(curator, "q=Seals", name=f"For {person}")
        set_listed(person, True)
        with django_assert_max_num_queries(20) as made:
            as_curator.get(f"/alerts/{page}/")
        return len(made)

    assert queries_with(curator) == queries_with(reader)
