"""What databases, reference managers and people call their columns."""

from collections.abc import Sequence
from typing import NamedTuple

from catalog.formats.documents.bibliographic import dublin_core
from catalog.formats.documents.fields import find_field_name
from catalog.formats.tables import column_key

_SURE_COMPOUND_FIELDS = {"compound_name", "formula", "sum_formula", "cas", "inchikey", "smiles"}
# A table with none of these describes something other than documents.
IDENTIFYING = {"title", "accession", "doi", "pmid", "abstract", "authors", *_SURE_COMPOUND_FIELDS}


def _list_keys(headings: str) -> list[str]:
    return [column_key(heading) for heading in headings.split(",")]


def _map_keys(**headings_by_field: str) -> dict[str, str]:
    """Return the field for the column key of each of its comma-separated headings."""
    fields = {}
    for field, headings in headings_by_field.items():
        for key in _list_keys(headings):
            fields[key] = field
    return fields


# Headings besides the names in the field table. Of two columns for one field, the one named
# earlier here fills it.
_SURE = _map_keys(
    accession="accession nr, accession num, acc number, accession numbers",
    accessioned="date accessioned",
    title="titles, item title, primary title, report title, paper title, titel, titre, titulo",
    authors="author names, author name, creator, creators, contributors, author full names,"
    "autor, autoren, autores, auteur, auteurs, verfasser",
    abstract="abstract note, abstracts, summary, zusammenfassung, resume, resumen",
    year="published year, pub year, year published, year of publication, jahr, annee, ano, jaar",
    month="published month, publication month",
    date="date of publication, publication date, date published, pub date, issue date, cover date,"
    "date, datum, fecha",
    journal="journal/book, journal name, secondary title, periodical, pub title, zeitschrift,"
    "revue, revista",
    volume="journal volume, volume number",
    issue="journal issue, issue number",
    pages="pagination, page range, page, pp, seiten",
    first_page="first page, start page, page start, beginning page",
    last_page="last page, end page, page end, ending page",
    type="item type, reference type, ref type, publication type, type of document, content type,"
    "document identifier",
    project="project number, project no",
    doi="item doi, doi link",
    pmid="medline pmid",
    url="link, full text link, document url, article url, pdf link, plink",
    terms="author keywords, index keywords, indexed keywords, keywords plus, manual tags,"
    "automatic tags, tags, subject, subject terms, subject headings, index terms, descriptor, mesh,"
    "mesh headings, ieee terms, controlled terms, inspec controlled terms, emtree drug index terms,"
    "emtree medical index terms, schlagworte, schlagworter, mots cles, palabras clave",
    major_terms="major terms, major subjects, emtree drug index terms (major focus),"
    "emtree medical index terms (major focus)",
    editors="book editors, editor(s), herausgeber",
    publisher="publisher name, book publisher, verlag, editeur, editorial",
    place="place published, publisher city, publisher location, publication place, verlagsort",
    series="book series title, collection title, reihe",
    edition="auflage",
    isbn="isbns, isbn 13, isbn 10",
    issn="issns",
    report_number="report nr, report numbers, technical report number, patent nr",
    language="language of original document, article language, sprache, langue, idioma",
    shelfmark="call no, shelf number, shelf location, classmark, class mark, signatur, cote",
    journal_abbreviation="abbreviated source title, journal iso abbreviation, abbreviated journal",
    citation="citation",
    term_vocabulary="term vocabulary",
    term_role="term role, role indicator",
    term_link="term link, link letter",
    compound_name="compound name, compound, chemical name, systematic name, iupac name,"
    "substance name, chemical name systematic, chemical name common",
    formula="moiety formula, formula moiety, chemical formula moiety, formula, molecular formula,"
    "chemical formula, mol formula, formel, formule",
    sum_formula="sum formula, formula sum, chemical formula sum, empirical formula, hill formula,"
    "summenformel, formule brute",
    cas="cas number, cas no, cas nr, cas rn, cas registry number, cas nummer, numero cas, cas",
    inchikey="inchikey, standard inchikey, std inchikey",
    smiles="isomeric smiles, smiles, canonical smiles, smiles string, smiles code",
)
# These mean a part of a compound only beside a column that is surely a compound's.
_BESIDE_A_COMPOUND = _map_keys(
    compound_name="name, names, common name, trivial name, preferred name, substance, chemical,"
    "nom, nombre",
    synonyms="synonym, synonyms, other names, other name, trade name, trade names",
    qualifier="qualifier",
    classified="classified, classified residues",
    cross_classes="cross classes, cross reference classes",
    **{"class": "basic class, class"},
)
# These belong to the term only in a table with one term to a row.
_BESIDE_A_TERM = _map_keys(term_role="role", term_link="link")
# These usually mean the field, but not always.
_LIKELY = _map_keys(
    title="name, document, report, article",
    authors="by, written by, writer, first author",
    abstract="description",
    journal="source, publication",
    terms="topics, topic, categories, category",
    date="published, issued",
)
# The two-letter tags of Web of Science and Ovid count only where a title and authors have them.
_TAGS = _map_keys(
    title="TI",
    authors="AU",
    abstract="AB",
    journal="SO",
    year="PY, YR",
    date="PD",
    volume="VL",
    issue="IS",
    first_page="BP",
    last_page="EP",
    type="DT",
    doi="DI, DO",
    pmid="PM",
    terms="DE, ID, KW, MH",
    editors="BE",
    publisher="PU, PB",
    place="PI",
    series="SE",
    isbn="BN",
    language="LA",
    journal_abbreviation="JI",
)
# These are kept as notes without asking.
_PLAIN_NOTES = _list_keys(
    "id, no, nr, row, key, record id, record number, note, notes, comments, extra, publisher,"
    "language, issn, isbn, edition, place, editor, editors, series, call number"
)
# A column that only another system's export has.
_OF_OTHER_SYSTEMS = _list_keys(
    "library catalog, eid, nihms id, pui, embase link, ut, ut (unique wos id), ut (unique id),"
    " reference type,"
    "ref type, secondary title, name of database, database provider, database, covidence, plink,"
    "store id, central id, lens id, publication id, ieee terms"
)
_DUBLIN_CORE_KEYS = ("dctitle", "dccreator", "dccontributor", "dctermstitle", "dublincoretitle")
_RANKS = {key: rank for rank, key in enumerate([*_SURE, *_TAGS, *_LIKELY], 1)}


