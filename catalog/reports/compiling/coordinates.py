"""The lettered fields of Allen 1979: a KWIC line's coordinates (Table II), and Table V."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from catalog.chemistry.formulas import atoms_text
from catalog.errors import Refusal
from catalog.reports.compiling.subjects import Subject
from catalog.reports.fixed_width import measure_width, shorten, take_start

MAX_KEYWORD_WIDTH, MAX_JOURNAL_WIDTH = 12, 25
_QUALIFIER_MARKS = {"absolute configuration": "a", "neutron": "n"}
_CODE = re.compile(r"([^\W\d_]+)\s*(?:=\s*)?([0-9]{1,9})?|[^\s,;.:/]")

Cells = tuple[str, ...]


class LetteredField(NamedTuple):
    """Its values stand in one or more narrow columns."""

    code: str
    name: str  # Accepted in place of the code.
    heading: str
    cells: Callable[[Subject, int], Cells]
    width: Callable[[int], int]  # As in Table V, with two spaces after it.
    sizes: range = range(0)  # What may follow the code, as the 3 in K=3.
    size: int = 0
    flush_right: Sequence[int] = ()  # Which of its cells.
    has_subscripts: bool = False

    def of(self, subject: Subject) -> Cells:
        return self.cells(subject, self.size)


def _text(value: object) -> str:
    return "" if value is None else str(value)


def _padded(cells: Iterable[str], size: int) -> Cells:
    return (*cells, *[""] * size)[:size]


def _entry_number(subject: Subject, _: int) -> Cells:
    number, qualifier = subject.document.entry_number, subject.compound.qualifier.lower()
    marks = (mark for words, mark in _QUALIFIER_MARKS.items() if words in qualifier)
    return (number and number + "".join(marks),)


def _short_entry_number(subject: Subject, _: int) -> Cells:
    return (re.sub(r"^[0-9]+\. ?", "", subject.document.entry_number),)


def _batch(subject: Subject, _: int) -> Cells:
    return (f"B-{subject.document.batch:02}" if subject.document.batch else "",)


def _accession_date(subject: Subject, size: int) -> Cells:
    return (subject.document.accessioned.isoformat(), *_batch(subject, 0))[:size]


def _cross_classes(subject: Subject, size: int) -> Cells:
    return _padded(map(str, subject.compound.cross_classes), size)


def _atoms(subject: Subject, size: int) -> Cells:
    counts = subject.formula.residues[0].counts[:size] if subject.formula else ()
    return _padded((atoms_text([each]) for each in counts), size)


def _carbon_and_hydrogen(subject: Subject, _: int) -> Cells:
    counts = subject.formula.residues[0].counts if subject.formula else ()
    atoms = {each[0]: atoms_text([each]) for each in counts if each[0] in ("C", "H", "D")}
    return atoms.get("C", ""), atoms.get("H") or atoms.get("D", "")


def _keywords(subject: Subject, size: int) -> Cells:
    """Given two places or more, the last goes to a synonym's keyword, marked +."""
    of_name, *of_synonyms = subject.compound.index_points or [()]
    own = list(dict.fromkeys(text.capitalize() for _, text in of_name))
    others = dict.fromkeys(text.capitalize() for points in of_synonyms for _, text in points)
    marked = [f"+{text}" for text in others if text not in own]
    chosen = own[: size - 1 if marked and size > 1 else size] + marked
    return _padded((take_start(text, MAX_KEYWORD_WIDTH) for text in chosen), size)


def _reference(subject: Subject, size: int) -> Cells:
    document = subject.document
    journal = document.coden if size == 1 else shorten(document.journal, MAX_JOURNAL_WIDTH)
    first_page = re.split("[-–,]", document.pages)[0].strip()
    return journal, shorten(document.volume, 6), shorten(first_page, 8), _text(document.year)


def _authors(subject: Subject, size: int) -> Cells:
    """Names that would overspill are left out, but the first is cut rather than lost."""
    first, *others = subject.authors or [""]
    listed = shorten(first, size)
    for name in others:
        if measure_width(longer := f"{listed}; {name}") > size:
            break
        listed = longer
    return (listed,)


def _single(
    code: str, name: str, heading: str, width: int, value: Callable[[Subject], object]
) -> LetteredField:
    """A field that is one number."""
    return LetteredField(
        code, name, heading, lambda each, _: (_text(value(each)),), lambda _: width, flush_right=[0]
    )


MULTIPOINT_FIELDS = {
    field.code: field
    for field in (
        LetteredField(
            "R", "accession", "Number", lambda each, _: (each.document.accession,), lambda _: 10
        ),
        _single("C", "class", "Cl.", 4, lambda each: each.compound.basic_class),
        _single("N", "sequence", "Seq.", 8, lambda each: each.sequence),
        LetteredField("M", "entry", "Entry", _entry_number, lambda _: 11),
        LetteredField("X", "short", "Entry", _short_entry_number, lambda _: 8),
        _single("Y", "year", "Year", 4, lambda each: each.document.year),
        LetteredField("B", "batch", "Batch", _batch, lambda _: 6),
        LetteredField(
            "A", "accessioned", "Accession", _accession_date, lambda n: 5 * n + 5, range(1, 3), 1
        ),
        LetteredField("O", "cross", "Also", _cross_classes, lambda n: 5 * n + 1, range(1, 13), 3),
        LetteredField(
            "F", "formula", "Formula", _atoms, lambda n: 5 * n + 1, range(1, 13), 3, (), True
        ),
        LetteredField(
            "K", "keywords", "Keywords", _keywords, lambda n: 13 * n + 1, range(1, 11), 2
        ),
        LetteredField(
            "J", "journal", "Reference", _reference, lambda n: 25 * n - 7, range(1, 3), 2, [1, 2, 3]
        ),
        LetteredField("Z", "authors", "Authors", _authors, lambda n: n + 2, range(1, 1000), 30),
    )
}
# Table II, with the year, which suits an index of titles.
KWIC_COORDINATES = {code: MULTIPOINT_FIELDS[code] for code in "RMXCONY"} | {
    "F": MULTIPOINT_FIELDS["F"]._replace(heading="C H", cells=_carbon_and_hydrogen, sizes=range(0))
}


def read_fields(text: str, offered: Mapping[str, LetteredField]) -> list[LetteredField]:
    """From codes or names in any case, such as `R, C, K=3` or `accession year`."""
    named = {word.lower(): each for each in offered.values() for word in (each.code, each.name)}
    chosen: dict[str, LetteredField] = {}
    for code in _CODE.finditer(text):
        if not (field := named.get((code[1] or "").lower())):
            raise Refusal(
                f"There is no field “{code[0].strip()}”. Choose from {describe_fields(offered)}."
            )
        if code[2] and int(code[2]) not in field.sizes:
            sizes = f"a number from 1 to {field.sizes[-1]}" if field.sizes else "no number"
            raise Refusal(f"{field.code} takes {sizes}.")
        if field.code in chosen:
            raise Refusal(f"{field.code} is given twice.")
        chosen[field.code] = field._replace(size=int(code[2] or field.size))
    if not chosen:
        raise Refusal(f"Name at least one of {describe_fields(offered)}.")
    return list(chosen.values())


def describe_fields(offered: Mapping[str, LetteredField]) -> str:
    return ", ".join(
        f"{each.code}{'=n' if each.sizes else ''} ({each.name})" for each in offered.values()
    )
