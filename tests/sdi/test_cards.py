import pytest
from django.core.management import CommandError

from catalog.accounts.models import User
from catalog.thesaurus.models import EntryTerm, Term
from sdi.models import Profile
from tests.builders import make_entry, make_term, make_user, run


def header(action=2, change="", name="DOE, J.", address="AL", level="09", number=1):
    return f"{action}1  0000417{number} {change:1}{name:26}  {address:2}     {level}"


def term(words, weight="+9", code="", role="", action=2):
    return f"{action}2  00004171  1  {code:7} {role:2} {weight:2} {words}"


@pytest.fixture
def load(tmp_path, seals, acetone):
    Term.objects.filter(pk=seals.pk).update(term_code=7968707)

    def loaded(*cards):
        (tmp_path / "deck").write_text("\n".join(cards))
        return run("import_profiles", tmp_path / "deck")[1]

    return loaded


def lines():
    return [(row.term.label, row.role, row.weight) for row in Profile.objects.get().terms.all()]


def test_a_deck_in_any_order_makes_a_participant_and_a_profile(load):
    load(term("", code="7968707", weight="05"), header(), term("PROPANONE", "-3", role="01"))
    profile = Profile.objects.get(name="Profile 1", hit_level=9, card_address="AL")
    assert (profile.owner.username, profile.owner.get_full_name()) == ("0000417", "J. DOE")
    assert lines() == [("Seals", "", 5), ("Acetone", "1", -3)]


def test_change_cards_reach_a_known_user_and_a_renamed_profile(load):
    make_user("doe", participant_number="0000417")
    load(header(), term("Seals"), term("Acetone"))
    Profile.objects.update(name="Renamed")
    changes = header(3, 1, level="4"), header(3, 2, "DOW, J.", level=""), header(3, 3, address="BR")
    said = load(*changes, term("Seals", "", action=1), term("Acetone", " 4"), term("Ketones", "-1"))
    assert "0 profiles added, 1 updated" in said
    assert Profile.objects.get(hit_level=4, card_address="BR").owner.last_name == "DOW"
    assert lines() == [("Acetone", "", 4), ("Ketones", "", -1)]
    assert User.objects.get().username == "doe"


def test_a_new_header_replaces_and_a_deletion_deletes(load):
    load(header(), term("Seals"))
    load(header(), term("Acetone"))
    assert lines() == [("Acetone", "", 9)]
    assert "1 deleted" in load(header(1, level=""), term("Acetone", action=1))
    assert "no profile 1 to delete" in load(header(1))


def test_words_win_over_a_code_that_is_another_terms(load):
    assert "its code is that of “Seals”" in load(header(), term("Acetone", code="7968707"))
    assert lines() == [("Acetone", "", 9)]


def test_a_code_finds_a_label_cut_short_and_a_compound(load, seals, acetone):
    long = make_term("Long " * 12 + "label", term_code=1)
    make_entry("Both", seals, acetone, kind=EntryTerm.Kind.PART, term_code=2)
    assert "Line" not in load(header(), term(long.label[:49], code="1"), term("", code="2"))
    assert [row.line for row in Profile.objects.get().terms.all()] == [1, 2, 2]


@pytest.mark.parametrize(
    ("cards", "said"),
    [
        ([term("Seals")], "Line 1: Participant 0000417 has no profile 1"),
        ([header(), term("Seels")], "Line 2: “Seels” is not in"),
        ([header(), term("", code="5")], "has the code 0000005"),
        ([header(), term("Seals", "12")], "weight from -9 to"),
        ([header(level="00"), term("Seals")], "hit level of 1 or more"),
        ([header(3, 7)], "Column 14"),
        ([header(), term("Seals"), header(number=2)], "Line 3: A profile needs at least one"),
    ],
)
def test_a_faulty_card_refuses_the_deck(load, cards, said):
    with pytest.raises(CommandError, match=said):
        load(*cards)
    assert not User.objects.exists()
