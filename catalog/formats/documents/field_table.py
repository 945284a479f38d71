"""The one table of a document's fields.

It drives the indexing form, the record page, search, the API, history, and every import and
export. To add a field, add it to the `Document` model, make the migration, and add a row at the
end of `DOCUMENT_FIELDS`:

    DocumentField("donor", "Donor", search=Search("donor")),
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date
from enum import Enum, auto
from typing import Any, NamedTuple

from catalog.formats.documents import identifiers, values
from catalog.formats.thesaurus.languages import spell_languages


@dataclass(frozen=True)
class Kind:
    """The type of a field's value, and how it is read from a file."""

    python_type: Any
    read: Callable[[Any], Any]


# For a CharField or TextField that is not nullable.
TEXT = Kind(str, values.read_text)
PARAGRAPHS = Kind(str, values.read_paragraphs)
DOI = Kind(str, values.read_doi)
PMID = Kind(str, values.read_pmid)
# For a JSONField(default=list) that holds strings.
LIST = Kind(list[str], values.read_text_list)
YEAR = Kind(int, values.read_year)
MONTH = Kind(int, values.read_month)
DATE = Kind(date, values.read_date)
YES_OR_NO = Kind(bool, values.read_boolean)
# Terms and compounds. `fields.py` reads each item further, into a record of its own.
OBJECTS = Kind(list[Any], values.read_list)
# The library's own fields: their values by slug.
OWN_VALUES = Kind(dict[str, Any], values.read_object)


class FormSection(Enum):
    """Where the indexing form shows a field."""

    MAIN = auto()  # At the top, in full width.
    BRIEF = auto()  # Below those, side by side.
    SOURCE = auto()  # Under "Publication and identifiers".
    CUSTOM = auto()  # The form's template places it by name.


class Match(Enum):
    """How a query field finds documents."""

    WORDS = auto()  # By a word or phrase in the full-text index.
    VALUE = auto()  # By the whole value, which has a posting list.
    COLUMN = auto()  # Not indexed: search has code of its own that reads the column.


@dataclass(frozen=True)
class Search:
    """A field's search settings. Fields that name the same query field are searched together."""

    query_field: str  # Lower-case letters, as typed before the colon.
    match: Match = Match.WORDS
    facet: bool = False  # Whether a result can be narrowed by its values.
    # Returns other spellings of a value. They are indexed beside it, and searched for beside it.
    spell: Callable[[str], list[str]] | None = None
    narrow_field: str = ""  # A second query field, which searches this field's words alone.

    @property
    def has_posting_lists(self) -> bool:
        return self.facet or self.match is Match.VALUE


@dataclass(frozen=True)
class DocumentField:
    """One row of the table. With the defaults, a field is edited, shown and exchanged as text."""

    name: str  # In the model, JSON Lines, CSV and the API.
    label: str  # In column matching and on the record page. The form uses the model's own.
    kind: Kind = TEXT
    _: KW_ONLY
    other_names: tuple[str, ...] = ()  # What else a file's key or column may be called.
    is_column: bool = True  # False if it has a database table, and so code, of its own.
    form: FormSection | None = FormSection.SOURCE  # None if only imports set it.
    is_listed: bool = True  # False if the record page's template places it by name.
    page_label: str = ""  # If the record page does not use `label`.
    link: str = ""  # The address that a value links to, with {} for the value.
    in_notes: bool = True  # False only if RIS, BibTeX and MARC all have a field for it.
    note_label: str = ""  # If it is not the name. Exported files hold it, so never change it.
    search: Search | None = None

    @property
    def is_list(self) -> bool:
        return self.kind in (LIST, OBJECTS)

    def list_values(self, value: Any) -> list[Any]:
        """Return a list's items, or a single value alone in a list, or nothing if it is empty."""
        if not value:
            return []
        if self.is_list:
            return value
        return [value]

    def list_passages(self, value: Any) -> list[tuple[str, str]]:
        """Return what the full-text index holds of a value, as pairs of query field and text."""
        if self.search is None or self.search.match is not Match.WORDS:
            return []
        passages = []
        for text in map(str, self.list_values(value)):
            passages.append((self.search.query_field, text))
            if self.search.narrow_field:
                passages.append((self.search.narrow_field, text))
            if self.search.spell:
                for spelling in self.search.spell(text):
                    passages.append((self.search.query_field, spelling))
        return passages


