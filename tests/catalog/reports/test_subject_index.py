"""The subject index: headings, short citations and references."""

import json

import pytest
from django.core.management import CommandError
from django.http import QueryDict

from catalog.documents.models import Assignment, Compound
from catalog.reports.indexes.subject_index import SubjectIndex
from catalog.reports.selection import select_documents
from catalog.thesaurus.editing.relations import relate
from catalog.thesaurus.models import EntryTerm, Relation, Role
from tests.builders import make_document, make_entry, make_term, make_user, run


@pytest.fixture
def terms(db):
    solvents = make_term("Solvents")
    ketones = make_term("Ketones", solvents, synonyms=["Alkanones"])
    acetone = make_term("Acetone", ketones, synonyms=["Propanone"])
    seals = make_term("Seals")
    relate(seals, Relation.Kind.RELATED, acetone)
    relate(seals, Relation.Kind.RELATED, make_term("Gaskets"))
    make_entry("Acetoen", acetone, kind=EntryTerm.Kind.HIDDEN)
    make_document(
        (acetone, "A", "1"),
        (acetone, "B", "2"),
        seals,
        accession="10",
        title="Swelling of seals",
        authors=["van der Helm, D.", "Ash, P.", "Birch, R."],
        journal="J. Test",
        year=1967,
    )
    make_document(acetone, solvents, accession="9", title="Is it dry?", authors=["Ash P", "Elm Q"])
    return {"solvents": solvents, "acetone": acetone, "seals": seals}


def list_cited(rows):
    cited = {}
    for row in rows:
        if "citations" in row:
            cited[row["term"]] = [citation["accession"] for citation in row["citations"]]
    return cited


def test_headings_have_citations_and_no_reference_leads_nowhere(terms, lines):
    assert [line for line in lines("subject-index")[2:] if len(line.strip()) > 3] == [
        "Acetone",
        "  see also Seals",
        "  9     Is it dry? Ash & Elm",
        "  10    Swelling of seals. van der Helm et al. 1967",
        "Propanone  see  Acetone",
        "Seals",
        "  see also Acetone",
        "  10    Swelling of seals. van der Helm et al. 1967",
        "Solvents",
        "  see also Acetone",
        "  9     Is it dry? Ash & Elm",
    ]


def test_a_row_has_its_citations_and_references(terms, rows):
    _, propanone, seals, _ = rows("subject-index")
    assert propanone == {"term": "Propanone", "see": "Acetone"}
    citation = {"accession": "10", "title": "Swelling of seals", "author": "van der Helm et al."}
    citation |= {"source": "J. Test", "year": 1967}
    assert seals == {"term": "Seals", "count": 1, "citations": [citation], "see_also": ["Acetone"]}


def test_a_ghost_post_on_gives_no_reference(terms, rows):
    relate(terms["seals"], Relation.Kind.GHOST, terms["solvents"])
    assert rows("subject-index")[-1]["see_also"] == ["Acetone"]


def test_generic_citations_bring_in_the_broader_terms(terms, rows):
    found = rows("subject-index", "--generic")
    assert list_cited(found)["Ketones"] == list_cited(found)["Solvents"] == ["9", "10"]
    assert found[-1]["see_also"] == ["Ketones"]
    assert {"term": "Alkanones", "see": "Ketones"} in found


def test_roles_become_subheadings(terms, rows):
    Role.objects.filter(code="2").update(meaning="Product")
    acetone = rows("subject-index", "--subheadings")[0]
    cited = [(cited.get("subheading"), cited["accession"]) for cited in acetone["citations"]]
    assert (cited, acetone["count"]) == ([(None, "9"), ("1", "10"), ("Product", "10")], 2)


def test_major_terms_only_loses_no_document(terms, rows):
    Assignment.objects.filter(term=terms["seals"]).update(major=True)
    cited = list_cited(rows("subject-index", "--major-only"))
    assert cited == {"Acetone": ["9"], "Seals": ["10"], "Solvents": ["9"]}


def test_a_common_heading_can_be_only_counted(terms):
    text, _ = run("report", "subject-index", "--count-above", "50")
    assert "Acetone\n  see also Seals\n  2 documents, not listed\n" in text
    assert text.count("not listed") == 1


def test_titles_are_cut_at_a_word_and_told_apart_by_their_compounds(terms):
    for name in ("Urea", "Thiourea"):
        title = "Crystal structures of two related salts"
        document = make_document(terms["seals"], title=title, retracted=name == "Urea")
        Compound.objects.create(document=document, position=0, name=name)
    make_document()
    text, _ = run("report", "subject-index", "--title-length", "30", "--sources")
    assert "[Retracted] Crystal… Urea." in text
    assert "Crystal structures of two… Thiourea." in text
    assert "van der Helm et al., J. Test 1967" in text
    assert "are not here: 1." in " ".join(text.split())
    with pytest.raises(CommandError, match="20 or more"):
        run("report", "subject-index", "--title-length", "3")


def test_a_reader_sees_neither_a_restricted_document_nor_its_heading(terms, client):
    make_document(make_term("Hydrazine", terms["solvents"]), title="Fuel", restricted=True)
    client.force_login(make_user("ann"))
    assert "Subject index" in client.get("/indexes/").text
    content = client.get("/indexes/subject-index.jsonl").getvalue().decode()
    assert list(list_cited(map(json.loads, content.splitlines()))) == [
        "Acetone",
        "Seals",
        "Solvents",
    ]
    assert "Hydrazine" not in content


def test_a_volume_can_hold_it(terms, rows):
    found = rows("volume", "--indexes", "bibliography,subject-index")
    assert [row["index"] for row in found] == ["bibliography"] * 2 + ["subject-index"] * 4


def test_a_pdf_links_each_number_and_sets_subheadings_under_their_heading(terms):
    index = SubjectIndex(select_documents(QueryDict()), {"subheadings": True})
    acetone, first_role, *_ = index.typeset_entries(index.rows())
    assert first_role.under == acetone.heading
    (citation,) = first_role.body
    assert citation.cells[0][0].link == "10"
    assert [span.text for span in citation.cells[1]] == [
        "Swelling of seals.",
        " van der Helm et al. 1967",
    ]


def test_a_right_to_left_citation_is_set_as_one_run(db):
    make_document(make_term("Seals"), title="אטמי גומי", authors=["לוי, דן"], year=2001)
    index = SubjectIndex(select_documents(QueryDict()))
    (entry,) = index.typeset_entries(index.rows())
    assert [span.text for span in entry.body[0].cells[1]] == ["אטמי גומי. לוי 2001"]


def test_headings_and_references_follow_the_language(terms, rows):
    make_entry("Dichtungen", terms["seals"], kind="translation", language="de")
    make_entry("Zaceton", terms["acetone"], kind="translation", language="de")
    found = rows("subject-index", "--language", "de")
    assert [(row["term"], row.get("language"), row["see_also"]) for row in found] == [
        ("Dichtungen", None, ["Zaceton"]),
        ("Solvents", "en", ["Zaceton"]),
        ("Zaceton", None, ["Dichtungen"]),
    ]
