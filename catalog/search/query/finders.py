"""Finders for the search fields that are more than a phrase. `search/fields.py` names them."""

import re
from contextlib import suppress

from pyroaring import BitMap

from catalog import names, words
from catalog.chemistry.elements import OTHER_SPELLINGS
from catalog.chemistry.formulas import SYMBOLS, parse
from catalog.documents.models import Document, Merge
from catalog.errors import Refusal
from catalog.formats.documents import values
from catalog.search.inverted import file_text, full_text, lists
from catalog.search.inverted.compounds import ELEMENT, FORMULA
from catalog.search.inverted.full_text import Word
from catalog.search.inverted.records import normalise_value

_YEARS = re.compile(r"(?P<first>[0-9]{1,4})?(?: ?(?P<to>\.\.|-|–) ?(?P<last>[0-9]{1,4})?)?")
_AFTER_ALL_KEYS = b"\xff"


def find_in_files(typed: str) -> BitMap:
    return file_text.find_phrase(full_text.require_phrase(typed))


def find_by_author(typed: str, field: str = "author") -> BitMap:
    """Find a name with its surname first or last. An initial also finds names that begin so."""
    documents = BitMap()
    for form in names.list_search_forms(typed):
        phrase = full_text.require_phrase(form)
        documents |= full_text.find_phrase(field, _treat_initials_as_stems(phrase))
    return documents


def _treat_initials_as_stems(phrase: list[Word]) -> list[Word]:
    has_name = any(len(word.letters) > 1 for word in phrase)
    if not has_name:
        return phrase
    return [Word(word.letters, word.is_stem or len(word.letters) == 1) for word in phrase]


def find_by_value(typed: str, field: str = "project") -> BitMap:
    """Find a field's whole value, or a beginning followed by *."""
    if typed.endswith("*"):
        return lists.find_documents(field, value__startswith=normalise_value(typed.rstrip("*")))
    return lists.find_documents(field, value=normalise_value(typed))


def find_by_doi(typed: str) -> BitMap:
    """Find a DOI in any case, bare or as an address, or a beginning followed by *."""
    spellings = {typed.rstrip("*")}
    with suppress(values.UnusableValue):
        spellings.add(values.read_doi(typed.rstrip("*")))
    lookup = "doi__istartswith" if typed.endswith("*") else "doi__iexact"
    documents = BitMap()
    for doi in spellings:
        found = Document.objects.order_by().exclude(doi="").filter(**{lookup: doi})
        documents.update(found.values_list("pk", flat=True))
    return documents


def find_by_pmid(typed: str) -> BitMap:
    spellings = {typed}
    with suppress(values.UnusableValue):
        spellings.add(values.read_pmid(typed))
    found = Document.objects.order_by().exclude(pmid="").filter(pmid__in=spellings)
    return BitMap(found.values_list("pk", flat=True))


def find_retracted(typed: str) -> BitMap:
    try:
        is_wanted = values.read_boolean(typed)
    except Refusal:
        raise Refusal("Write retracted:yes or retracted:no.") from None
    found = Document.objects.order_by().filter(retracted=is_wanted)
    return BitMap(found.values_list("pk", flat=True))


def find_by_year(typed: str) -> BitMap:
    match = _YEARS.fullmatch(typed)
    if not match or not (match["first"] or match["last"]):
        raise Refusal(f"“{typed}” is not a year. Write 1967, 1960..1965, 1960.. or ..1965.")
    first = int(match["first"] or 0)
    if not match["to"]:
        return find_in_years(first, first)
    return find_in_years(first, int(match["last"] or 9999))


def find_in_years(first: int, last: int) -> BitMap:
    if first > last:
        raise Refusal(f"The years run backwards: write {last}..{first}.")
    years = range(max(first, 0), min(last, 9999) + 1)
    return lists.find_documents("year", value__among=map(str, years))


def find_by_accession(typed: str) -> BitMap:
    """Find a number in any case, a range in filing order, or a beginning followed by *."""
    documents = Document.objects.order_by()
    if typed.endswith("*"):
        documents = documents.filter(accession__istartswith=typed.rstrip("*"))
    elif ".." in typed:
        first, _, last = typed.partition("..")
        upper = _get_key_prefix(last) + b"\x01" if last else _AFTER_ALL_KEYS
        documents = documents.filter(
            accession_key__gte=_get_key_prefix(first), accession_key__lt=upper
        )
    else:
        return _find_one_accession(typed)
    return BitMap(documents.values_list("pk", flat=True))


def _find_one_accession(typed: str) -> BitMap:
    """Find the exact number or, failing that, one of the same value: 99 finds 0099."""
    prefix = _get_key_prefix(typed)
    filed_alike = Document.objects.order_by().filter(
        accession_key__gte=prefix, accession_key__lt=prefix + b"\x01"
    )
    exact = BitMap()
    same_value = BitMap()
    for pk, accession in filed_alike.values_list("pk", "accession"):
        if words.match_key(accession) == words.match_key(typed):
            exact.add(pk)
        elif accession.isdigit():
            same_value.add(pk)
    if not exact:
        exact.update(Merge.objects.filter(old_accession=typed).values_list("survivor", flat=True))
    return exact or same_value


def _get_key_prefix(accession: str) -> bytes:
    """Return the filing key without the part that only breaks ties."""
    return words.filing_key(accession).partition(b"\x00")[0]


def find_by_formula(typed: str) -> BitMap:
    """Find a whole formula, its sum or one residue, in any spelling."""
    return lists.find_documents(FORMULA, value=parse(typed).search_key)


def find_by_element(typed: str) -> BitMap:
    """Find an element by its symbol or its name, in any case."""
    for symbol, name in SYMBOLS.items():
        spellings = (symbol, name, OTHER_SPELLINGS.get(name, name))
        if typed.casefold() in map(str.casefold, spellings):
            return lists.find_documents(ELEMENT, value=symbol)
    raise Refusal(f"“{typed}” is not an element. Give one symbol or name, such as Pt or cobalt.")
