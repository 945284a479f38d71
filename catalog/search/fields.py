"""The fields of the query language that hold in all of a document's links."""

import re
from collections.abc import Callable

from pyroaring import BitMap

from catalog import words
from catalog.chemistry.elements import OTHER_SPELLINGS
from catalog.chemistry.formulas import SYMBOLS, parse
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.search.inverted import full_text, lists
from catalog.search.inverted.compounds import ELEMENT, FORMULA
from catalog.search.inverted.full_text import Word
from catalog.search.inverted.records import value_of

_YEARS = re.compile(r"(?P<first>[0-9]{1,4})?(?: ?(?P<to>\.\.|-|–) ?(?P<last>[0-9]{1,4})?)?")
_AFTER_ALL = b"\xff"


def _phrase(typed: str) -> list[Word]:
    if not (wanted := full_text.phrase(typed)):
        raise Refusal(f"“{typed}” has no letters or digits to search for.")
    return wanted


def _phrase_in(field: str) -> Callable[[str], BitMap]:
    return lambda typed: full_text.containing(field, _phrase(typed))


def by_author(typed: str) -> BitMap:
    """Surname first or last. An initial also finds the names that begin with it."""
    surname, _, given = typed.partition(",")
    # "Horvath PJ", as PubMed writes it.
    spelt_out = re.sub(
        r"(?<=[a-z] )[A-Z]{2,3}$", lambda found: " ".join(found[0]), typed.replace(",", "")
    )
    forms = {typed, spelt_out, f"{given} {surname}", " ".join(typed.rsplit(" ", 1)[::-1])}
    found = BitMap()
    for form in forms:
        wanted = _phrase(form)
        is_name = any(len(word.letters) > 1 for word in wanted)
        initials = [Word(w.letters, w.is_stem or (is_name and len(w.letters) == 1)) for w in wanted]
        found |= full_text.containing("author", initials)
    return found


def by_project(typed: str) -> BitMap:
    if typed.endswith("*"):
        return lists.documents_under("project", value__startswith=value_of(typed.rstrip("*")))
    return lists.documents_under("project", value=value_of(typed))


def by_year(typed: str) -> BitMap:
    span = _YEARS.fullmatch(typed)
    if not span or not (span["first"] or span["last"]):
        raise Refusal(f"“{typed}” is not a year. Write 1967, 1960..1965, 1960.. or ..1965.")
    first = int(span["first"] or 0)
    return in_years(first, int(span["last"] or 9999) if span["to"] else first)


def in_years(first: int, last: int) -> BitMap:
    if first > last:
        raise Refusal(f"The years run backwards: write {last}..{first}.")
    return lists.documents_under(
        "year", value__among=map(str, range(max(first, 0), min(last, 9999) + 1))
    )


def by_accession(typed: str) -> BitMap:
    """A number in whatever case, a span in filing order, or a beginning followed by *."""
    documents = Document.objects.order_by()
    first, is_span, last = typed.partition("..")
    if typed.endswith("*"):
        documents = documents.filter(accession__istartswith=typed.rstrip("*"))
    elif is_span:
        upper = _filed(last) + b"\x01" if last else _AFTER_ALL
        documents = documents.filter(accession_key__gte=_filed(first), accession_key__lt=upper)
    else:
        alike = documents.filter(
            accession_key__gte=_filed(typed), accession_key__lt=_filed(typed) + b"\x01"
        )
        rows = list(alike.values_list("pk", "accession"))
        exact = BitMap(pk for pk, each in rows if words.match_key(each) == words.match_key(typed))
        # Failing that, 99 finds 0099.
        return exact or BitMap(pk for pk, each in rows if each.isdigit())
    return BitMap(documents.values_list("pk", flat=True))


def by_formula(typed: str) -> BitMap:
    """In any spelling: a whole formula, its sum, or one residue."""
    return lists.documents_under(FORMULA, value=parse(typed).search_key)


def by_element(typed: str) -> BitMap:
    """A symbol or a name, in whatever case."""
    for symbol, name in SYMBOLS.items():
        spellings = (symbol, name, OTHER_SPELLINGS.get(name, name))
        if typed.casefold() in map(str.casefold, spellings):
            return lists.documents_under(ELEMENT, value=symbol)
    raise Refusal(f"“{typed}” is not an element. Give one symbol or name, such as Pt or cobalt.")


def _filed(accession: str) -> bytes:
    return words.filing_key(accession).partition(b"\x00")[0]


# Each takes what was typed, and raises `Refusal` if that makes no sense for the field.
FINDERS: dict[str, Callable[[str], BitMap]] = {
    "text": _phrase_in("text"),
    "author": by_author,
    "journal": _phrase_in("journal"),
    "project": by_project,
    "type": _phrase_in("type"),
    "accession": by_accession,
    "year": by_year,
    "name": _phrase_in("name"),
    "formula": by_formula,
    "element": by_element,
}
