import pytest
from django.core.management import CommandError
from django.urls import reverse

from catalog.documents.editing.accessions import generate_accessions
from catalog.documents.models import Document, InvalidTerm
from catalog.thesaurus.models import Term, Vocabulary
from catalog.thesaurus.queries.lookup import Outcome, look_up
from indexer.sample.contents import read_sample_thesaurus
from indexer.sample.load import load_sample
from indexer.sample.removal import remove_sample
from sdi.models import Profile
from sdi.profiles.editing import save_profile
from sdi.profiles.weighted_terms import WeightedTerm
from tests.builders import make_document, make_entry, make_term, run

pytestmark = [pytest.mark.slow, pytest.mark.django_db]


def term(label):
    return Term.objects.get(label=label)


def test_the_sample_thesaurus_is_sound():
    thesaurus = read_sample_thesaurus()
    codes = [concept.notation for concept in thesaurus.concepts.values() if concept.notation]
    assert thesaurus.warnings == []
    assert len(codes) == len(set(codes))


def test_the_sample_gives_every_page_something(curator):
    load_sample(curator)
    assert Document.objects.filter(type="Invented report").count() == 40
    assert Document.objects.filter(type="Published structure").count() == 30
    assert set(InvalidTerm.objects.values_list("typed", flat=True)) == {"Fouling", "Plastisols"}
    assert [profile.notices.exists() for profile in curator.profiles.all()] == [True, True]
    assert look_up("Curing").outcome is Outcome.AMBIGUOUS


def test_a_curator_removes_it_in_one_step(curator, as_curator, as_indexer):
    load_sample(curator)
    url = reverse("sample:remove")
    assert as_indexer.post(url).status_code == 403
    assert "70 sample documents" in as_curator.get(url).text
    as_curator.post(url)
    assert not any(model.objects.exists() for model in (Vocabulary, Document, Profile))


def test_removal_keeps_what_the_librarys_own_work_needs(reader):
    load_sample(None)
    own = make_document(term("Gaskets"))
    save_profile(Profile(owner=reader, name="Mine"), [WeightedTerm((term("Cyclohexanone"),), 9)])
    make_term("Tyres", term("Covers"), vocabulary="sample")
    make_entry("Tubing", term("Hoses"))

    assert "7 terms" in remove_sample().what_stays
    assert Document.objects.get() == own
    assert set(Term.objects.values_list("label", flat=True)) == {
        *("Gaskets", "Seals", "Cyclohexanone", "Ketones", "Tyres", "Covers", "Hoses")
    }
    load_sample(None)
    assert term("O-rings").relations_out.get().target == term("Seals")


def test_a_compound_reference_is_kept_whole():
    load_sample(None)
    make_document(term("3-Phenyl (s)"))
    remove_sample()
    assert look_up("Cinnamic acid (0)").outcome is Outcome.COMPOUND


def test_the_sample_steps_round_the_librarys_accession_numbers():
    make_document(accession="1005")
    run("sample_library", "load")
    assert Document.objects.count() == 71
    with pytest.raises(CommandError, match="already loaded"):
        run("sample_library", "load")


def test_a_structure_that_the_library_has_already_is_left_to_it():
    own = make_document(accession="ENDRIN")
    load_sample(None)
    assert Document.objects.count() == 70
    remove_sample()
    assert Document.objects.get() == own


def test_numbering_goes_on_from_the_reports_and_not_from_the_reference_codes():
    load_sample(None)
    assert next(generate_accessions()) == "1041"
