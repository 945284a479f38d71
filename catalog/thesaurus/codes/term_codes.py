"""Horvath's seven-digit term codes, which follow filing order and leave gaps for new terms.

Each heading has one: a term, or a SEE reference however many terms it leads to. Codes rise
through the whole vocabulary, unless cards have numbered each section from its own beginning;
then they rise through each section. No two headings share one.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from django.db import transaction

from catalog.database import update_rows
from catalog.thesaurus.codes.term_code_sequence import fill_gaps, is_in_order, keep_in_order
from catalog.thesaurus.models import EntryTerm, Term, Vocabulary


class _FiledHeading(NamedTuple):
    filing_key: bytes
    term_id: int  # For a reference, the id of its first term.
    reference_label: str  # Empty for a term.
    section_id: int | None
    stored_code: int | None


@transaction.atomic
def assign_term_codes(
    vocabulary: Vocabulary, *, stated: Collection[int] = (), moved: Collection[int] = ()
) -> int:
    """Number the headings that have no code or are out of place, and return how many.

    Where codes contradict each other, those that an imported file has `stated` are the last to
    change, and those of the `moved` terms (given by id) the first.
    """
    numbering = _Numbering(vocabulary)
    numbering.correct(set(stated), set(moved))
    numbering.save()
    return numbering.count_changes()


def count_misnumbered_headings(vocabulary: Vocabulary) -> int:
    """Return how many headings `assign_term_codes` would number. Writes nothing."""
    numbering = _Numbering(vocabulary)
    numbering.correct(stated_codes=set(), moved_ids=set())
    return numbering.count_changes()


@transaction.atomic
def renumber(vocabulary: Vocabulary) -> int:
    """Spread all codes evenly again, and return how many changed."""
    numbering = _Numbering(vocabulary)
    numbering.fill(range(len(numbering.headings)))
    numbering.save()
    return numbering.count_changes()


def find_terms_by_code(vocabulary: Vocabulary, codes: Iterable[int]) -> dict[int, list[Term]]:
    """Return the term with each code, or the terms that the reference with that code leads to."""
    codes = set(codes)
    terms_by_code = defaultdict(list)
    entries = EntryTerm.objects.filter(term__vocabulary=vocabulary, term_code__among=codes)
    for entry in entries.select_related("term"):
        terms_by_code[entry.term_code or 0].append(entry.term)
    for term in vocabulary.terms.filter(term_code__among=codes):
        terms_by_code[term.term_code or 0] = [term]
    return dict(terms_by_code)


class _Numbering:
    """A vocabulary's headings in filing order, and the codes that they are being given.

    A `file` is a series of positions in that order through which the codes must rise.
    """

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.headings: list[_FiledHeading] = []
        # The id and the stored code of each entry term, by the label of its reference.
        self.entries_by_label: defaultdict[str, list[tuple[int, int | None]]] = defaultdict(list)
        self._load_terms(vocabulary)
        self._load_references(vocabulary)
        self.headings.sort()
        self.codes: list[int | None] = [None] * len(self.headings)

        # Cards number hidden entries too, after Z. Those codes stay as they are.
        entries = EntryTerm.objects.filter(term__vocabulary=vocabulary).order_by()
        unprinted = entries.exclude(kind__in=EntryTerm.PRINTED_KINDS).exclude(term_code=None)
        self.reserved_codes = set(unprinted.values_list("term_code", flat=True))

    def correct(self, stated_codes: set[int], moved_ids: set[int]) -> None:
        """Keep the stored codes that are in order, and give the other headings new ones."""
        stated_positions = []
        moved_positions = []
        other_positions = []
        for position, heading in enumerate(self.headings):
            if heading.stored_code in stated_codes:
                stated_positions.append(position)
            elif heading.term_id in moved_ids:
                moved_positions.append(position)
            elif heading.stored_code is not None:
                other_positions.append(position)

        files = self._group_by_section()
        self._keep_stored_codes(stated_positions, files)
        self._keep_stored_codes(other_positions, files)
        if is_in_order(self.codes):
            files = [range(len(self.codes))]
        self._keep_stored_codes(moved_positions, files)
        for file in files:
            self.fill(file)

    def fill(self, file: Collection[int]) -> None:
        """Give a code to each heading of the file that has none yet."""
        file_codes = [self.codes[position] for position in file]
        taken = self.reserved_codes.union(self.codes).difference(file_codes)
        fill_gaps(file_codes, {code for code in taken if code is not None})
        self._set_codes(file, file_codes)

    def count_changes(self) -> int:
        pairs = zip(self.headings, self.codes, strict=True)
        return sum(1 for heading, code in pairs if code != heading.stored_code)

    def save(self) -> None:
        term_rows = []
        entry_rows = []
        for heading, code in zip(self.headings, self.codes, strict=True):
            if heading.reference_label:
                for entry_id, stored_code in self.entries_by_label[heading.reference_label]:
                    if code != stored_code:
                        entry_rows.append((code, entry_id))
            elif code != heading.stored_code:
                term_rows.append((code, heading.term_id))
        update_rows(Term, ["term_code"], term_rows)
        update_rows(EntryTerm, ["term_code"], entry_rows)

    def _load_terms(self, vocabulary: Vocabulary) -> None:
        rows = vocabulary.terms.order_by().values_list("filing_key", "pk", "section", "term_code")
        for filing_key, term_id, section_id, code in rows:
            self.headings.append(_FiledHeading(bytes(filing_key), term_id, "", section_id, code))

    def _load_references(self, vocabulary: Vocabulary) -> None:
        """Add one heading for each label: that of its first numbered entry term, or its first."""
        section_ids = {heading.term_id: heading.section_id for heading in self.headings}
        entries = EntryTerm.objects.filter(
            term__vocabulary=vocabulary, kind__in=EntryTerm.PRINTED_KINDS
        )
        rows = entries.order_by("pk").values_list("label", "pk", "term_code", "filing_key", "term")
        references: dict[str, _FiledHeading] = {}
        for label, entry_id, code, filing_key, term_id in rows:
            self.entries_by_label[label].append((entry_id, code))
            chosen = references.get(label)
            if chosen is None or (chosen.stored_code is None and code is not None):
                section_id = section_ids[term_id]
                references[label] = _FiledHeading(
                    bytes(filing_key), term_id, label, section_id, code
                )
        self.headings.extend(references.values())

    def _group_by_section(self) -> list[Collection[int]]:
        positions_by_section = defaultdict(list)
        for position, heading in enumerate(self.headings):
            positions_by_section[heading.section_id].append(position)
        return list(positions_by_section.values())

    def _keep_stored_codes(self, positions: list[int], files: Iterable[Collection[int]]) -> None:
        """Let the headings at these positions keep their codes, as far as each file allows."""
        if not positions:
            return
        stored_codes = {position: self.headings[position].stored_code for position in positions}
        for file in files:
            taken = self.reserved_codes.union(self.codes)
            offered = []
            for index, position in enumerate(file):
                code = stored_codes.get(position)
                if code is not None and code not in taken:
                    offered.append((index, code))
            file_codes = [self.codes[position] for position in file]
            keep_in_order(file_codes, offered)
            self._set_codes(file, file_codes)

    def _set_codes(self, file: Iterable[int], file_codes: list[int | None]) -> None:
        for position, code in zip(file, file_codes, strict=True):
            self.codes[position] = code
