"""Giving a term another hierarchical code. The terms below it and the post-ons follow."""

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
    """With no parent, a new class. Raises `Refusal` where there is no room."""
    above = parse_code_or_empty(parent.notation) if parent else ()
    if parent and not above:
        raise Refusal(f"“{parent}” has no hierarchical code, so none can be given under it.")
    return format_code(find_free_code(above, _taken(vocabulary)))


def compute_codes_after_move(term: Term, parent: Term | None) -> dict[int, str]:
    """What `recode_under` would give, by the terms' keys. Reads only, and refuses as it would."""
    code = parse_code_or_empty(term.notation)
    if not code or not term.vocabulary.hierarchical_notation:
        return {}
    if (parent.notation == format_code(code[:-1])) if parent else len(code) == 1:
        return {}
    codes = parse_codes(read_notations(term.vocabulary))
    new = parse_code(find_next_free_code(term.vocabulary, parent))
    return {pk: format_code(code) for pk, code in _carried(term, new, codes).items()}


@transaction.atomic
def recode_under(term: Term, parent: Term | None) -> dict[int, str]:
    """Give a moved term the next free code under its new parent. Returns all the new codes.

    Does nothing for a term with no code, or in a vocabulary with free notation.
    """
    if notations := compute_codes_after_move(term, parent):
        added, removed = write_code(term, notations[term.pk])
        change_relations(added, removed)
    return notations


def clean_notation(term: Term, notation: str) -> str:
    """The notation as it is stored, if the term may have it.

    An import may bring in faulty codes; they must not stand in the way of other edits.
    """
    if own := Term.objects.filter(
        pk=term.pk, notation__in=[notation, expand_notation(notation)]
    ).first():
        return own.notation
    code = parse_code(notation)
    others = term.vocabulary.terms.filter(retired=False).exclude(pk=term.pk)
    if holder := others.filter(notation=format_code(code)).first():
        free = find_free_code(code[:-1], _taken(term.vocabulary))
        raise Refusal(
            f"{notation} belongs to “{holder}”. The next free code is {format_code(free)}."
        )
    if len(code) > 1 and not others.filter(notation=format_code(code[:-1])).exists():
        raise Refusal(
            f"{notation} needs a parent with the code {format_code(code[:-1])}, and no other term "
            "has that. Give it to the broader term first."
        )
    return format_code(code)


def write_code(term: Term, notation: str) -> tuple[list[Edge], list[Edge]]:
    """Store a checked code. Returns the post-ons that the caller must add, and remove."""
    before = parse_codes(read_notations(term.vocabulary))
    carried = _carried(term, parse_code(notation), before)
    update_rows(Term, ["notation"], [(format_code(code), pk) for pk, code in carried.items()])
    term.notation = notation
    old, new = find_implied_edges(before), find_implied_edges(before | carried)
    return sorted(new - old), sorted(old - new)


def check_edges_removable(vocabulary: Vocabulary, ties: Collection[Edge]) -> None:
    """A post-on that a code implies goes only with the code."""
    if not ties or not vocabulary.hierarchical_notation:
        return
    if held := find_implied_edges(parse_codes(read_notations(vocabulary))).intersection(ties):
        term, parent = (Term.objects.get(pk=end) for end in (min(held).source, min(held).target))
        raise Refusal(
            f"The code {term.notation} of “{term}” implies that it posts on “{parent}”. "
            "Change or clear that code, or move the term."
        )


def _carried(term: Term, new: Code, codes: Mapping[int, Code]) -> dict[int, Code]:
    """The new codes of the term and of all below it, which keep their numbers where they can."""
    old = codes.get(term.pk)
    # Where the old code was used twice, the terms below it stay with its other holder.
    if old is None or list(codes.values()).count(old) > 1:
        return {term.pk: new}
    if new[: len(old)] == old and new != old:
        raise Refusal(f"“{term}” cannot take a code below its own, {format_code(old)}.")
    below = {pk: code for pk, code in codes.items() if code[: len(old)] == old}
    taken = _with_those_above(code for pk, code in codes.items() if pk not in below)
    moved = {old: new}
    for code in sorted(_with_those_above(below.values())):
        if len(code) > len(old):
            try:
                moved[code] = find_free_code(moved[code[:-1]], taken, wish=code[-1])
            except Refusal as reason:
                raise Refusal(f"There is no room for the terms below “{term}”. {reason}") from None
            taken.add(moved[code])
    return {pk: moved[code] for pk, code in below.items()}


def _taken(vocabulary: Vocabulary) -> set[Code]:
    """Retired terms' codes too, and those of missing parents, whose terms a new one would adopt."""
    coded = vocabulary.terms.exclude(notation="").order_by()
    return _with_those_above(map(parse_code_or_empty, coded.values_list("notation", flat=True)))


def _with_those_above(codes: Iterable[Code]) -> set[Code]:
    return {code[:depth] for code in codes for depth in range(1, len(code) + 1)}
