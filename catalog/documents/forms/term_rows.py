"""The subject half of the indexing form: one row a term."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from django.http import QueryDict

from catalog import words
from catalog.database import is_valid_id
from catalog.documents.editing.indexing import IndexingLine, clean_link, make_lines
from catalog.documents.forms.term_check import TermCheck, check_terms
from catalog.documents.forms.term_lists import split_terms
from catalog.documents.models import Document, Indexing
from catalog.errors import Refusal
from catalog.thesaurus.languages.labels import get_labels
from catalog.thesaurus.models import MAX_ROLE_LENGTH, Role, Term, Vocabulary
from catalog.thesaurus.queries.lookup import Outcome
from catalog.thesaurus.vocabularies import ensure_vocabulary

# The names of a row's inputs.
_INPUTS = ("term", "chosen", "role", "link", "major", "typed", "waiting", "proposed", "declined")


@dataclass
class TermRow:
    """One row of the form: what was entered, then what `check_rows` has found."""

    words: str = ""
    chosen: int | None = None
    role: str = ""
    link: str = ""
    major: bool = False
    typed: str = ""  # The words that first led to the chosen term, or that wait.
    waiting: int | None = None  # The vocabulary on whose invalid-terms list the words wait.
    proposed: bool = False
    declined: list[int] = field(default_factory=list)  # Index-also terms that were unticked.

    check: TermCheck | None = None
    known_role: Role | None = None
    errors: list[str] = field(default_factory=list)

    @property
    def vocabulary_id(self) -> int | None:
        """Return the vocabulary of the row's term, or the one in which its words wait."""
        if self.check and self.check.assigned:
            return self.check.assigned[0].vocabulary_id
        return self.waiting

    @property
    def kept_also(self) -> list[Term]:
        """Return the index-also terms that are still ticked."""
        if not self.check:
            return []
        return [term for term in self.check.index_also if term.pk not in self.declined]


def load_rows(document: Document) -> list[TermRow]:
    """Return checked rows for the document's assignments and invalid terms, by link."""
    rows = []
    assignments = document.assignments.select_related("term")
    labels = get_labels().find_typable_labels(assignment.term for assignment in assignments)
    for assignment in assignments:
        rows.append(_make_row(assignment, labels[assignment.term_id], chosen=assignment.term_id))
    for invalid_term in document.invalid_terms.all():
        row = _make_row(invalid_term, invalid_term.typed, chosen=None)
        row.proposed = bool(invalid_term.proposed_by_id)
        # A draft's errors have still to be fixed; an import's may stay on their list.
        if row.proposed or document.status == Document.Status.RELEASED:
            row.waiting = invalid_term.vocabulary_id
        rows.append(row)
    rows.sort(key=lambda row: words.filing_key(row.link))
    check_rows(rows)

    assigned = {(row.chosen, row.link) for row in rows}
    for row in rows:
        assert row.check is not None
        # An index-also term that was kept has a row of its own by now. The rest were declined.
        offered = row.check.index_also
        row.declined = [term.pk for term in offered]
        row.check.index_also = [term for term in offered if (term.pk, row.link) not in assigned]
    return rows


def _make_row(indexing: Indexing, text: str, chosen: int | None) -> TermRow:
    return TermRow(text, chosen, indexing.role, indexing.link, indexing.major, indexing.typed)


def copy_rows(document: Document) -> list[TermRow]:
    """Return the document's rows for use in another, without invalid and retired terms."""
    rows = []
    for row in load_rows(document):
        if row.check and any(not term.retired for term in row.check.assigned):
            rows.append(row)
    return rows


def read_posted_rows(data: QueryDict) -> list[TermRow]:
    """Return checked rows for what the form has sent, without the empty ones."""
    columns = [map(words.tidy, data.getlist(name)) for name in _INPUTS]
    rows = []
    for values in zip_longest(*columns, fillvalue=""):
        posted = dict(zip(_INPUTS, values, strict=True))
        if not posted["term"]:
            continue
        declined_ids = map(_parse_id, posted["declined"].split(","))
        row = TermRow(
            words=posted["term"],
            chosen=_parse_id(posted["chosen"]),
            role=posted["role"],
            link=posted["link"],
            major=posted["major"] == "1",
            typed=posted["typed"],
            waiting=_parse_id(posted["waiting"]),
            proposed=posted["proposed"] == "1",
            declined=[term_id for term_id in declined_ids if term_id],
        )
        rows.append(row)
    return check_rows(rows)


