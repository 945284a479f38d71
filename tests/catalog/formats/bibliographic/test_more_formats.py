import pytest

from catalog.errors import BadFile
from catalog.formats.documents.readers import read_documents
from tests.builders import shared_file

# One invented article, in each format.
WEB_OF_SCIENCE = """FN Clarivate Analytics Web of Science
VR 1.0
PT J
AU Ash, P
   Birch, R
AF Ash, Peter
   Birch, Rosa
TI Swelling of
   seals
SO J Seals
DT Article; Retracted Publication
DE Rubber
PY 1999
PD AUG
VL 3
BP 10
EP 19
DI 10.5555/a.1
ER

EF"""
ENDNOTE_XML = """<xml><records><record><ref-type name="Journal Article">17</ref-type>
<contributors><authors><author><style>Ash, Peter</style></author><author>Birch, Rosa</author>
</authors></contributors><titles>
<title>
  <style>Swelling </style><style face="italic">of</style><style> seals</style>
</title>
<secondary-title>J Seals</secondary-title></titles><pages>10-19</pages><volume>3</volume>
<keywords><keyword>Rubber</keyword></keywords>
<dates><year>1999</year><pub-dates><date>Aug 3</date></pub-dates></dates>
<electronic-resource-num>10.5555/a.1</electronic-resource-num></record></records></xml>"""
ENDNOTE_TAGGED = """%0 Journal Article
%A Ash, Peter
%A Birch, Rosa
%T Swelling of
seals
%J J Seals
%V 3
%P 10-19
%D 1999
%8 Aug
%K Rubber
%R 10.5555/a.1
"""
CSL = """[{"id": "a", "type": "article-journal", "title": "Swelling of <i>seals</i>",
"author": [{"family": "Ash", "given": "Peter"}, {"family": "Birch", "given": "Rosa"}],
"translator": [{"family": "Cole"}], "container-title": "J Seals", "volume": 3, "page": "10-19",
"issued": {"date-parts": [[1999, 8]]}, "keyword": "Rubber", "DOI": "10.5555/a.1"}]"""
MODS = """<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>Swelling of seals</title>
</titleInfo><name type="personal"><namePart>Peter Ash</namePart></name>
<name><namePart type="family">Birch</namePart><namePart type="given">Rosa</namePart></name>
<name><namePart>Cole, R.</namePart><role><roleTerm>trl</roleTerm></role></name>
<subject><topic>Rubber</topic></subject><identifier type="doi">10.5555/a.1</identifier>
<relatedItem type="host"><titleInfo><title>J Seals</title></titleInfo><part><date>1999-08</date>
<detail type="volume"><number>3</number></detail><extent><start>10</start><end>19</end></extent>
</part></relatedItem></mods>"""
OVID = """Database: Embase
<1>
Title
  Swelling of seals.[Article]
Author
  Ash, Peter 1;  Birch, Rosa 1,2
Source
  J Seals.   3(2):10-19, August 1999.
Author Keywords
  Rubber.
DOI Number
  10.5555/a.1
"""
DSPACE_XML = """<dublin_core><dcvalue element="title" qualifier="none">Swelling of seals</dcvalue>
<dcvalue element="contributor" qualifier="author">Ash, Peter</dcvalue>
<dcvalue element="contributor" qualifier="author">Birch, Rosa</dcvalue>
<dcvalue element="contributor" qualifier="advisor">Cole, R.</dcvalue>
<dcvalue element="date" qualifier="accessioned">2012-01-01T10:00:00Z</dcvalue>
<dcvalue element="date" qualifier="issued">1999-08</dcvalue>
<dcvalue element="subject">Rubber</dcvalue>
<dcvalue element="identifier" qualifier="doi">10.5555/a.1</dcvalue></dublin_core>"""
OAI_DC = """<OAI-PMH><ListRecords><record><header status="deleted"><identifier>oai:x:1</identifier>
</header></record><record><header><identifier>oai:x:2</identifier></header><metadata>
<oai_dc:dc xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>Swelling of seals</dc:title>
<dc:creator>Peter Ash</dc:creator><dc:creator>Rosa Birch</dc:creator>
<dc:date>2012-01-01T10:00:00Z</dc:date><dc:date>1999-08</dc:date><dc:subject>Rubber</dc:subject>
<dc:identifier>doi:10.5555/a.1</dc:identifier></oai_dc:dc></metadata></record></ListRecords>
</OAI-PMH>"""
RSS = """<rss><channel><title>New</title><item><title>Swelling of seals</title>
<dc:creator>Peter Ash, Rosa Birch</dc:creator><pubDate>Tue, 03 Aug 1999 10:00:00 GMT</pubDate>
<category>Rubber</category><link>https://doi.org/10.5555/a.1</link>
<description><![CDATA[<p>Seals swell.</p>]]></description></item></channel></rss>"""
MARC_TEXT = r"""=LDR  00000nab  2200000 a 4500
=008  990101e199908\\xx\\\\\\\\\\\\000\0\eng\d
=024  7\$a10.5555/a.1$2doi
=100  1\$aAsh, Peter,$eauthor.
=245  10$aSwelling of seals /$cP. Ash.
=653  \\$aRubber
=700  1\$aBirch, Rosa.
=700  1\$aM{uml}uller, R.,$eeditor.
=700  1\$aCole, R.$4trl
=773  0\$tJ Seals$gVol. 3, p. 10-19
"""
WITH_JOURNAL = {
    "Web of Science": WEB_OF_SCIENCE,
    "EndNote XML": ENDNOTE_XML,
    "EndNote tagged": ENDNOTE_TAGGED,
    "CSL-JSON": CSL,
    "MODS": MODS,
    "Ovid": OVID,
    "MARC text": MARC_TEXT,
}
SAMPLES = [*WITH_JOURNAL.items(), ("Dublin", DSPACE_XML), ("Dublin", OAI_DC), ("Atom", RSS)]


