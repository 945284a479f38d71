import pytest

from catalog.thesaurus.importing.importer import import_thesaurus
from catalog.thesaurus.models import EntryTerm, Relation, Term

pytestmark = pytest.mark.django_db

SCHEDULE = """Our polymers
01.000.00 Addition polymers
01.1.0.0.00
Vinyl polymers
  Synonyms: Ethenyl polymers, Ethene, 1-substituted polymers
  Index also: Plastics
01.110.00\tAcrylics Synonym: Acrylic resins, hard Note: Not the fibres.
01.110.00 Aromatics
02.100.00 Polyethers
"""


def relations(kind):
    return set(Relation.objects.filter(kind=kind).values_list("source__label", "target__label"))


def test_a_schedule_loads_with_its_hierarchy_and_names_its_faults():
    summary = "\n".join(import_thesaurus(SCHEDULE.encode()).lines())
    assert ("Acrylics", "Vinyl polymers") in relations("post_on")
    assert relations("index_also") == {("Vinyl polymers", "Plastics")}
    assert set(EntryTerm.objects.values_list("label", flat=True)) == {
        "Ethenyl polymers",
        "Ethene, 1-substituted polymers",
        "Acrylic resins, hard",
    }
    assert "3 post-on relations" in summary and "1 note" in summary
    assert "01.1.1.0.00 is used twice" in summary and "02.0.0.0.00 is missing" in summary


def test_two_columns_are_read_one_after_the_other():
    import_thesaurus(b"01.000.00\tA\t02.000.00\tC\n01.100.00\tB\t\tSynonym: D\n")
    assert relations("post_on") == {("B", "A")}
    assert EntryTerm.objects.get().term.label == "C"


def test_a_code_with_no_term_is_named_by_its_line():
    [warning] = import_thesaurus(b"01.000.00 A\n01.100.00\n01.200.00 B").warnings
    assert warning.startswith("Line 2: The code 01.100.00 has no term")
    assert Term.objects.count() == 2


def test_hierarchical_codes_under_free_notation_get_a_hint():
    [warning] = import_thesaurus(b"A\n CODE 01.000.00\nB\n CODE 01.100.00").warnings
    assert "--hierarchical-notation" in warning
    assert not Relation.objects.exists()


def test_codes_and_terms_saved_from_a_spreadsheet_need_no_header():
    import_thesaurus(b'01.000.00,Acids\n01.100.00,"Acids, fatty"')
    assert relations("post_on") == {("Acids, fatty", "Acids")}
