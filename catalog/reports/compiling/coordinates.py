"""The lettered fields of Allen 1979: a KWIC line's coordinates (Table II), and Table V."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from catalog.chemistry.formulas import format_atoms
from catalog.errors import Refusal
from catalog.reports.compiling.subjects import Subject
from catalog.reports.fixed_width import measure_width, shorten, take_start

MAX_KEYWORD_WIDTH = 12
MAX_JOURNAL_WIDTH = 25
_QUALIFIER_MARKS = {"absolute configuration": "a", "neutron": "n"}
_CODE = re.compile(r"([^\W\d_]+)\s*(?:=\s*)?([0-9]{1,9})?|[^\s,;.:/]")

Cells = tuple[str, ...]


class LetteredField(NamedTuple):
    """A field that is chosen by its letter. Its values stand in one or more narrow columns."""

    code: str
    name: str  # Accepted in place of the code.
    heading: str
    cells: Callable[[Subject, int], Cells]
    width: Callable[[int], int]  # As in Table V, with two spaces after it.
    sizes: range = range(0)  # What may follow the code, as the 3 in K=3.
    size: int = 0
    flush_right: Sequence[int] = ()  # The positions of the cells that are set flush right.
    has_subscripts: bool = False

    def of(self, subject: Subject) -> Cells:
        """Return this field's cells for the subject."""
        return self.cells(subject, self.size)


def _format_number(value: object) -> str:
    if value is None:
        return ""
    return str(value)


def _pad(cells: Iterable[str], size: int) -> Cells:
    """Return exactly `size` cells, dropping extra ones or adding blank ones."""
    blanks = [""] * size
    return (*cells, *blanks)[:size]


def _format_accession(subject: Subject, _: int) -> Cells:
    return (subject.document.accession,)


def _format_entry_number(subject: Subject, _: int) -> Cells:
    number = subject.document.entry_number
    if not number:
        return ("",)
    qualifier = subject.compound.qualifier.lower()
    for phrase, mark in _QUALIFIER_MARKS.items():
        if phrase in qualifier:
            number += mark
    return (number,)


def _format_short_entry_number(subject: Subject, _: int) -> Cells:
    return (re.sub(r"^[0-9]+\. ?", "", subject.document.entry_number),)


def _format_batch(subject: Subject, _: int) -> Cells:
    if not subject.document.batch:
        return ("",)
    return (f"B-{subject.document.batch:02}",)


def _format_accession_date(subject: Subject, size: int) -> Cells:
    cells = (subject.document.accessioned.isoformat(), *_format_batch(subject, 0))
    return cells[:size]


def _format_cross_classes(subject: Subject, size: int) -> Cells:
    return _pad(map(str, subject.compound.cross_classes), size)


def _format_atoms(subject: Subject, size: int) -> Cells:
    if not subject.formula:
        return _pad([], size)
    counts = subject.formula.residues[0].counts[:size]
    return _pad([format_atoms([count]) for count in counts], size)


def _format_carbon_and_hydrogen(subject: Subject, _: int) -> Cells:
    if not subject.formula:
        return "", ""
    atoms = {}
    for symbol, count in subject.formula.residues[0].counts:
        if symbol in ("C", "H", "D"):
            atoms[symbol] = format_atoms([(symbol, count)])
    return atoms.get("C", ""), atoms.get("H") or atoms.get("D", "")


def _format_keywords(subject: Subject, size: int) -> Cells:
    """Return the name's keywords. Of two cells or more, the last is for a synonym's, marked +."""
    name_points, *synonym_points = subject.compound.index_points or [()]
    name_keywords = _list_keywords(name_points)
    if len(name_keywords) > 1 and name_keywords[0].endswith(f"yl{name_keywords[1].lower()}"):
        # Cells are few, so the parent comes before the whole word: Butazone, Phenylbutazone.
        name_keywords.append(name_keywords.pop(0))
    synonym_keywords = []
    for keyword in _list_keywords(chain.from_iterable(synonym_points)):
        if keyword not in name_keywords:
            synonym_keywords.append(f"+{keyword}")
    room_for_name = size
    if synonym_keywords and size > 1:
        room_for_name -= 1
    keywords = name_keywords[:room_for_name] + synonym_keywords
    return _pad([take_start(keyword, MAX_KEYWORD_WIDTH) for keyword in keywords], size)


def _list_keywords(index_points: Iterable[tuple[int, str]]) -> list[str]:
    """Return the keywords capitalised, each once."""
    return list(dict.fromkeys(keyword.capitalize() for _, keyword in index_points))


def _format_reference(subject: Subject, size: int) -> Cells:
    document = subject.document
    journal = document.coden if size == 1 else shorten(document.journal, MAX_JOURNAL_WIDTH)
    first_page = re.split("[-–,]", document.pages)[0].strip()
    year = _format_number(document.year)
    return journal, shorten(document.volume, 6), shorten(first_page, 8), year