class ColumnGuess(NamedTuple):
    field: str
    sure: bool
    rank: int = 0  # Among the columns for one field, the lowest fills it.


def is_known(key: str) -> bool:
    return bool(find_field_name(key)) or key in _RANKS or key.startswith(_DUBLIN_CORE_KEYS)


def is_from_another_system(headings: Sequence[str]) -> bool:
    if any(map(dublin_core.read_heading, headings)):
        return True
    return any(column_key(heading) in _OF_OTHER_SYSTEMS for heading in headings)


def divides_terms_by_commas(headings: Sequence[str]) -> bool:
    """Return whether the table is from Embase, which uses commas and never inverts a term."""
    return any(column_key(name).startswith(("emtree", "embase")) for name in headings)


def guess_columns(headings: Sequence[str]) -> list[ColumnGuess]:
    """Return the field that each heading seems to name."""
    keys = [column_key(heading) for heading in headings]
    sure_fields = dict(_SURE)
    if "ti" in keys and "au" in keys:
        sure_fields |= _TAGS
        if {"pt", "de", "ut"}.isdisjoint(keys):
            del sure_fields["id"]  # Only Web of Science has keywords under it.
    for key, heading in zip(keys, headings, strict=True):
        if field := _find_dublin_core_field(heading):
            sure_fields[key] = field
    if any(_SURE.get(key) in _SURE_COMPOUND_FIELDS for key in keys):
        sure_fields |= _BESIDE_A_COMPOUND
    if "term" in keys:
        sure_fields |= _BESIDE_A_TERM
    is_export = is_from_another_system(headings)
    return [_guess_column(key, sure_fields, is_export) for key in keys]


def _find_dublin_core_field(heading: str) -> str:
    field = dublin_core.find_field(dublin_core.read_heading(heading))
    return "terms" if field == "keywords" else field


def _guess_column(key: str, sure_fields: dict[str, str], is_export: bool) -> ColumnGuess:
    field = find_field_name(key) or sure_fields.get(key)
    if field and key == column_key(field):
        return ColumnGuess(field, sure=True, rank=-1)
    if field:
        return ColumnGuess(field, sure=True, rank=_RANKS.get(key, 0))
    if key in _LIKELY and not is_export:
        return ColumnGuess(_LIKELY[key], sure=False, rank=_RANKS[key])
    return ColumnGuess("", sure=is_export or key in _PLAIN_NOTES)
