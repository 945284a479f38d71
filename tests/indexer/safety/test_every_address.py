import pytest

from catalog.accounts.access import Access
from catalog.reports.index import list_indexes
from tests.builders import make_user
from tests.indexer.safety import rules
from tests.indexer.safety.addresses import routes
from tests.indexer.safety.library import PRIVATE, UNPUBLISHED, Visitor

pytestmark = pytest.mark.slow

# What each may open while the catalogue is not public.
RIGHTS = {"anonymous": {Access.ANYONE}}
RIGHTS["Readers"] = RIGHTS["anonymous"] | {Access.VISITOR, Access.READER}
RIGHTS["Indexers"] = RIGHTS["Readers"] | {Access.INDEXER}
RIGHTS["Curators"] = RIGHTS["Indexers"] | {Access.CURATOR}
POSTED = {"name": "Polystyrene", "vocabulary": "main"}  # Without which two pages find nothing.


def outcome(response):
    """Without regard to the method: a 405 comes from a view that has been reached."""
    status, onward = response.status_code, response.get("Location", "")
    if status == 403 or onward.startswith(("/accounts/sign-in/", "/admin/login/")):
        return "refused"
    return {404: "absent", 405: "other method", 500: "crashed"}.get(status, "open")


def expected(route, who, rights):
    if rules.rule_of(route.name) not in rights or rules.among(route.name, rules.NOBODY):
        return "refused"
    if route.name == "first_run":
        return "absent"
    kept = rules.OWNER_ONLY + ("" if who == "Curators" else rules.OWNER_AND_CURATORS)
    return "absent" if route.has_parts and rules.among(route.name, kept) else "open"


def visitor_as(who):
    return Visitor(None if who == "anonymous" else make_user("walker", who))


def test_every_address_has_a_stated_rule():
    assert [route[:2] for route in routes() if rules.rule_of(route.name) is None] == []
    ours = [route for route in routes() if not route.name.startswith("admin:")]
    stated = {route.name: getattr(route.view, "access", None) for route in ours}
    assert stated == {route.name: rules.rule_of(route.name) for route in ours}


@pytest.mark.parametrize("public", [False, True], ids=["closed", "public"])
@pytest.mark.parametrize("who", RIGHTS)
def test_every_address_keeps_its_rule(library, settings, who, public):
    settings.PUBLIC_CATALOGUE = public
    rights = RIGHTS[who] | ({Access.VISITOR} if public else set())
    visitor, faults = visitor_as(who), []
    for route in routes():
        wanted = expected(route, who, rights)
        if public and wanted == "open" and who != "anonymous":
            continue  # Seen in the closed library. The setting must only not open more.
        address = route.address(library)
        answers = [visitor.ask("get", address), visitor.ask("post", address, POSTED)]
        found = {outcome(answer) for answer in answers} - {"other method"}
        # A line of the history may be read, and never posted to.
        if route.name == "admin:thesaurus_change_change" and wanted == "open":
            found.discard("refused")
        if found != {wanted}:
            faults.append((address, wanted, found))
        said = "".join(answer.words for answer in answers)
        if route.name != "sdi:feed":  # Its secret address stands for its owner.
            faults += [(address, word) for word in kept_from(who) if word in said]
    assert not faults, "\n".join(map(str, faults))


def kept_from(who):
    return {"Curators": [], "Indexers": [PRIVATE]}.get(who, [PRIVATE, UNPUBLISHED])


def test_the_owner_finds_what_others_do_not(library):
    owner = Visitor(library.owner)
    for route in routes():
        if rules.among(route.name, rules.OWNER_ONLY + rules.OWNER_AND_CURATORS):
            library.write_files()
            found = outcome(owner.ask("get", address := route.address(library)))
            if found == "other method":
                found = outcome(owner.ask("post", address))
            assert (address, found) == (address, "open")


@pytest.mark.parametrize("who", ["anonymous", "Readers", "Indexers"])
def test_drafts_and_restricted_records_are_for_indexers(library, settings, who):
    settings.PUBLIC_CATALOGUE = True
    visitor, allowed = visitor_as(who), who == "Indexers"
    for document in library.unpublished:
        for page in ("", "file/"):
            found = outcome(visitor.ask("get", f"/documents/{document.pk}/{page}"))
            assert found == ("open" if allowed else "absent")
    lists = ["/search/?q=NOT+year:1", "/search/export/?q=NOT+year:1", "/indexes/author.text"]
    assert [UNPUBLISHED in visitor.ask("get", each).words for each in lists] == [allowed] * 3


@pytest.mark.parametrize("who", ["anonymous", "Readers"])
def test_no_printed_index_gives_away_what_is_kept_back(library, settings, who):
    settings.PUBLIC_CATALOGUE = True
    visitor = visitor_as(who)
    for index in list_indexes():
        answer = visitor.ask("get", f"/indexes/{index.kind}.jsonl")
        assert (outcome(answer) == "refused") == (
            index.access not in RIGHTS[who] | {Access.VISITOR}
        )
        assert not any(word.lower() in answer.words.lower() for word in kept_from(who)), index.kind


def test_a_feed_opens_to_its_own_secret_only(library):
    subscription, visitor = library.subscription, Visitor()
    assert PRIVATE in visitor.ask("get", subscription.feed_path).words
    assert visitor.ask("get", f"/alerts/feed/{subscription.stop_secret}.atom").status_code == 404
    assert visitor.ask("post", f"/alerts/stop/{subscription.feed_secret}/").status_code == 404
