import json

import pytest
from django.core.management import CommandError

from catalog.accounts.models import User
from catalog.thesaurus.models import EntryTerm
from sdi.models import Profile
from sdi.queries import get_weighted_terms
from tests.builders import make_document, make_entry, run
from tests.sdi.builders import distributed


def record(term="Seals", weight=9, **fields):
    terms = [{"term": term, "weight": weight}]
    return {"user": "reader1", "name": "Mine", "hit_level": 9, "terms": terms} | fields


def stored():
    [interests] = get_weighted_terms([Profile.objects.get().pk]).values()
    return [(each.label, each.role, each.weight) for each in interests]


@pytest.fixture
def load(tmp_path, seals):
    def load_file(*records, options=(), encoding="utf-8"):
        lines = (each if isinstance(each, str) else json.dumps(each) for each in records)
        (tmp_path / "profiles").write_text("\n".join(lines), encoding=encoding)
        return run("import_profiles", tmp_path / "profiles", *options)[1]

    return load_file


def test_an_import_makes_the_user_exchanges_synonyms_and_adds_roles(load, acetone):
    terms = [{"term": "propanone", "role": 1, "weight": "−5"}, {"term": "Seals", "weight": 9.0}]
    told = load(record(terms=terms, email="one@example.org"), encoding="utf-16")
    assert stored() == [("Acetone", "1", -5), ("Seals", "", 9)]
    assert "role “1” was added" in told and "1 new user" in told
    assert User.objects.get().email == "one@example.org"


def test_importing_again_updates_and_keeps_the_date(load, acetone):
    load(record())
    make_document(acetone)
    assert "0 profiles added, 1 updated" in load(record("Acetone"))
    assert len(distributed()) == 1


def test_a_compound_reference_is_one_line(load, acetone, seals):
    make_entry("Acetone seals", acetone, seals, kind=EntryTerm.Kind.PART)
    load(record("acetone seals"))
    assert stored() == [("Acetone + Seals", "", 9)]


def test_a_legacy_encoding_is_read_and_named(load):
    line = json.dumps(record(name="Étanchéité"), ensure_ascii=False)
    assert "read as cp1252" in load(line, encoding="cp1252")
    assert Profile.objects.get().name == "Étanchéité"


def test_a_dry_run_stores_nothing(load):
    assert "1 profile added" in load(record(), options=["--dry-run"])
    assert not User.objects.exists()


def test_a_file_does_not_redirect_the_mail_of_an_account(load, reader):
    load(record(user="reader", email="first@example.org"))
    assert "keeps its" in load(record(user="reader", email="second@example.org"))
    assert User.objects.get().email == "first@example.org"


@pytest.mark.parametrize(
    ("faulty", "message"),
    [
        (record("Seels"), "“Seels” is not in .* Did you mean “Seals”"),
        (record(weight=10), "Weights run from -9 to"),
        (record(weight=1.5), "whole number"),
        (record(hit_level=0), "hit level is 0"),
        (record(user="two words"), "cannot be a user name"),
        (record(user=None), "“user” is missing"),
        (record(terms=[]), "at least one term"),
        (record(terms=["Seals"]), "JSON object"),
        (record(terms=[{"term": "Seals", "weight": n} for n in (1, 2)]), "given twice"),
        ('{"user": ', "not a profile in JSON"),
    ],
)
def test_a_fault_names_its_line_and_nothing_is_imported(load, faulty, message):
    with pytest.raises(CommandError, match=f"Line 3: .*{message}"):
        load(record(name="Sound"), "", faulty)
    assert not User.objects.exists()