def read(content, **options):
    data = content if isinstance(content, bytes) else content.encode()
    return read_documents("x.txt", data, **options)


def only(content, **options):
    (record,) = read(content, **options).entries
    return record


def pack(fields, leader=b"nam0 22", end_of_field=b"\x1e", end_of_record=b"\x1d"):
    directory = body = b""
    for tag, content in fields:
        directory += b"%03d%04d%05d" % (tag, len(content) + 1, len(body))
        body += content + end_of_field
    base = 25 + len(directory)
    head = b"%05d%s%05d   4500" % (base + len(body) + 1, leader, base)
    return head + directory + end_of_field + body + end_of_record


@pytest.mark.parametrize(("label", "text"), SAMPLES, ids=[label for label, _ in SAMPLES])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_each_format_gives_the_same_article(label, text, encoding):
    file = read(text.replace("\n", "\r\n").encode(encoding))
    (record,) = file.entries
    assert file.read_as.startswith(label)
    assert (record.title, record.authors) == ("Swelling of seals", ["Ash, Peter", "Birch, Rosa"])
    assert (record.year, record.month, record.doi) == (1999, 8, "10.5555/a.1")
    assert (record.keywords, record.warnings) == (["Rubber"], [])
    if label in WITH_JOURNAL:
        assert (record.journal, record.volume, record.pages) == ("J Seals", "3", "10-19")
        assert [term.term for term in record.terms] == ["Rubber"]
    if "Cole" in text:
        assert "Cole" in str(record.extra)


@pytest.mark.parametrize("text", [WEB_OF_SCIENCE, ENDNOTE_TAGGED, OVID, MARC_TEXT])
def test_files_that_were_joined_give_every_record(text):
    assert [record.year for record in read(f"{text}\n\ufeff{text}").entries] == [1999, 1999]


@pytest.mark.parametrize("text", [text for _, text in SAMPLES], ids=range(len(SAMPLES)))
def test_a_file_cut_anywhere_is_read_or_refused(text):
    for end in range(1, len(text), 13):
        try:
            entries = read(text[:end]).entries
            assert sum(not isinstance(entry, BadFile) for entry in entries) <= 1
        except BadFile as refusal:
            assert str(refusal).startswith("x.txt")


def test_a_web_of_science_record_is_retracted_or_cut_short():
    assert only(WEB_OF_SCIENCE).retracted
    assert "cut short" in only(WEB_OF_SCIENCE[:-8]).reason


def test_no_break_spaces_and_whole_numbers_with_a_point_change_nothing():
    assert only(MARC_TEXT.replace("=245 ", "=245\xa0")).title == "Swelling of seals"
    assert only("TITLE\xa0Seals\n$\n").title == "Seals"
    record = only(CSL.replace("8]]", "8.0]]").replace(": 3,", ": 3.0,"))
    assert (record.month, record.volume) == (8, "3")


def test_marc_text_has_accents_and_editors():
    record = only(MARC_TEXT)
    assert (record.editors, record.language) == (["Müller, R."], "eng")


def test_a_repository_names_what_it_has_deleted_or_cannot_do():
    assert "oai:x:1" in read(OAI_DC).warnings[0]
    assert only(OAI_DC).extra["OAI identifier"] == "oai:x:2"
    assert read('<OAI-PMH><error code="noRecordsMatch"/></OAI-PMH>').entries == []
    with pytest.raises(BadFile, match="badVerb"):
        read('<OAI-PMH><error code="badVerb"/></OAI-PMH>')


@pytest.mark.parametrize(
    "source",
    [
        "J. Seals. 3(2):10-19, 1999 Aug.",
        "J. Seals. 3 (2) (pp 10-19), 1999. Date of Publication: August 1999.",
        "J. Seals. Vol.3(2), Aug 1999, pp. 10-19.",
    ],
)
def test_ovid_s_databases_each_cite_in_their_own_way(source):
    record = only(f"<1>\nAuthors\n  Ash P.  Birch JR.\nTitle\n  Seals\nSource\n  {source}\n")
    assert (record.journal, record.volume, record.issue) == ("J. Seals", "3", "2")
    assert (record.pages, record.year, len(record.authors)) == ("10-19", 1999, 2)