# In the order of JSON Lines, the form and the record page. The search index stores its headings
# in this order too, so add new rows at the end.
DOCUMENT_FIELDS = (
    DocumentField(
        "accession",
        "Accession number",
        other_names=("accession number", "accession no", "acc no"),
        form=FormSection.BRIEF,
        is_listed=False,
        note_label="accession number",
        search=Search("accession", Match.COLUMN),
    ),
    DocumentField(
        "accessioned",
        "Accession date",
        DATE,
        other_names=("accession date",),
        form=None,
        is_listed=False,
        note_label="accession date",
    ),
    DocumentField(
        "title",
        "Title",
        other_names=("article title", "document title"),
        form=FormSection.MAIN,
        is_listed=False,
        in_notes=False,
        search=Search("text", narrow_field="title"),
    ),
    DocumentField(
        "abstract",
        "Abstract",
        PARAGRAPHS,
        form=FormSection.MAIN,
        is_listed=False,
        in_notes=False,
        search=Search("text"),
    ),
    DocumentField(
        "year",
        "Year",
        YEAR,
        other_names=("publication year",),
        form=FormSection.BRIEF,
        is_listed=False,
        in_notes=False,
        search=Search("year", Match.VALUE, facet=True),
    ),
    DocumentField("month", "Month", MONTH, form=FormSection.BRIEF, is_listed=False),
    DocumentField(
        "journal",
        "Journal",
        other_names=("journal title", "source title", "publication title"),
        is_listed=False,
        in_notes=False,
        search=Search("journal", facet=True),
    ),
    DocumentField("coden", "CODEN", is_listed=False, note_label="CODEN", search=Search("journal")),
    DocumentField("volume", "Volume", other_names=("vol",), in_notes=False),
    DocumentField("issue", "Issue", in_notes=False),
    DocumentField("pages", "Pages", in_notes=False),
    DocumentField(
        "project",
        "Project",
        form=FormSection.BRIEF,
        search=Search("project", Match.VALUE, facet=True),
    ),
    DocumentField(
        "type",
        "Type",
        other_names=("document type",),
        form=FormSection.BRIEF,
        is_listed=False,
        search=Search("type", facet=True),
    ),
    DocumentField("entry_number", "Entry number", form=FormSection.CUSTOM),
    DocumentField("abstract_reference", "Abstract-journal reference", page_label="Abstracted in"),
    DocumentField(
        "doi",
        "DOI",
        DOI,
        link="https://doi.org/{}",
        in_notes=False,
        search=Search("doi", Match.COLUMN),
    ),
    DocumentField(
        "pmid",
        "PMID",
        PMID,
        other_names=("pubmed id",),
        link="https://pubmed.ncbi.nlm.nih.gov/{}/",
        in_notes=False,
        search=Search("pmid", Match.COLUMN),
    ),
    DocumentField("url", "URL", link="{}", in_notes=False),
    DocumentField("restricted", "Restricted", YES_OR_NO, form=FormSection.CUSTOM, is_listed=False),
    DocumentField(
        "authors",
        "Authors",
        LIST,
        other_names=("author", "author(s)"),
        is_column=False,
        form=FormSection.MAIN,
        is_listed=False,
        in_notes=False,
        search=Search("author", facet=True),
    ),
    DocumentField(
        "terms",
        "Terms",
        OBJECTS,
        other_names=("term", "keywords", "keyword", "subjects", "descriptors", "mesh terms"),
        is_column=False,
        form=FormSection.CUSTOM,
        is_listed=False,
    ),
    DocumentField(
        "circulation",
        "Circulation list",
        LIST,
        other_names=("circulation list",),
        is_column=False,
        form=FormSection.CUSTOM,
        is_listed=False,
        note_label="circulation list",
    ),
    DocumentField(
        "compounds",
        "Compounds, a list of names",
        OBJECTS,
        is_column=False,
        form=FormSection.CUSTOM,
        is_listed=False,
    ),
    DocumentField(
        "editors", "Editors", LIST, other_names=("editor",), in_notes=False, search=Search("editor")
    ),
    DocumentField("publisher", "Publisher", in_notes=False, search=Search("publisher", facet=True)),
    DocumentField(
        "place",
        "Place",
        other_names=("place of publication",),
        in_notes=False,
        search=Search("place"),
    ),
    DocumentField(
        "series", "Series", other_names=("series title",), in_notes=False, search=Search("series")
    ),
    DocumentField("edition", "Edition", in_notes=False, search=Search("edition")),
    DocumentField("isbn", "ISBN", search=Search("isbn", spell=identifiers.spell_isbns)),
    DocumentField("issn", "ISSN", search=Search("issn", spell=identifiers.spell_issns)),
    DocumentField(
        "report_number",
        "Report or patent number",
        other_names=("report no", "patent number", "patent no"),
        page_label="Number",
        search=Search("number", spell=identifiers.spell_numbers),
    ),
    DocumentField(
        "language", "Language", search=Search("language", facet=True, spell=spell_languages)
    ),
    DocumentField(
        "shelfmark",
        "Shelfmark",
        other_names=("shelf mark", "call number"),
        in_notes=False,
        search=Search("shelfmark", spell=identifiers.spell_numbers),
    ),
    DocumentField(
        "notes", "Notes", PARAGRAPHS, other_names=("note",), in_notes=False, search=Search("notes")
    ),
    DocumentField("keywords", "Free keywords", LIST, search=Search("keyword")),
    DocumentField(
        "other_types", "Further types", LIST, is_listed=False, search=Search("type", facet=True)
    ),
    DocumentField("journal_abbreviation", "Journal abbreviation", search=Search("journal")),
    DocumentField(
        "retracted",
        "Retracted",
        YES_OR_NO,
        is_listed=False,
        search=Search("retracted", Match.COLUMN),
    ),
    DocumentField(
        "fields",
        "The library’s own fields, as JSON",
        OWN_VALUES,
        is_column=False,
        form=None,
        is_listed=False,
    ),
)