def _format_authors(subject: Subject, size: int) -> Cells:
    """Return as many names as fit. The first is cut short rather than left out."""
    first, *others = subject.authors or [""]
    text = shorten(first, size)
    for name in others:
        longer_text = f"{text}; {name}"
        if measure_width(longer_text) > size:
            break
        text = longer_text
    return (text,)


def _make_number_field(
    code: str, name: str, heading: str, width: int, get_number: Callable[[Subject], object]
) -> LetteredField:
    def format_cells(subject: Subject, _: int) -> Cells:
        return (_format_number(get_number(subject)),)

    return LetteredField(code, name, heading, format_cells, lambda _: width, flush_right=[0])


_TABLE_V = (
    LetteredField("R", "accession", "Number", _format_accession, lambda _: 10),
    _make_number_field("C", "class", "Cl.", 4, lambda subject: subject.compound.basic_class),
    _make_number_field("N", "sequence", "Seq.", 8, lambda subject: subject.sequence),
    LetteredField("M", "entry", "Entry", _format_entry_number, lambda _: 11),
    LetteredField("X", "short", "Entry", _format_short_entry_number, lambda _: 8),
    _make_number_field("Y", "year", "Year", 4, lambda subject: subject.document.year),
    LetteredField("B", "batch", "Batch", _format_batch, lambda _: 6),
    LetteredField(
        "A",
        "accessioned",
        "Accession",
        _format_accession_date,
        width=lambda size: 5 * size + 5,
        sizes=range(1, 3),
        size=1,
    ),
    LetteredField(
        "O",
        "cross",
        "Also",
        _format_cross_classes,
        width=lambda size: 5 * size + 1,
        sizes=range(1, 13),
        size=3,
    ),
    LetteredField(
        "F",
        "formula",
        "Formula",
        _format_atoms,
        width=lambda size: 5 * size + 1,
        sizes=range(1, 13),
        size=3,
        has_subscripts=True,
    ),
    LetteredField(
        "K",
        "keywords",
        "Keywords",
        _format_keywords,
        width=lambda size: 13 * size + 1,
        sizes=range(1, 11),
        size=2,
    ),
    LetteredField(
        "J",
        "journal",
        "Reference",
        _format_reference,
        width=lambda size: 25 * size - 7,
        sizes=range(1, 3),
        size=2,
        flush_right=[1, 2, 3],
    ),
    LetteredField(
        "Z",
        "authors",
        "Authors",
        _format_authors,
        width=lambda size: size + 2,
        sizes=range(1, 1000),
        size=30,
    ),
)
MULTIPOINT_FIELDS = {field.code: field for field in _TABLE_V}
# Table II, with the year, which suits an index of titles.
KWIC_COORDINATES = {code: MULTIPOINT_FIELDS[code] for code in "RMXCONY"}
KWIC_COORDINATES["F"] = MULTIPOINT_FIELDS["F"]._replace(
    heading="C H", cells=_format_carbon_and_hydrogen, sizes=range(0)
)


def read_fields(text: str, offered: Mapping[str, LetteredField]) -> list[LetteredField]:
    """Parse a list of codes or names in any case, such as `R, C, K=3` or `accession year`."""
    fields_by_word = {}
    for offered_field in offered.values():
        fields_by_word[offered_field.code.lower()] = offered_field
        fields_by_word[offered_field.name.lower()] = offered_field

    chosen_fields: dict[str, LetteredField] = {}
    for match in _CODE.finditer(text):
        word, size = match.groups(default="")
        field = fields_by_word.get(word.lower())
        if field is None:
            choices = describe_fields(offered)
            raise Refusal(f"There is no field “{match[0].strip()}”. Choose from {choices}.")
        if size and not field.sizes:
            raise Refusal(f"{field.code} takes no number.")
        if size and int(size) not in field.sizes:
            raise Refusal(f"{field.code} takes a number from 1 to {field.sizes[-1]}.")
        if field.code in chosen_fields:
            raise Refusal(f"{field.code} is given twice.")
        chosen_fields[field.code] = field._replace(size=int(size or field.size))
    if not chosen_fields:
        raise Refusal(f"Name at least one of {describe_fields(offered)}.")
    return list(chosen_fields.values())


def describe_fields(offered: Mapping[str, LetteredField]) -> str:
    """Return the fields as a list for people to read, such as `R (accession), K=n (keywords)`."""
    descriptions = []
    for field in offered.values():
        if field.sizes:
            descriptions.append(f"{field.code}=n ({field.name})")
        else:
            descriptions.append(f"{field.code} ({field.name})")
    return ", ".join(descriptions)
