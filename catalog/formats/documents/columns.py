"""Which field each column of a table fills."""

from typing import NamedTuple

# These make the row a document with one compound.
COMPOUND_FIELDS = {
    "compound_name": "Compound: name",
    "synonyms": "Compound: synonyms",
    "qualifier": "Compound: qualifier",
    "formula": "Compound: formula",
    "sum_formula": "Compound: sum formula, for want of another",
    "classified": "Compound: classified residues",
    "class": "Compound: class",
    "cross_classes": "Compound: cross-reference classes",
}
# What a column can be matched to, and how a page names it.
MATCHABLE_FIELDS = {
    "title": "Title",
    "authors": "Authors",
    "terms": "Terms",
    "major_terms": "Major terms",
    "comma_terms": "Terms, divided by commas",
    "abstract": "Abstract",
    "date": "Date of publication",
    "year": "Year",
    "month": "Month",
    "journal": "Journal",
    "coden": "CODEN",
    "volume": "Volume",
    "issue": "Issue",
    "pages": "Pages",
    "first_page": "First page",
    "last_page": "Last page",
    "citation": "Citation, for its volume and pages",
    "doi": "DOI",
    "pmid": "PMID",
    "url": "URL",
    "type": "Type",
    "project": "Project",
    "accession": "Accession number",
    "accessioned": "Accession date",
    "entry_number": "Entry number",
    "abstract_reference": "Abstract-journal reference",
    "circulation": "Circulation list",
    "restricted": "Restricted",
    "compounds": "Compounds, a list of names",
    "term_role": "Role of the terms",
    "term_link": "Link of the terms",
    "term_vocabulary": "Vocabulary of the terms",
    **COMPOUND_FIELDS,
}
TERM_FIELDS = ("terms", "major_terms", "comma_terms")
# Any number of columns can supply these.
REPEATABLE_FIELDS = (*TERM_FIELDS, "compound_name", "synonyms")


class Column(NamedTuple):
    heading: str  # No other column of the table has it.
    field: str  # Empty for a column that is only kept as a note.
    sure: bool  # Otherwise a person should look at it.
    samples: tuple[str, ...]
