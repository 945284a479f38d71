"""Which field each column of a table fills."""

from typing import NamedTuple

from catalog.formats.documents.field_table import DOCUMENT_FIELDS, order_names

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
    "cas": "Compound: CAS number",
    "inchikey": "Compound: InChIKey",
    "smiles": "Compound: SMILES",
}
# A column can also hold a part of a field, or hold a field in another form.
_PARTIAL_FIELDS = {
    "major_terms": "Major terms",
    "comma_terms": "Terms, divided by commas",
    "date": "Date of publication",
    "first_page": "First page",
    "last_page": "Last page",
    "citation": "Citation, for its volume and pages",
    "term_role": "Role of the terms",
    "term_link": "Link of the terms",
    "term_vocabulary": "Vocabulary of the terms",
}
_LABELS = {field.name: field.label for field in DOCUMENT_FIELDS} | _PARTIAL_FIELDS | COMPOUND_FIELDS
# The menu of column matching begins with the commonest choices.
_FIRST_IN_MENU = (
    *("title", "authors", "terms", "major_terms", "comma_terms", "abstract", "date", "year"),
    *("month", "journal", "coden", "volume", "issue", "pages", "first_page", "last_page"),
    *("citation", "doi", "pmid", "url", "type", "project", "accession", "accessioned"),
    *("entry_number", "abstract_reference", "circulation"),
)
# What a column can be matched to, and how a page names it.
MATCHABLE_FIELDS = {name: _LABELS[name] for name in order_names(_LABELS, first=_FIRST_IN_MENU)}
TERM_FIELDS = ("terms", "major_terms", "comma_terms")
# Any number of columns can supply these.
REPEATABLE_FIELDS = (*TERM_FIELDS, "keywords", "compound_name", "synonyms")
# A column is matched to one of the library's own fields by this and the field's slug.
OWN_PREFIX = "fields."


def get_own_slug(field: str) -> str:
    """Return "donor" for "fields.donor", and "" for any field that is not the library's own."""
    if field.startswith(OWN_PREFIX):
        return field.removeprefix(OWN_PREFIX)
    return ""


class Column(NamedTuple):
    heading: str  # No other column of the table has it.
    field: str  # Empty for a column that is only kept as a note.
    sure: bool  # Otherwise a person should look at it.
    samples: tuple[str, ...]
