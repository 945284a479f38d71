"""The fields of the query language. The parser, the guided form and the help follow this table.

Importing it loads no models, so that a program can parse queries without setting up Django.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from django.utils.module_loading import import_string
from pyroaring import BitMap

from catalog.formats.documents.field_table import DOCUMENT_FIELDS, Match, list_query_fields
from catalog.search.inverted import full_text

# Takes what was typed and returns the documents. Raises `Refusal` if the value makes no sense.
Finder = Callable[[str], BitMap]

_SPELLERS = {row.search.query_field: row.search.spell for row in DOCUMENT_FIELDS if row.search}


class FieldGroup(Enum):
    TERM = auto()  # Names a term of the thesaurus, may have a role, and is matched link by link.
    RECORD = auto()  # Bibliographic. Holds in all of a document's links.
    COMPOUND = auto()  # Like RECORD, but offered only where chemistry is switched on.


@dataclass(frozen=True)
class SearchField:
    name: str  # What stands before the colon. Lower-case letters only.
    label: str = ""  # In the guided form. A field with no label is not offered there.
    finder: Finder | None = None  # Only term fields have none.
    group: FieldGroup = FieldGroup.RECORD
    example: str = ""  # A value for the help. Fields with none are listed by name only.
    help: str = ""  # HTML, beside the example. If empty, that list of names stands there.
    note: str = ""  # Beside a clause, where the results page shows how the query was read.

    @property
    def is_compound(self) -> bool:
        return self.group is FieldGroup.COMPOUND


def make_phrase_finder(full_text_field: str) -> Finder:
    """Return a finder that looks for a phrase in this field of the full-text index."""

    def find(typed: str) -> BitMap:
        documents = full_text.find_phrase(full_text_field, full_text.require_phrase(typed))
        if spell := _SPELLERS.get(full_text_field):
            star = "*" if typed.endswith("*") else ""
            for spelling in spell(typed):
                phrase = full_text.require_phrase(spelling + star)
                documents |= full_text.find_phrase(full_text_field, phrase)
        return documents

    return find


def make_lazy_finder(function_name: str, module: str = "finders", **options: str) -> Finder:
    """Return a finder that calls this function of a module in `query/`, which needs the models."""

    def find(typed: str) -> BitMap:
        return import_string(f"catalog.search.query.{module}.{function_name}")(typed, **options)

    return find


def _make_compound_finder(function_name: str) -> Finder:
    """Return a finder that calls this function of `query/compound_finders.py`."""

    def find(typed: str) -> BitMap:
        return import_string(f"catalog.search.query.compound_finders.{function_name}")(typed)

    return find


def _make_table_fields() -> dict[str, SearchField]:
    """Return a search field for each one that the table of document fields names."""
    fields = {}
    for row in list_query_fields():
        if row.match is Match.WORDS:
            finder = make_phrase_finder(row.name)
        else:
            finder = make_lazy_finder("find_by_value", field=row.name)
        fields[row.name] = SearchField(row.name, row.label, finder)
    return fields


_FROM_TABLE = _make_table_fields()
# In the order of the guided form and the help. The table's other fields follow these.
_LISTED_FIELDS = (
    SearchField(
        "term",
        label="and all below it",
        group=FieldGroup.TERM,
        example='"Ketones"',
        help="The term and all below it. Add <code>/1</code> for role 1",
        note="the term, and all below it",
    ),
    SearchField(
        "only",
        label="only as assigned",
        group=FieldGroup.TERM,
        example='"Ketones"',
        help="The term as assigned",
        note="the term as assigned",
    ),
    SearchField(
        "major",
        label="where major",
        group=FieldGroup.TERM,
        example='"Seals"',
        help="Where it is marked major",
        note="the term and all below it, where major",
    ),
    SearchField(
        "mapped",
        label="and its exact matches",
        group=FieldGroup.TERM,
        example='"Ketones"',
        help="As <code>term:</code>, and its exact matches in other vocabularies too",
    ),
    SearchField(
        "code",
        group=FieldGroup.TERM,
        example="01.131.01",
        help="The term with that notation or short code",
    ),
    SearchField(
        "text",
        label="A phrase in the title or abstract",
        finder=make_phrase_finder("text"),
        example='"flame retard*"',
        help="A phrase in the title or abstract",
        note="in the title or abstract",
    ),
    SearchField(
        "file",
        label="A phrase in an attached file",
        finder=make_lazy_finder("find_in_files"),
        example='"tensile strength"',
        help="A phrase in the text of an attached file",
        note="in the text of an attached file",
    ),
    SearchField(
        "any",
        finder=make_lazy_finder("find_anywhere", module="stem_finders"),
        example="ulcers",
        help="A word or phrase in any field or file, in any inflection",
        note="in any field, in any inflection",
    ),
    SearchField(
        "near",
        finder=make_lazy_finder("find_near", module="stem_finders"),
        example='"gastric ~3 ulcer"',
        help="Words at most so far apart in one field, in any inflection",
    ),
    SearchField("author", label="Author", finder=make_lazy_finder("find_by_author")),
    _FROM_TABLE["journal"],
    _FROM_TABLE["project"],
    _FROM_TABLE["type"],
    SearchField(
        "accession", label="Accession number", finder=make_lazy_finder("find_by_accession")
    ),
    # No label: the guided form has two boxes of its own for a range of years.
    SearchField("year", finder=make_lazy_finder("find_by_year"), example="1960..1965"),
    SearchField("doi", label="DOI", finder=make_lazy_finder("find_by_doi")),
    SearchField("pmid", label="PMID", finder=make_lazy_finder("find_by_pmid")),
    SearchField(
        "editor", label="Editor", finder=make_lazy_finder("find_by_author", field="editor")
    ),
    SearchField(
        "retracted",
        finder=make_lazy_finder("find_retracted"),
        example="yes",
        help="Documents that have been retracted",
    ),
    SearchField(
        "name",
        label="Name or keyword",
        finder=_make_compound_finder("find_by_name"),
        group=FieldGroup.COMPOUND,
        example="choline",
        help="A word or keyword of a compound’s name or synonym",
        note="in a compound’s name or synonym",
    ),
    SearchField(
        "formula",
        label="Formula",
        finder=make_lazy_finder("find_by_formula"),
        group=FieldGroup.COMPOUND,
        example="C6H6",
        help="A formula or one of its residues, in any spelling",
        note="as a whole or as a residue",
    ),
    SearchField(
        "element",
        label="Elements",
        finder=make_lazy_finder("find_by_element"),
        group=FieldGroup.COMPOUND,
        example="Pt",
        help="A compound with that element",
    ),
    SearchField(
        "cas",
        label="CAS number",
        finder=_make_compound_finder("find_by_cas"),
        group=FieldGroup.COMPOUND,
        example="64-17-5",
        help="A compound with that CAS number",
    ),
    SearchField(
        "inchikey",
        label="InChIKey",
        finder=_make_compound_finder("find_by_inchikey"),
        group=FieldGroup.COMPOUND,
        example="LFQSCWFLJHTTHZ",
        help="An InChIKey, or its first block for every stereoisomer",
    ),
    SearchField(
        "smiles",
        finder=_make_compound_finder("find_by_smiles"),
        group=FieldGroup.COMPOUND,
        example="CCO",
        help="A compound with that whole structure",
    ),
    SearchField(
        "substructure",
        label="Substructure, as SMILES or SMARTS",
        finder=_make_compound_finder("find_by_substructure"),
        group=FieldGroup.COMPOUND,
        example="c1ccncc1",
        help="A structure with that part, as SMILES or SMARTS. Needs dualdex[structures]",
        note="as part of a structure",
    ),
)
_LISTED_NAMES = {field.name for field in _LISTED_FIELDS}
_OTHER_FIELDS = [field for field in _FROM_TABLE.values() if field.name not in _LISTED_NAMES]

SEARCH_FIELDS = (*_LISTED_FIELDS, *_OTHER_FIELDS)
FIELD_NAMES = tuple(field.name for field in SEARCH_FIELDS)
TERM_FIELDS = tuple(field.name for field in SEARCH_FIELDS if field.group is FieldGroup.TERM)
RECORD_FIELDS = tuple(field.name for field in SEARCH_FIELDS if field.group is FieldGroup.RECORD)
FINDERS = {field.name: field.finder for field in SEARCH_FIELDS if field.finder}


def get_labels(group: FieldGroup) -> dict[str, str]:
    """Return the labels of the group's fields that the guided form offers, by name."""
    labels = {}
    for field in SEARCH_FIELDS:
        if field.group is group and field.label:
            labels[field.name] = field.label
    return labels


def get_note(name: str) -> str:
    for field in SEARCH_FIELDS:
        if field.name == name:
            return field.note
    return ""
