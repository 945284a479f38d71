"""Differences in a curator's words, for previews and the history alike."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from django.utils.text import capfirst

from catalog.thesaurus.history.snapshots import Difference, TableRow
from catalog.thesaurus.models import Change, EntryTerm, Note, Relation, Section, Term

_UNSAID = {"id", "vocabulary_id", "term_id"}


class DifferenceLine(NamedTuple):
    term: str
    what: str
    before: str
    after: str


class DifferenceListing(NamedTuple):
    """The first lines of a list that may be very long."""

    title: str
    lines: list[DifferenceLine]
    total: int

    @property
    def more(self) -> int:
        return self.total - len(self.lines)


def read_differences(change: Change) -> list[Difference]:
    return [Difference(*each) for each in change.differences]


def read_term_names(change: Change) -> dict[int, str]:
    return dict(change.terms.values_list("term", "name"))


class DifferenceDescriber:
    def __init__(self, names: Mapping[int, str]) -> None:
        self._names = dict(names)

    def listings(self, differences: Iterable[Difference], most: int) -> list[DifferenceListing]:
        relations: list[Difference] = []
        lines: list[DifferenceLine] = []
        for each in differences:
            if each.table.model is Relation:
                relations.append(each)
            else:
                lines += self.lines(each)
        # A term's lost and gained relations stand together.
        relations.sort(key=lambda each: (each.row["source_id"], each.row["kind"], not each.before))
        first = [line for each in relations[:most] for line in self.lines(each)]
        return [
            DifferenceListing("Terms, entry terms and notes", lines[:most], len(lines)),
            DifferenceListing("Relations", first, len(relations)),
        ]

    def lines(self, difference: Difference) -> list[DifferenceLine]:
        table, before, after = difference.table, difference.before, difference.after
        if table.model is Term:
            return self._term_lines(difference)
        owner = table.term_columns[0] if table.model is not Relation else "source_id"
        if before and after and before[owner] != after[owner]:
            halves = difference._replace(after=None), difference._replace(before=None)
            return [line for half in halves for line in self.lines(half)]
        texts = [self._text(difference, row) if row else "" for row in (before, after)]
        return [DifferenceLine(self._name(difference.row[owner]), _kind(difference), *texts)]

    def subject(self, difference: Difference) -> str:
        """Such as: “Seals”, Synonym (SF) “Packings”."""
        line = self.lines(difference)[0]
        if difference.table.model is Term:
            return f"“{line.term}”"
        return f"{line.what} “{(line.after or line.before)[:60]}” of “{line.term}”"

    def _term_lines(self, difference: Difference) -> list[DifferenceLine]:
        name = self._name(difference.row["id"])
        is_whole = not (difference.before and difference.after)
        lines = []
        for field in Term._meta.fields:
            column = field.attname
            if column not in difference.altered_columns or column in _UNSAID:
                continue
            if is_whole and (column == "uri" or not difference.row[column]):
                continue
            before, after = (
                self._value(column, row[column]) if row else ""
                for row in (difference.before, difference.after)
            )
            what = "Term" if is_whole and column == "label" else str(capfirst(field.verbose_name))
            lines.append(DifferenceLine(name, what, before, after))
        return lines

    def _value(self, column: str, value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if value and column == "replaced_by_id":
            return self._name(value)
        if value and column == "section_id":
            return str(Section.objects.filter(pk=value).first() or "a deleted section")
        return str(value or "")

    def _text(self, difference: Difference, row: TableRow) -> str:
        model = difference.table.model
        if model is Relation:
            return self._name(row["target_id"])
        if model in (EntryTerm, Note):
            text = row["label" if model is EntryTerm else "text"]
            return f"{text} ({row['language']})" if row["language"] else str(text)
        return str(model(**row))

    def _name(self, term_id: int) -> str:
        if term_id not in self._names:
            self._names[term_id] = str(Term.objects.filter(pk=term_id).first() or "a deleted term")
        return self._names[term_id]


def _kind(difference: Difference) -> str:
    model: Any = difference.table.model
    if model in (Relation, EntryTerm, Note):
        return str(model.Kind(difference.row["kind"]).label)
    return str(capfirst(model._meta.verbose_name))
