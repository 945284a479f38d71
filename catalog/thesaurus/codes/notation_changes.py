"""Gives a term another hierarchical code. The terms below it and the post-ons follow."""

from collections.abc import Collection, Iterable, Mapping

from django.db import transaction

from catalog.database import update_rows
from catalog.errors import Refusal
from catalog.thesaurus.codes.notation import find_implied_edges, parse_codes, read_notations
from catalog.thesaurus.codes.notation_scheme import (
    Code,
    expand_notation,
    find_free_code,
    format_code,
    parse_code,
    parse_code_or_empty,
)
from catalog.thesaurus.editing.relations import Edge, change_relations
from catalog.thesaurus.models import Term, Vocabulary


def find_next_free_code(vocabulary: Vocabulary, parent: Term | None) -> str:
    """Return a free code under the parent, or with no parent a new class.

    Raises `Refusal` where there is no room.
    """
    parent_code: Code = ()
    if parent:
        parent_code = parse_code_or_empty(parent.notation)
        if not parent_code:
            raise Refusal(f"“{parent}” has no hierarchical code, so none can be given under it.")
    return format_code(find_free_code(parent_code, _read_taken_codes(vocabulary)))


def compute_codes_after_move(term: Term, parent: Term | None) -> dict[int, str]:
    """Return the codes that `recode_under` would give, by term id, or refuse as it would."""
    old_code = parse_code_or_empty(term.notation)
    if not old_code or not term.vocabulary.hierarchical_notation or _is_under(old_code, parent):
        return {}
    codes = parse_codes(read_notations(term.vocabulary))
    new_code = parse_code(find_next_free_code(term.vocabulary, parent))
    branch_codes = _compute_branch_codes(term, new_code, codes)
    return {term_id: format_code(code) for term_id, code in branch_codes.items()}


@transaction.atomic
def recode_under(term: Term, parent: Term | None) -> dict[int, str]:
    """Give a moved term the next free code under its new parent, and return all the new codes.

    Does nothing for a term with no code, or in a vocabulary with free notation.
    """
    notations = compute_codes_after_move(term, parent)
    if notations:
        added, removed = write_code(term, notations[term.pk])
        change_relations(added, removed)
    return notations


def clean_notation(term: Term, notation: str) -> str:
    """Return the notation as it is stored, or raise `Refusal` if the term may not have it."""
    # An import may bring in faulty codes, which must not block other edits.
    spellings = [notation, expand_notation(notation)]
    unchanged = Term.objects.filter(pk=term.pk, notation__in=spellings).first()
    if unchanged:
        return unchanged.notation

    code = parse_code(notation)
    parent_code = code[:-1]
    other_terms = term.vocabulary.terms.filter(retired=False).exclude(pk=term.pk)
    owner = other_terms.filter(notation=format_code(code)).first()
    if owner:
        free_code = find_free_code(parent_code, _read_taken_codes(term.vocabulary))
        raise Refusal(
            f"{notation} belongs to “{owner}”. The next free code is {format_code(free_code)}."
        )
    if parent_code and not other_terms.filter(notation=format_code(parent_code)).exists():
        raise Refusal(
            f"{notation} needs a parent with the code {format_code(parent_code)}, "
            "and no other term has that. Give it to the broader term first."
        )
    return format_code(code)


def write_code(term: Term, notation: str) -> tuple[list[Edge], list[Edge]]:
    """Store a cleaned notation, and return the post-ons that the caller must add and remove."""
    old_codes = parse_codes(read_notations(term.vocabulary))
    branch_codes = _compute_branch_codes(term, parse_code(notation), old_codes)
    rows = [(format_code(code), term_id) for term_id, code in branch_codes.items()]
    update_rows(Term, ["notation"], rows)
    term.notation = notation
    old_edges = find_implied_edges(old_codes)
    new_edges = find_implied_edges(old_codes | branch_codes)
    return sorted(new_edges - old_edges), sorted(old_edges - new_edges)


def check_edges_removable(vocabulary: Vocabulary, ties: Collection[Edge]) -> None:
    """Refuse to remove a post-on that a code implies: it goes only with the code."""
    if not ties or not vocabulary.hierarchical_notation:
        return
    codes = parse_codes(read_notations(vocabulary))
    implied = find_implied_edges(codes).intersection(ties)
    if implied:
        edge = min(implied)
        term = Term.objects.get(pk=edge.source)
        parent = Term.objects.get(pk=edge.target)
        raise Refusal(
            f"The code {term.notation} of “{term}” implies that it posts on “{parent}”. "
            "Change or clear that code, or move the term."
        )


def _is_under(code: Code, parent: Term | None) -> bool:
    if parent is None:
        return len(code) == 1
    return parent.notation == format_code(code[:-1])


def _compute_branch_codes(term: Term, new_code: Code, codes: Mapping[int, Code]) -> dict[int, Code]:
    """Return the new codes of the term and all below it, which keep their numbers if they can."""
    old_code = codes.get(term.pk)
    # Where the old code was used twice, the terms below it stay with the other term.
    if old_code is None or list(codes.values()).count(old_code) > 1:
        return {term.pk: new_code}
    depth = len(old_code)
    if new_code[:depth] == old_code and new_code != old_code:
        raise Refusal(f"“{term}” cannot take a code below its own, {format_code(old_code)}.")

    branch = {term_id: code for term_id, code in codes.items() if code[:depth] == old_code}
    taken = _add_ancestor_codes(code for term_id, code in codes.items() if term_id not in branch)
    new_by_old = {old_code: new_code}
    for code in sorted(_add_ancestor_codes(branch.values())):
        if len(code) <= depth:
            continue
        new_parent_code = new_by_old[code[:-1]]
        try:
            new_by_old[code] = find_free_code(new_parent_code, taken, wish=code[-1])
        except Refusal as reason:
            raise Refusal(f"There is no room for the terms below “{term}”. {reason}") from None
        taken.add(new_by_old[code])
    return {term_id: new_by_old[code] for term_id, code in branch.items()}


def _read_taken_codes(vocabulary: Vocabulary) -> set[Code]:
    """Return the codes that a new term may not have.

    Retired terms' codes count. So do missing parents', as their terms would fall under the new one.
    """
    notations = vocabulary.terms.exclude(notation="").order_by().values_list("notation", flat=True)
    return _add_ancestor_codes(map(parse_code_or_empty, notations))


def _add_ancestor_codes(codes: Iterable[Code]) -> set[Code]:
    """Return these codes, and all the codes above them."""
    all_codes = set()
    for code in codes:
        for depth in range(1, len(code) + 1):
            all_codes.add(code[:depth])
    return all_codes
