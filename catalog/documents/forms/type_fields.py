"""Which of the publication fields suit each type of document."""

from catalog.formats.documents.references import TypeFamily, find_type_family

# Offered while a type is typed. A library may use any other.
USUAL_TYPES = (
    *("Journal Article", "Report", "Book", "Book Chapter", "Conference Paper", "Patent"),
    *("Thesis", "Standard"),
)
_JOURNAL = ("journal", "journal_abbreviation", "coden", "issn", "volume", "issue", "pages", "pmid")
_IMPRINT = ("publisher", "place")
_BOOK = (*_IMPRINT, "editors", "series", "edition", "isbn", "volume", "pages")
_NAMES_BY_FAMILY = {
    TypeFamily.PATENT: ("report_number", *_IMPRINT, "abstract_reference"),
    TypeFamily.STANDARD: ("report_number", *_IMPRINT, "edition", "pages"),
    TypeFamily.THESIS: (*_IMPRINT, "pages"),
    TypeFamily.CHAPTER: ("journal", *_BOOK),
    TypeFamily.ARTICLE: (*_JOURNAL, "abstract_reference"),
    TypeFamily.REPORT: ("report_number", *_IMPRINT, "series", "pages"),
    TypeFamily.BOOK: _BOOK,
    TypeFamily.OTHER: (*_JOURNAL, "abstract_reference", "report_number", *_IMPRINT),
}
# Any other field suits every type.
_TYPED_NAMES: set[str] = set().union(*_NAMES_BY_FAMILY.values())


def list_unsuited_names(document_type: str) -> list[str]:
    return _list_unsuited(find_type_family(document_type))


def list_rules() -> list[tuple[str, list[str]]]:
    """Return, for the form's script, each pattern of types with the fields that do not suit it."""
    return [(family.value, _list_unsuited(family)) for family in TypeFamily]


def _list_unsuited(family: TypeFamily) -> list[str]:
    return sorted(_TYPED_NAMES.difference(_NAMES_BY_FAMILY[family]))