@pytest.mark.parametrize(
    "name", ["Müller".encode(), "Müller".encode().decode("latin-1").encode(), b"M\xc8uller"]
)
def test_unimarc_is_read_in_its_encodings(name):
    fields = [
        (10, b"  \x1fa0-306-40615-2"),
        (200, b"1 \x1fa<<The >>seal\x1fea survey\x1ffby someone"),
        (210, b"  \x1faParis\x1fcA press\x1fd1993"),
        (700, b" 1\x1fa" + name + b",\x1fbR."),
        (702, b" 1\x1faCole\x1fbR.\x1f4730"),
    ]
    record = only(pack(fields))
    assert (record.title, record.authors) == ("The seal : a survey", ["Müller, R."])
    assert (record.publisher, record.year, record.isbn) == ("A press", 1993, "0-306-40615-2")


ISIS = [
    (24, b"<The> seal #1"),
    (26, b"^aParis^bA press"),
    (69, b"<Rubber><Seals>"),
    (70, b"Ash, P."),
]
WRAPPED = pack(ISIS, b"0000000", b"#", b"#")


@pytest.mark.parametrize(
    "data",
    [
        pack(ISIS, b"0000000"),
        WRAPPED[:80] + b"\r\n" + WRAPPED[80:] + b"\r\n",
        b"!ID 1\n" + b"".join(b"!v%03d!%s\n" % field for field in ISIS),
    ],
)
def test_isis_is_loaded_only_once_its_tags_are_matched(data):
    assert "CDS/ISIS" in only(data).reason
    columns = {"024": "title", "26^b": "publisher", "69": "terms", "70": "authors"}
    first, second = read(data * 2, columns=columns).entries
    assert (first.title, first.publisher, second.authors) == ("The seal #1", "A press", ["Ash, P."])
    assert [term.term for term in first.terms] == ["Rubber", "Seals"]


def test_an_inmagic_dump_has_lists_wrapped_lines_and_quoted_tags():
    dump = "ID 1\nTI Swelling of\n seals\nAU Ash, P.\n; Birch, R.\n'Call Number' QX77\n$\nID 2\n"
    record, cut = read(dump).entries
    assert (record.title, record.authors) == ("Swelling of seals", ["Ash, P.", "Birch, R."])
    assert (record.shelfmark, record.terms, record.extra["ID"]) == ("QX77", [], "1")
    assert "cut short" in cut.reason


def test_labelled_records_with_unknown_tags_wait_to_be_matched():
    dump = "Name: Seals\nWer: Ash, P.\n\nName: Belts\nWer: Cole, R.\n"
    assert "--column" in only(dump).reason
    records = read(dump, columns={"Name": "title", "Wer": "authors"}).entries
    assert [(record.title, record.line) for record in records] == [("Seals", 1), ("Belts", 4)]


def test_dspace_has_a_column_for_each_language():
    text = (
        "id,dc.title,dc.title[en],dc.contributor.author,dc.date.issued\n"
        '1,Joints||Seals,,"Ash, P.::rp1::600||Birch, R.",1999-08\n2,,Belts,,2001\n'
    )
    first, second = read(text).entries
    assert (first.title, first.authors, first.month) == ("Joints", ["Ash, P.", "Birch, R."], 8)
    assert (second.title, first.extra["Further dc.title"]) == ("Belts", "Seals")


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ("<?xml version='1.0'?>\n<books>\n<title>\nA\n</title>\n</books>", "XML .* <books>"),
        ("<!DOCTYPE html>\n<html>\n<title>\nA\n</title></html>", "web page"),
        ('{"status": "ok", "message-type": "work", "message": {}}', "Crossref"),
        ('[{"name": "A", "type": "B"}]', "JSON that describes no documents"),
        ("@prefix skos: <http://www.w3.org/2004/02/skos/core#> .", "thesaurus"),
        ("{\\rtf1 Title\n}", "RTF"),
        (b"SQLite format 3\x00", "SQLite"),
        ("Title\n  Seals\nAuthor\n  Ash, P.\n", "none of the formats"),
        ("Title: Rocks\nAuthor: A library\n\nRocks\n  NT: Slate\n", "none of the formats"),
    ],
)
def test_a_file_of_another_kind_is_named_and_refused(content, named):
    with pytest.raises(BadFile, match=named):
        read(content)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("wos/plain-text.txt", 50),
        ("wos/savedrecs.xls", 865),
        ("endnote/one-line.xml", 179),
        ("endnote/indented.xml", 1),
        ("endnote/entries.enw", 1),
        ("csl/zotero.json", 250),
        ("marc/camel.mrk", 10),
        ("marc/unimarc-books.mrc", 10),
        ("ovid/text.txt", 1),
        ("mods/collection.xml", 3),
        ("csv/ieee.csv", 41),
        ("ris/lens.ris", 49),
    ],
)
def test_real_exports_give_each_record_with_its_title(name, count):
    records = read(shared_file(f"data/records/{name}").read_bytes()).entries
    assert sum(bool(record.title) for record in records) == len(records) == count
    assert not any("</" in record.title + record.abstract for record in records)
