"""Describes differences in a curator's words, for previews and for the history."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from django.utils.text import capfirst

from catalog.thesaurus.history.snapshots import Difference, TableRow
from catalog.thesaurus.models import Change, EntryTerm, Note, Relation, Section, Term

_HIDDEN_COLUMNS = {"id", "vocabulary_id", "term_id"}


class DifferenceLine(NamedTuple):
    """One line of a table of differences, as text."""

    term: str
    what: str
    before: str
    after: str


class DifferenceListing(NamedTuple):
    """The first lines of a table of differences that may be very long."""

    title: str
    lines: list[DifferenceLine]
    total: int

    @property
    def more(self) -> int:
        return self.total - len(self.lines)


def read_differences(change: Change) -> list[Difference]:
    return [Difference(*stored) for stored in change.differences]


def read_term_names(change: Change) -> dict[int, str]:
    """Return the names that the change's terms had at the time, by their ids."""
    return dict(change.terms.values_list("term", "name"))


class DifferenceDescriber:
    """Turns differences into text. A term that `names` lacks is named as it is stored now."""

    def __init__(self, names: Mapping[int, str]) -> None:
        self._names = dict(names)

    def listings(self, differences: Iterable[Difference], most: int) -> list[DifferenceListing]:
        """Return a listing of terms and one of relations, each of at most `most` lines."""
        relations = []
        term_lines = []
        for difference in differences:
            if difference.is_relation:
                relations.append(difference)
            else:
                term_lines.extend(self.lines(difference))

        relations.sort(key=_get_relation_order)
        relation_lines = []
        for difference in relations[:most]:
            relation_lines.extend(self.lines(difference))
        return [
            DifferenceListing("Terms, entry terms and notes", term_lines[:most], len(term_lines)),
            DifferenceListing("Relations", relation_lines, len(relations)),
        ]

    def lines(self, difference: Difference) -> list[DifferenceLine]:
        """Return the lines that describe one difference."""
        if difference.is_term:
            return self._describe_term(difference)
        term_column = "source_id" if difference.is_relation else difference.table.term_columns[0]
        before = difference.before
        after = difference.after
        if before and after and before[term_column] != after[term_column]:
            # It has passed to another term, so each of the two terms gets a line.
            removal = difference._replace(after=None)
            addition = difference._replace(before=None)
            return self.lines(removal) + self.lines(addition)
        line = DifferenceLine(
            term=self._get_name(difference.row[term_column]),
            what=_describe_kind(difference),
            before=self._describe_row(difference, before),
            after=self._describe_row(difference, after),
        )
        return [line]

    def subject(self, difference: Difference) -> str:
        """Return what the difference is about, such as: Synonym (SF) “Packings” of “Seals”."""
        line = self.lines(difference)[0]
        if difference.is_term:
            return f"“{line.term}”"
        text = line.after or line.before
        return f"{line.what} “{text[:60]}” of “{line.term}”"

    def _describe_term(self, difference: Difference) -> list[DifferenceLine]:
        name = self._get_name(difference.row["id"])
        is_added_or_deleted = not (difference.before and difference.after)
        lines = []
        for field in Term._meta.fields:
            column = field.attname
            if column not in difference.altered_columns or column in _HIDDEN_COLUMNS:
                continue
            if is_added_or_deleted and (column == "uri" or not difference.row[column]):
                continue
            if is_added_or_deleted and column == "label":
                what = "Term"
            else:
                what = str(capfirst(field.verbose_name))
            before = self._describe_value(difference.before, column)
            after = self._describe_value(difference.after, column)
            lines.append(DifferenceLine(name, what, before, after))
        return lines

    def _describe_value(self, row: TableRow | None, column: str) -> str:
        if not row:
            return ""
        value = row[column]
        if isinstance(value, bool):
            return "yes" if value else "no"
        if not value:
            return ""
        if column == "replaced_by_id":
            return self._get_name(value)
        if column == "section_id":
            return str(Section.objects.filter(pk=value).first() or "a deleted section")
        return str(value)

    def _describe_row(self, difference: Difference, row: TableRow | None) -> str:
        if not row:
            return ""
        model = difference.table.model
        if model is Relation:
            return self._get_name(row["target_id"])
        if model is EntryTerm:
            return _add_language(row["label"], row["language"])
        if model is Note:
            return _add_language(row["text"], row["language"])
        return str(model(**row))

    def _get_name(self, term_id: int) -> str:
        if term_id not in self._names:
            self._names[term_id] = str(Term.objects.filter(pk=term_id).first() or "a deleted term")
        return self._names[term_id]


def _get_relation_order(difference: Difference) -> tuple[int, str, bool]:
    """Sort a term's lost and gained relations together, the lost ones first."""
    return difference.row["source_id"], difference.row["kind"], not difference.before


def _describe_kind(difference: Difference) -> str:
    model: Any = difference.table.model
    if model in (Relation, EntryTerm, Note):
        return str(model.Kind(difference.row["kind"]).label)
    return str(capfirst(model._meta.verbose_name))


def _add_language(text: str, language: str) -> str:
    return f"{text} ({language})" if language else text
