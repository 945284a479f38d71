import pytest

from catalog.formats.documents.readers import read_documents

TAGGED = """PMID- 42
DP  - 1999 Jul-Aug
TI  - Kidneys in
      CO₂.
AID - 10.1000/x [doi]
AU  - Roe AB
MH  - *Kidney Diseases/diagnosis/therapy
MH  - Asthma/blood/*drug
      therapy
"""
XML = """<!DOCTYPE PubmedArticleSet SYSTEM "absent.dtd">
<PubmedArticleSet><PubmedArticle><MedlineCitation><PMID>42</PMID><Article>
<Journal><JournalIssue><PubDate><Year>1999</Year><Month>07</Month></PubDate></JournalIssue></Journal>
<ArticleTitle>Kidneys in CO<sub>2</sub>.</ArticleTitle>
<ELocationID EIdType="doi">10.1000/x</ELocationID>
<AuthorList><Author><LastName>Roe</LastName><ForeName>AB</ForeName></Author></AuthorList></Article>
<MeshHeadingList><MeshHeading><DescriptorName MajorTopicYN="Y">Kidney Diseases</DescriptorName>
<QualifierName>diagnosis</QualifierName><QualifierName>therapy</QualifierName></MeshHeading>
<MeshHeading><DescriptorName>Asthma</DescriptorName><QualifierName>blood</QualifierName>
<QualifierName MajorTopicYN="Y">drug therapy</QualifierName></MeshHeading></MeshHeadingList>
</MedlineCitation></PubmedArticle></PubmedArticleSet>"""


def read(text):
    return read_documents("x", text.encode()).entries


@pytest.mark.parametrize("text", [TAGGED, TAGGED.replace("\n", "\n\n"), XML])
def test_a_citation_is_read_with_its_headings(text):
    (record,) = read(text)
    assert (record.title, record.authors) == ("Kidneys in CO₂.", ["Roe, AB"])
    assert (record.year, record.month, record.pmid, record.doi) == (1999, 7, "42", "10.1000/x")
    assert [(term.term, term.role, term.major) for term in record.terms] == [
        ("Kidney Diseases", "diagnosis", True),
        ("Kidney Diseases", "therapy", True),
        ("Asthma", "blood", False),
        ("Asthma", "drug therapy", True),
    ]


def test_records_stay_apart_without_an_empty_line_or_a_pmid():
    records = read(f"{TAGGED}PMID- 43\nTI  - Second\n\nTI  - Third\n\nPMID- x\nTI  - Bad")
    assert [record.line for record in records] == [1, 10, 13, 15]
    assert (records[3].title, records[3].pmid, records[3].extra) == ("Bad", "", {"PMID": "x"})
    assert "kept as a note" in records[3].warnings[0]
