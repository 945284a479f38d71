from tests.builders import make_document, run


def test_pages_file_by_value_and_lettered_ones_follow(rows):
    for pages in ("S84", "C139", "1408-1412", "C39–C41", "99"):
        make_document(journal="Acta", year=1970, volume="26", pages=pages)
    make_document(title="In no journal")
    assert [row["page"] for row in rows("journal")] == ["99", "1408", "C39", "C139", "S84"]
    first = {"journal": "Acta", "year": 1970, "volume": "26", "page": "99", "accession": "5"}
    assert rows("journal")[0] == first


def test_references_file_by_journal_coden_year_and_volume(rows):
    filed = [
        ("J.Chem.Soc.,Dalton", "186", 1974, ""),
        ("J.Chem.Soc.A", "089", 1971, "9"),
        ("J. Chem. Soc. A", "089", 1971, "10"),
        ("J.Chem.Soc.A", "089", None, "1"),
        ("J.Chem.Soc.A", "090", 1960, "1"),
    ]
    for journal, coden, year, volume in reversed(filed):
        make_document(journal=journal, coden=coden, year=year, volume=volume)
    assert [row["accession"] for row in rows("journal")] == ["5", "4", "3", "2", "1"]


def test_missing_years_and_volumes_are_shown(lines):
    for year, volume in ((1970, "26"), (1974, "30"), (1975, "31"), (1975, "33")):
        make_document(journal="Acta", year=year, volume=volume)
    gaps = [line.partition("gap: ")[2] for line in lines("journal") if "gap: " in line]
    assert gaps == ["1971–1973; vols 27–29", "vol. 32"]
    assert "gap" not in run("report", "journal", "--no-gaps")[0]
