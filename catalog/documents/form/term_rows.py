"""The subject half of the indexing form: one row a term."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from django.http import QueryDict

from catalog import words
from catalog.documents.form.term_check import Check, check_terms
from catalog.documents.form.term_lists import split_terms
from catalog.documents.indexing import Line, clean_link, lines_from
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.thesaurus.lookup import Outcome
from catalog.thesaurus.models import MAX_ROLE_LENGTH, Role, Term, Vocabulary
from catalog.thesaurus.vocabularies import ensure_vocabulary

_PARTS = ("term", "chosen", "role", "link", "major", "typed", "waiting", "proposed", "declined")


@dataclass
class Row:
    words: str = ""
    chosen: int | None = None
    role: str = ""
    link: str = ""
    major: bool = False
    typed: str = ""  # The words that first led to the chosen term, or that wait.
    waiting: int | None = None  # The vocabulary on whose invalid-terms list the words wait.
    proposed: bool = False
    declined: list[int] = field(default_factory=list)  # Index-also terms that were unticked.

    check: Check | None = None
    known_role: Role | None = None
    errors: list[str] = field(default_factory=list)

    @property
    def vocabulary_id(self) -> int | None:
        return (
            self.check.assigned[0].vocabulary_id
            if self.check and self.check.assigned
            else self.waiting
        )

    @property
    def kept_also(self) -> list[Term]:
        offered = self.check.index_also if self.check else []
        return [term for term in offered if term.pk not in self.declined]


def stored_rows(document: Document) -> list[Row]:
    rows = [
        Row(each.term.label, each.term_id, each.role, each.link, each.major, each.typed)
        for each in document.assignments.select_related("term")
    ]
    for each in document.invalid_terms.all():
        # A draft's slips have still to be put right; an import's may stay on their list.
        may_wait = each.proposed_by_id or document.status == Document.Status.RELEASED
        waiting = each.vocabulary_id if may_wait else None
        details = (each.role, each.link, each.major, each.typed, waiting)
        rows.append(Row(each.typed, None, *details, proposed=bool(each.proposed_by_id)))
    rows = checked(sorted(rows, key=lambda row: words.filing_key(row.link)))
    present = {(row.chosen, row.link) for row in rows}
    for row in rows:
        assert row.check is not None
        # What was kept is a row of its own by now, and the rest was declined.
        row.declined = [term.pk for term in row.check.index_also]
        row.check.index_also = [t for t in row.check.index_also if (t.pk, row.link) not in present]
    return rows


def copied_rows(document: Document) -> list[Row]:
    rows = stored_rows(document)
    return [row for row in rows if row.check and any(not t.retired for t in row.check.assigned)]


def posted_rows(data: QueryDict) -> list[Row]:
    columns = zip_longest(*(map(words.tidy, data.getlist(part)) for part in _PARTS), fillvalue="")
    rows = []
    for text, chosen, role, link, major, typed, waiting, proposed, declined in columns:
        if text:
            row = Row(text, _key(chosen), role, link, major == "1", typed, _key(waiting))
            row.proposed = proposed == "1"
            row.declined = list(filter(None, map(_key, declined.split(","))))
            rows.append(row)
    return checked(rows)


def listed_rows(text: str, link: str = "", role: str = "") -> list[Row]:
    return checked([Row(piece, role=role, link=link) for piece in split_terms(text)])


def with_lists_split(rows: list[Row]) -> list[Row]:
    """For a list or a line of codes that reaches the server in one row."""

    def split(row: Row) -> list[Row]:
        if row.vocabulary_id or len(pieces := split_terms(row.words)) < 2:
            return [row]
        return checked([Row(piece, None, row.role, row.link, row.major) for piece in pieces])

    return [each for row in rows for each in split(row)]


def checked(rows: list[Row]) -> list[Row]:
    roles: defaultdict[int | None, dict[str, Role]] = defaultdict(dict)
    for role in Role.objects.all():
        roles[role.vocabulary_id][words.match_key(role.code)] = role
    vocabularies = set(Vocabulary.objects.values_list("pk", flat=True))
    checks = check_terms([(row.words, row.chosen) for row in rows])
    for row, check in zip(rows, checks, strict=True):
        row.check = check
        if row.words != words.tidy(row.typed) or row.waiting not in vocabularies:
            row.waiting, row.proposed = None, False
        known = roles[row.vocabulary_id]
        row.known_role = known.get(words.match_key(row.role))
        if row.role and row.vocabulary_id and not row.known_role:
            codes = ", ".join(role.code for role in known.values())
            listed = f"Its roles are {codes}." if codes else "It has no roles."
            row.errors.append(f"The term's vocabulary has no role “{row.role}”. {listed}")
        try:
            row.link = clean_link(row.link)
        except Refusal as refusal:
            row.errors.append(str(refusal))
    return rows


def demand_terms(rows: list[Row]) -> None:
    """Words that are neither a term nor waiting to become one block a save, though not a draft."""
    for row in rows:
        if row.check and not row.vocabulary_id:
            is_ambiguous = row.check.reading.outcome is Outcome.AMBIGUOUS
            row.errors.append("Choose one." if is_ambiguous else "Correct, propose or remove it.")


def lines_of(rows: list[Row], document: Document | None, indexer_id: int) -> list[Line]:
    """Of rows that have no errors."""
    waiting = document.invalid_terms.exclude(proposed_by=None) if document and document.pk else ()
    proposers = {each.match_key: each.proposed_by_id for each in waiting}
    lines, also = [], []
    for row in rows:
        assert row.check is not None
        reading = row.check.reading
        if row.typed and [term.pk for term in reading.terms] == [row.chosen]:
            reading = replace(reading, typed=row.typed)
        role = row.known_role.code if row.known_role else row.role[:MAX_ROLE_LENGTH]
        home = row.vocabulary_id or (Vocabulary.objects.first() or ensure_vocabulary()).pk
        proposer = proposers.get(words.match_key(row.words), indexer_id) if row.proposed else None
        lines += [
            line if line.term_id else replace(line, proposed_by=proposer)
            for line in lines_from(reading, home, row.link, role, row.major)
        ]
        also += [Line(term.pk, term.label, row.link, role) for term in row.kept_also]
    return lines + also


def _key(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 18 else None
