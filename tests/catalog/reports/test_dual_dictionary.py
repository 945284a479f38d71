from catalog.thesaurus.editing.relations import relate
from catalog.thesaurus.models import EntryTerm, Relation
from tests.builders import make_document, make_entry, make_term


def test_a_document_posts_once_on_each_broader_term_with_its_link_and_role(rows):
    ketones = make_term("Ketones")
    acetone, butanone = make_term("Acetone", ketones), make_term("Butanone", ketones)
    make_document((acetone, "A", "1"), (butanone, "A", "1"), accession="1043")
    make_document((acetone, "B", "10"), (acetone, "B", "2"), butanone, accession="99")
    assert [row for row in rows("dual-dictionary") if row["term"] == "Ketones"] == [
        {"term": "Ketones", "role": None, "postings": ["99"]},
        {"term": "Ketones", "role": "1", "postings": ["1043A"]},
        {"term": "Ketones", "role": "2", "postings": ["99B"]},
        {"term": "Ketones", "role": "10", "postings": ["99B"]},
    ]


def test_a_posting_with_no_link_is_the_bare_number_beside_linked_ones(rows):
    seals = make_term("Seals")
    make_document((seals, "B"), seals, (seals, "A"), accession="100")
    make_document(seals, accession="20")
    assert rows("dual-dictionary")[0]["postings"] == ["20", "100", "100A", "100B"]


def test_a_ghost_post_on_posts(rows):
    belts, devices = make_term("Belts"), make_term("Devices")
    relate(belts, Relation.Kind.GHOST, devices)
    make_document(belts)
    assert [row["term"] for row in rows("dual-dictionary")] == ["Belts", "Devices"]


def test_see_references_file_among_the_terms_and_lead_only_to_postings(rows):
    belts = make_term("Belts", synonyms=["Straps"])
    tyres, unused = make_term("Tyres"), make_term("Valves", synonyms=["Cocks"])
    make_entry("Belst", belts, kind=EntryTerm.Kind.HIDDEN)
    make_entry("Bands", belts, tyres)
    make_entry("Tyre belts", belts, tyres, kind=EntryTerm.Kind.PART)
    make_entry("Tyre valves", tyres, unused, kind=EntryTerm.Kind.PART)
    make_document(belts, tyres)
    assert [(row["term"], row.get("see")) for row in rows("dual-dictionary")] == [
        ("Bands", "Belts or Tyres"),
        ("Belts", None),
        ("Straps", "Belts"),
        ("Tyre belts", "Belts + Tyres"),
        ("Tyres", None),
    ]


def test_the_role_precedes_the_term_and_numbers_stand_under_their_last_digit(lines):
    geon = make_term("Geon", trade_name=True)
    for accession in ("7", "1043", "1050", "TR-53"):
        make_document((geon, "A", "1"), accession=accession)
    heads, *_, heading, first, second = lines("dual-dictionary")
    assert heading == "1  Geon (TRADE NAME)"
    assert first.split() == ["1050A", "1043A", "7A"]
    assert [first.index(f"{digit}A") for digit in "037"] == [heads.index(d) for d in "037"]
    assert second.index("3A") == heads.index("3")


def test_long_numbers_and_those_with_no_digit_print_whole_below_the_columns(lines):
    seals = make_term("Seals")
    long_number = "R" * 62 + "14"
    for accession in ("5", long_number):
        make_document(seals, accession=accession)
    make_document((seals, "A"), accession="RIPICB")
    assert [line.strip() for line in lines("dual-dictionary")[-3:]] == [
        "5",
        f"Ending in 4: {long_number}",
        "No digit: RIPICB/A",
    ]


def test_the_main_vocabulary_is_printed_unless_another_is_named_or_it_is_empty(rows):
    other = make_term("Quasars", vocabulary="sky")
    make_document(other)
    assert [row["term"] for row in rows("dual-dictionary")] == ["Quasars"]
    make_document(make_term("Seals"))
    assert [row["term"] for row in rows("dual-dictionary")] == ["Seals"]
    assert [row["term"] for row in rows("dual-dictionary", "--vocabulary", "sky")] == ["Quasars"]
