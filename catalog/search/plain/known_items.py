"""Recognises a search for one known document: by an identifier, or by its whole title."""

import re
from contextlib import suppress
from itertools import islice
from urllib.parse import unquote

from pyroaring import BitMap

from catalog import words
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.formats.documents import identifiers
from catalog.search import stemming
from catalog.search.fields import FINDERS
from catalog.search.inverted.records import SORT_KEY_BYTES
from catalog.search.models import PostedRecord
from catalog.search.query.syntax import Clause

_MOST_TITLES = 200
_LONGEST_NUMBER = 64
_MOST_BREAKS = 30
_MOST_TITLE_PARTS = 3
_FEWEST_CITED_WORDS = 4
_YEAR = re.compile(r"\b(?:1[5-9]|20)[0-9]{2}[a-z]?[.,;:) ]|[ (](?:1[5-9]|20)[0-9]{2}$")
_CITATION_BREAK = re.compile(
    r"""[.?!,]?["”’'][.,]? |(?:[.?!,)]|(?<=[0-9]{4})\)) ["“‘']|[.?!] |(?<=[0-9]{4})\) """
)
_DOI = re.compile(r"\b10\.[0-9]{4,9}(?:\.[0-9]+)*(?:/|%2F)\S+", re.IGNORECASE)
_PMID = re.compile(r"(?:pmid:? ?|https?://\S*(?:pubmed|ncbi)\S*/)([0-9]+)/?", re.IGNORECASE)
_NUMBERS = re.compile(r"[0-9]{6,9}(?:[ ,;]+[0-9]{6,9})*")
_LABELLED = re.compile(r"(?:(?:isbn|issn)(?:-1[03])?:? ?)?([0-9][0-9X -]+)", re.IGNORECASE)


def find_identifiers(text: str, collection: BitMap) -> list[Clause]:
    """Return a clause for each identifier in the text that a document of the collection has."""
    clauses = []
    is_number = len(text) <= _LONGEST_NUMBER and any(map(str.isdigit, text))
    if is_number and "*" not in text and ".." not in text:
        clauses.append(Clause("accession", text))
    for doi in _DOI.findall(text):
        # The punctuation of a citation may cling to it, but some DOIs do end in a bracket.
        spellings = dict.fromkeys(unquote(doi).rstrip(end) for end in ("*", "*.,;", "*.,;)]>\"'"))
        clauses += [Clause("doi", spelling) for spelling in spellings]
    pmids = _PMID.findall(text)
    if text.isdecimal() or _NUMBERS.fullmatch(text):
        pmids = re.findall("[0-9]+", text)
    clauses += [Clause("pmid", pmid) for pmid in dict.fromkeys(pmids)]
    if labelled := _LABELLED.fullmatch(words.normalize_spelling(text)):
        clauses += [Clause("isbn", isbn) for isbn in identifiers.find_isbns(labelled[1])]
        clauses += [Clause("issn", issn) for issn in identifiers.find_issns(labelled[1])]

    held = [clause for clause in clauses if find_documents(clause, collection)]
    if held and len(pmids) > 1:  # In a list, the reader should see which ones are not held.
        return [clause for clause in clauses if clause.field == "pmid" or clause in held]
    return held


def find_local_numbers(text: str, collection: BitMap) -> tuple[list[Clause], BitMap]:
    """Return the clauses and documents for a whole report number or shelfmark.

    Such a number may be a subject as well, as B12 is.
    """
    clauses = []
    documents = BitMap()
    if len(text) > _LONGEST_NUMBER or "*" in text or not any(map(str.isdigit, text)):
        return [], documents
    wanted = "".join(stemming.split_words(text))
    for field, column in (("number", "report_number"), ("shelfmark", "shelfmark")):
        clause = Clause(field, text)
        candidates = Document.objects.filter(pk__among=find_documents(clause, collection))
        for pk, numbers in candidates.order_by().values_list("pk", column):
            if wanted in identifiers.spell_numbers(numbers):
                documents.add(pk)
                clauses.append(clause)
    return list(dict.fromkeys(clauses)), documents


def find_by_title(text: str, collection: BitMap) -> dict[int, str]:
    """Return the titles that have exactly these words, by document id."""
    words_key = _get_words_key(text)
    if not words_key:
        return {}
    first = (words_key + b"\x00")[:SORT_KEY_BYTES]
    filed_alike = PostedRecord.objects.filter(title_key__gte=first, title_key__lt=first + b"\xff")
    candidates = BitMap(filed_alike.values_list("pk", flat=True)) & collection
    documents = Document.objects.filter(pk__among=islice(candidates, _MOST_TITLES)).order_by()
    titles = documents.values_list("pk", "title")
    return {pk: title for pk, title in titles if _get_words_key(title) == words_key}


def find_cited_title(text: str, collection: BitMap) -> str:
    """Return the part of a citation that is the title of a document, or ""."""
    if not _YEAR.search(text):
        return ""
    breaks = list(islice(_CITATION_BREAK.finditer(text), _MOST_BREAKS))
    ends = [*(found.start() for found in breaks), len(text)]
    parts = []
    for place, found in enumerate(breaks, 1):  # Authors come first, so no title starts the text.
        parts += [text[found.end() : end] for end in ends[place : place + _MOST_TITLE_PARTS]]
    for part in sorted(parts, key=len, reverse=True):
        if len(part.split()) >= _FEWEST_CITED_WORDS and find_by_title(part, collection):
            return part
    return ""


def find_documents(clause: Clause, collection: BitMap) -> BitMap:
    with suppress(Refusal):
        return FINDERS[clause.field](clause.value) & collection
    return BitMap()


def _get_words_key(text: str) -> bytes:
    return words.filing_key(text).partition(b"\x00")[0]