def _parse_id(text: str) -> int | None:
    if is_valid_id(text):
        return int(text)
    return None


def read_term_list(text: str, link: str = "", role: str = "") -> list[TermRow]:
    """Return a checked row for each term of a pasted list."""
    return check_rows([TermRow(piece, role=role, link=link) for piece in split_terms(text)])


def split_list_rows(rows: list[TermRow]) -> list[TermRow]:
    """Return the rows with any that holds a list, or a line of codes, split into several."""
    split_rows = []
    for row in rows:
        split_rows += _split_row(row)
    return split_rows


def _split_row(row: TermRow) -> list[TermRow]:
    if row.vocabulary_id:
        return [row]
    pieces = split_terms(row.words)
    if len(pieces) < 2:
        return [row]
    return check_rows([TermRow(piece, None, row.role, row.link, row.major) for piece in pieces])


def check_rows(rows: list[TermRow]) -> list[TermRow]:
    """Look up each row's words and role, note its errors, and return the same rows."""
    roles: defaultdict[int | None, dict[str, Role]] = defaultdict(dict)
    for role in Role.objects.all():
        roles[role.vocabulary_id][words.match_key(role.code)] = role
    vocabulary_ids = set(Vocabulary.objects.values_list("pk", flat=True))
    checks = check_terms([(row.words, row.chosen) for row in rows])
    for row, check in zip(rows, checks, strict=True):
        row.check = check
        if row.words != words.tidy(row.typed) or row.waiting not in vocabulary_ids:
            row.waiting = None
            row.proposed = False
        _check_role(row, roles[row.vocabulary_id])
        try:
            row.link = clean_link(row.link)
        except Refusal as refusal:
            row.errors.append(str(refusal))
    return rows


def _check_role(row: TermRow, roles_by_match_key: dict[str, Role]) -> None:
    row.known_role = roles_by_match_key.get(words.match_key(row.role))
    if row.role and row.vocabulary_id and not row.known_role:
        codes = ", ".join(role.code for role in roles_by_match_key.values())
        hint = f"Its roles are {codes}." if codes else "It has no roles."
        row.errors.append(f"The term's vocabulary has no role “{row.role}”. {hint}")


def require_terms(rows: list[TermRow]) -> None:
    """Add an error to each row whose words are neither a term nor waiting to become one."""
    for row in rows:
        if not row.check or row.vocabulary_id:
            continue
        if row.check.reading.outcome is Outcome.AMBIGUOUS:
            row.errors.append("Choose one.")
        else:
            row.errors.append("Correct, propose or remove it.")


def convert_to_lines(
    rows: list[TermRow], document: Document | None, indexer_id: int
) -> list[IndexingLine]:
    """Return the lines to store for checked rows that have no errors."""
    proposer_ids: dict[str, int] = {}
    if document and document.pk:
        proposals = document.invalid_terms.exclude(proposed_by=None)
        proposer_ids = dict(proposals.values_list("match_key", "proposed_by"))
    lines = []
    index_also_lines = []
    for row in rows:
        role = row.known_role.code if row.known_role else row.role[:MAX_ROLE_LENGTH]
        for line in _make_row_lines(row, role):
            if row.proposed and not line.term_id:
                proposer_id = proposer_ids.get(words.match_key(row.words), indexer_id)
                line = replace(line, proposed_by=proposer_id)
            lines.append(line)
        for term in row.kept_also:
            index_also_lines.append(IndexingLine(term.pk, term.label, row.link, role))
    return lines + index_also_lines


def _make_row_lines(row: TermRow, role: str) -> list[IndexingLine]:
    assert row.check is not None
    result = row.check.reading
    term_ids = [term.pk for term in result.terms]
    if row.typed and term_ids == [row.chosen]:
        result = replace(result, typed=row.typed)
    vocabulary_id = row.vocabulary_id or get_first_vocabulary().pk
    return make_lines(result, vocabulary_id, row.link, role, row.major)


def get_first_vocabulary() -> Vocabulary:
    """Return the vocabulary in which words wait if none is named, making one if need be."""
    return Vocabulary.objects.first() or ensure_vocabulary()