FIELDS_BY_NAME = {field.name: field for field in DOCUMENT_FIELDS}
COLUMN_FIELDS = tuple(field for field in DOCUMENT_FIELDS if field.is_column)

# The model's fields that have no row. A test fails for one that is neither here nor in the table.
HISTORY_ONLY_FIELDS = ("attachment", "attachment_name", "extra")
BOOKKEEPING_FIELDS = ("id", "accession_key", "status", "batch", "alerts_due")


class TableQueryField(NamedTuple):
    """A field of the query language that the table defines."""

    name: str
    label: str
    match: Match
    is_facet: bool


def list_query_fields() -> list[TableQueryField]:
    """Return the table's query fields, each once, however many document fields it searches."""
    query_fields: dict[str, TableQueryField] = {}
    for field in DOCUMENT_FIELDS:
        if field.search is None:
            continue
        name = field.search.query_field
        label = field.label if name == field.name else name.title()
        if name not in query_fields:
            query_fields[name] = TableQueryField(
                name, label, field.search.match, field.search.facet
            )
        if narrow_name := field.search.narrow_field:
            query_fields[narrow_name] = TableQueryField(
                narrow_name, field.label, Match.WORDS, False
            )
    return list(query_fields.values())


def order_names(names: Iterable[str], first: Sequence[str]) -> list[str]:
    """Return the names with those of `first` in front, in its order.

    This is for a format that has an order of its own to keep. A new field simply comes last.
    """
    names = list(names)
    leading = [name for name in first if name in names]
    others = [name for name in names if name not in first]
    return leading + others
