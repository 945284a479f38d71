import pytest

from catalog.errors import BadFile
from catalog.formats.documents.bibliographic.bibtex_names import read_names
from catalog.formats.documents.bibliographic.latex import to_unicode
from catalog.formats.documents.readers import read_documents


def read(text):
    return read_documents("x.txt", text.encode()).entries


def test_macros_and_months_are_worked_out():
    (record,) = read(
        '@String(jcd = "J. Chem.")\n@comment{jabref-meta: x;}\n% @book{no, title={No}}\n'
        '@Article{a, Title = "On {"}seals{"}", journal = JCD # " Doc.", month = jul,\n'
        "year = 1967, pages = {1 -- 9}}"
    )
    assert (record.title, record.journal) == ('On "seals"', "J. Chem. Doc.")
    assert (record.year, record.month, record.pages, record.accession) == (1967, 7, "1-9", "")


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"Schr{\"o}dinger, Dvo\v{r}\'ak, M\o ller", "Schrödinger, Dvořák, Møller"),
        (r"Garc\'{\i}a, {\AA}ngstr\"om, Fran\c cois", "García, Ångström, François"),
        (r"{$^{13}$C} of $\alpha$-helix in H$_2$O", "¹³C of α-helix in H₂O"),
        (r"$\beta \rightarrow \gamma$ at 25$^\circ$C", "β → γ at 25°C"),
        (r"\emph{E. coli} and \ce{CO2}, {\it in vivo}", "E. coli and CO₂, in vivo"),
        ("{R}&D: 5% of $5 to $10", "R&D: 5% of $5 to $10"),
        (r"The \unknown word", r"The \unknown word"),
    ],
)
def test_latex_becomes_unicode(source, text):
    assert to_unicode(source) == text


def test_names_are_filed_by_surname():
    names = read_names("J.~D. van der Waals and {Roe and Sons} and Doe, Jr., J. and Poe EA")
    assert names == ["van der Waals, J. D.", "Roe and Sons", "Doe, J., Jr.", "Poe, EA"]


def test_biblatex_fields_and_cross_references_are_read():
    paper, _ = read(
        "@inproceedings{a, title={Seals}, subtitle={a survey}, crossref={b},\n"
        "  keywords={1,3-butadiene, {Failure, Chronic}}, eprinttype={pubmed}, eprint={42}}\n"
        "@proceedings{b, title={Rubber Days}, date={1967-08-31}, doi={10.1000/b}}"
    )
    assert (paper.title, paper.journal) == ("Seals: a survey", "Rubber Days")
    assert (paper.year, paper.month, paper.pmid, paper.doi) == (1967, 8, "42", "")
    assert [term.term for term in paper.terms] == ["1,3-butadiene", "Failure, Chronic"]


@pytest.mark.parametrize(
    "broken", ["@book{b, title={Open,\nyear=1}", "@book{b, title={A}},\nyear=1}", "@book b,\n}"]
)
def test_a_broken_entry_is_named_and_spoils_no_other(broken):
    first, bad, last = read(f"@book{{a, title={{One}}}}\n{broken}\n@book{{a, title={{Two}}}}")
    assert isinstance(bad, BadFile) and bad.line == 2
    assert (first.title, last.title) == ("One", "Two")


def test_slips_among_the_authors_do_not_refuse_the_record():
    prose = "word " * 120
    (record,) = read(f"@book{{a, author={{A. Roe, B. Doe and Jr. and {prose}}}}}")
    assert record.authors == ["Roe, A.", "Doe, B., Jr."]
    assert record.extra["Overlong names"] == prose.strip()
