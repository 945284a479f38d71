"""The one rule for whether two records are the same work: surely, perhaps, or not.

Each field agrees (True), differs (False), or is empty in either record (None).
"""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from rapidfuzz import fuzz

from catalog import words
from catalog.documents.duplicates.citations import Citation, clear_placeholder, make_value_key
from catalog.documents.duplicates.titles import (
    TitleMatch,
    compare_titles,
    have_different_numbers,
    may_be_reworded,
)
from catalog.documents.importing.substances import have_different_compounds
from catalog.formats.documents.record import DocumentRecord

Agreement = bool | None

_ALIKE_TITLES = (TitleMatch.SAME, TitleMatch.MISSPELT, TitleMatch.SHORTENED, TitleMatch.CUT)
# Two records that differ in one of these are never surely one work, without an identifier.
_NUMBERING = ("volume", "issue", "month", "report number", "edition")
_PAGES_OF_AN_ARTICLE = range(3, 41)  # Abstracts share fewer pages, or a whole supplement.
_JOURNAL_TAIL = re.compile(r"\.\s*conference\b.*|\s[:=/]\s.*|[(\[].*")
_JOURNAL_SMALL_WORDS = frozenset({"the", "of", "and", "for", "in", "on", "de", "la", "fur", "und"})


class Verdict(NamedTuple):
    is_sure: bool
    shared: str  # What agrees, in words: "title, first author and year".
    differing: str = ""

    @property
    def reason(self) -> str:
        if self.differing:
            return f"same {self.shared}; different {self.differing}"
        return f"same {self.shared}"


def compare_records(one: DocumentRecord, other: DocumentRecord) -> Verdict | None:
    """Return whether the records are surely or perhaps one work, or None if they are two."""
    return compare_citations(Citation(one), Citation(other))


def compare_citations(one: Citation, other: Citation) -> Verdict | None:
    title = compare_titles(one.title, other.title)
    identifier = _find_shared_identifier(one, other)
    if title is TitleMatch.OTHER and not identifier:
        has_same_place = one.pages and one.pages == other.pages and one.author == other.author
        if not (has_same_place or _agree(one.number, other.number)):
            return None
    evidence = _Evidence(one, other, title)
    if identifier:
        is_sure = evidence.judge_with_identifier(identifier)
    else:
        is_sure = evidence.judge_citation()
    if is_sure is None or have_different_compounds(one.record, other.record):
        return None
    if is_sure and identifier:
        return Verdict(True, identifier)
    return Verdict(is_sure, _join(evidence.agreeing) or "content", _join(evidence.differing))


def are_numbered_differently(one: Citation, other: Citation) -> bool:
    """Return whether the records differ in a volume, an issue, a number or the like."""
    fields = _compare_fields(one, other, TitleMatch.MISSING)
    if _find_shared_identifier(one, other):
        return fields["pages"] is False
    return any(fields[name] is False for name in (*_NUMBERING, "pages", "project", "DOI", "PMID"))


class _Evidence:
    """What two records agree and differ in. A judgement is True, False for doubt, or None."""

    def __init__(self, one: Citation, other: Citation, title: TitleMatch) -> None:
        self.one = one
        self.other = other
        self.title = title
        self.fields = _compare_fields(one, other, title)
        self.agreeing = [name for name, agrees in self.fields.items() if agrees]
        self.differing = [name for name, agrees in self.fields.items() if agrees is False]

    def judge_with_identifier(self, identifier: str) -> Agreement:
        """Judge records with one DOI or PMID. A book's chapters may all carry its DOI."""
        has_other_title = self._differs("title")
        if identifier == "PMID":
            return not (has_other_title and self._differs("year", "journal", "pages"))
        if has_other_title and self._differs("first author") and not self._share_an_author():
            return None
        if has_other_title and self._differs("pages"):
            return None
        if has_other_title:
            return _is_bare(self.one) or _is_bare(self.other)
        if self._differs("PMID", "report number", "edition", "volume"):
            return False
        if self._differs("first author") and not self._share_an_author():
            return False
        is_exact = self.title in (TitleMatch.SAME, TitleMatch.MISSING)
        return not self._differs("pages") or (is_exact and not self.one.title.is_generic)

    def judge_citation(self) -> Agreement:
        if self.title is TitleMatch.MISSING:
            return self._judge_untitled()
        if self._is_sure():
            return True
        if self._is_doubtful():
            return False
        return None

    def _judge_untitled(self) -> Agreement:
        one, other = self.one, self.other
        if one.description == other.description and one.content == other.content:
            return None if self.differing else True
        if self._agrees("first author", "year", "volume", "pages") and not self.differing:
            return False
        return None

    def _is_sure(self) -> bool:
        if self.title not in _ALIKE_TITLES:
            return self._is_reworded_article()
        if self._differs("DOI", "PMID", "accession number", "project", "ISBN", "pages"):
            return False
        if self._differs(*_NUMBERING):
            return False
        if self._agrees("pages", "volume") or self._agrees("pages", "journal"):
            return self._is_sure_at_same_place()
        if self.differing == ["journal"]:  # One may name the meeting instead.
            is_distinctive = self.title is TitleMatch.SAME and self.one.title.is_long
            return is_distinctive and self._agrees("first author", "year", "volume")
        if self.differing:
            return False
        if self.one.description == self.other.description:
            return True
        return self._is_sure_without_place()

    def _is_reworded_article(self) -> bool:
        """Return whether only the wording differs. Two articles cannot fill the same pages."""
        pages = self.one.pages
        if not pages or pages != self.other.pages or pages.first == 1:
            return False
        if pages.last - pages.first + 1 not in _PAGES_OF_AN_ARTICLE or self.differing != ["title"]:
            return False
        is_same_place = self._agrees("first author", "year", "journal", "volume")
        return is_same_place and may_be_reworded(self.one.title, self.other.title)

    def _is_sure_at_same_place(self) -> bool:
        """Judge records that begin on one page of one journal. So may letters and abstracts."""
        is_long = self.one.title.is_long and self.other.title.is_long
        if self._differs("year") and not self._is_dated_ahead_of_print():
            return False
        if self._differs("journal") and not (is_long and self._agrees("year")):
            return False
        if self._differs("abstract") and not (is_long and self._agrees("volume")):
            return False
        if self._differs("first author"):
            return self.title is not TitleMatch.CUT and is_long and self._share_an_author()
        if not self._agrees("first author"):
            is_identical = self.one.description == self.other.description
            return is_identical or (self.title is TitleMatch.SAME and is_long)
        return self.title is not TitleMatch.CUT or self._have_same_page_range()

    def _is_sure_without_place(self) -> bool:
        """Judge records that differ in nothing, where one leaves out much."""
        if self.title not in (TitleMatch.SAME, TitleMatch.MISSPELT):
            return False
        if self._agrees("report number") or self._agrees("ISBN", "first author"):
            return self.title is TitleMatch.SAME
        if not self._agrees("first author", "year"):
            return self.one.title.is_long and self._agrees("first author", "journal", "volume")
        if self._agrees("pages"):
            return True
        if self._agrees("journal", "volume") and not self.one.title.is_generic:
            return True
        supporting = {"journal", "volume", "abstract", "URL"}.intersection(self.agreeing)
        return self.one.title.is_long and bool(supporting)

    def _is_doubtful(self) -> bool:
        """Return whether a person should look. The numbers of a series are plainly distinct."""
        if self._differs("report number", "edition"):
            return False
        if self.title is not TitleMatch.SAME and have_different_numbers(
            self.one.title, self.other.title
        ):
            return False
        is_same_place = self._agrees("pages", "volume")
        if self.title is TitleMatch.OTHER:
            is_same_item = is_same_place or self._agrees("report number")
            return is_same_item and self.differing == ["title"]
        if self._differs("first author") and not self._share_an_author():
            return is_same_place and not self.one.title.is_generic
        differences = set(self.differing) - {"title", "accession number", "URL", "notes"}
        if self.title is TitleMatch.SIMILAR:
            return self._agrees("first author", "year") and (is_same_place or not differences)
        if self.one.title.is_long and self._agrees("first author"):
            return self._count_years_apart() <= 1 and not self._differs("PMID")
        if differences == {"pages"} and self._agrees("first author", "year"):
            return not self.one.title.is_generic
        if is_same_place:
            return len(differences) <= 1
        return not differences.intersection([*_NUMBERING, "year", "pages", "journal", "PMID"])

    def _is_dated_ahead_of_print(self) -> bool:
        is_first_page = bool(self.one.pages and self.one.pages.first == 1)
        if is_first_page or self.one.title.is_generic or self._differs("journal"):
            return False
        is_distinctive = self.one.title.is_long or self._have_same_page_range()
        return is_distinctive and self._agrees("volume") and self._count_years_apart() == 1

    def _count_years_apart(self) -> int:
        if not (self.one.record.year and self.other.record.year):
            return 0
        return abs(self.one.record.year - self.other.record.year)

    def _have_same_page_range(self) -> bool:
        pages = self.one.pages
        return pages is not None and pages == self.other.pages and pages.last > pages.first

    def _share_an_author(self) -> bool:
        """Return whether either's first author is named in the other, however the name is split."""
        for one, other in ((self.one, self.other), (self.other, self.one)):
            name_words = words.split_words(" ".join(other.record.authors).replace("'", ""))
            for word in name_words:
                if fuzz.ratio(one.author.surname, word) >= 80:
                    return True
        return False

    def _agrees(self, *names: str) -> bool:
        """Return whether all of these fields agree."""
        return all(name in self.agreeing for name in names)

    def _differs(self, *names: str) -> bool:
        """Return whether any of these fields differs."""
        return any(name in self.differing for name in names)


def _compare_fields(one: Citation, other: Citation, title: TitleMatch) -> dict[str, Agreement]:
    mine, theirs = one.record, other.record
    fields = {
        "title": None if title is TitleMatch.MISSING else title in _ALIKE_TITLES,
        "first author": _compare_authors(one, other),
        "year": _agree(mine.year, theirs.year),
        "month": _agree(mine.month, theirs.month),
        "journal": _compare_journals(mine.journal, theirs.journal),
        "volume": _compare_numbering(one.volume, other.volume),
        "issue": _compare_issues(one, other),
        "pages": _compare_pages(one, other),
        "report number": _agree(one.number, other.number),
        "edition": _agree(_read_edition(mine.edition), _read_edition(theirs.edition)),
        "ISBN": _compare_isbns(mine.isbn, theirs.isbn),
        "project": _agree(make_value_key(mine.project), make_value_key(theirs.project)),
        "DOI": _agree(one.doi, other.doi),
        "PMID": _agree(mine.pmid, theirs.pmid),
        "accession number": _agree(mine.accession, theirs.accession),
        "abstract": _compare_abstracts(mine.abstract, theirs.abstract),
    }
    # Each database gives an article an address and notes of its own. Elsewhere, as for a patent,
    # they may hold the only number that tells two works apart.
    if not (make_value_key(mine.journal) and make_value_key(theirs.journal)):
        fields["URL"] = _agree(mine.url, theirs.url)
        fields["publisher"] = _compare_journals(mine.publisher, theirs.publisher)
        for label in one.notes.keys() & other.notes.keys():
            if one.notes[label] != other.notes[label]:
                fields["notes"] = False
    elif not (one.issue or other.issue):  # BibTeX, and tables made from it, call it "number".
        numbers = [citation.notes.get("number", "") for citation in (one, other)]
        if all(map(str.isdigit, numbers)):
            fields["issue"] = numbers[0] == numbers[1]
    return fields


def _agree(one: Any, other: Any) -> Agreement:
    if not (one and other):
        return None
    return bool(one == other)


def _find_shared_identifier(one: Citation, other: Citation) -> str:
    if _agree(one.record.pmid, other.record.pmid):
        return "PMID"
    if _agree(one.doi, other.doi):
        return "DOI"
    return ""


def _is_bare(citation: Citation) -> bool:
    """Return whether the record is no citation, but a value given for an identifier."""
    record = citation.record
    return not (record.authors or record.year or record.pages or record.journal or record.type)


def _compare_authors(one: Citation, other: Citation) -> Agreement:
    if not (one.author.surname and other.author.surname):
        return None
    return one.author.may_be(other.author)


def _compare_numbering(one: tuple[str, ...], other: tuple[str, ...]) -> Agreement:
    """Compare as far as the shorter goes, so that "4" agrees with "4 Pt 2"."""
    if not (one and other):
        return None
    return all(mine == theirs for mine, theirs in zip(one, other, strict=False))


def _compare_issues(one: Citation, other: Citation) -> Agreement:
    """Compare issues. "Suppl 2" and "Spring" are other ways to count, and may both be issue 4."""
    agrees = _compare_numbering(one.issue, other.issue)
    has_words = [bool(re.search(r"[A-Za-z]{3}", item.record.issue)) for item in (one, other)]
    if agrees is False and has_words[0] != has_words[1] and one.pages and other.pages:
        return None
    return agrees


def _compare_pages(one: Citation, other: Citation) -> Agreement:
    if not (one.pages and other.pages):
        return _agree(make_value_key(one.record.pages), make_value_key(other.record.pages))
    if one.pages.first == other.pages.first:
        return True
    if one.pages.last < one.pages.first or other.pages.last < other.pages.first:
        return one.pages.last == other.pages.last  # A first page is mistyped.
    # Databases disagree on whether a title page counts.
    is_article = one.pages.last - one.pages.first > 2
    is_one_off = abs(one.pages.first - other.pages.first) == 1
    return is_article and is_one_off and one.pages.last == other.pages.last


def _compare_abstracts(one: str, other: str) -> Agreement:
    if not (clear_placeholder(one) and clear_placeholder(other)):
        return None
    mine, theirs = make_value_key(one[:600]), make_value_key(other[:600])
    return fuzz.partial_ratio(mine, theirs) >= 90


def _compare_isbns(one: str, other: str) -> Agreement:
    mine, theirs = _list_isbns(one), _list_isbns(other)
    if not (mine and theirs):
        return None
    return not mine.isdisjoint(theirs)


def _list_isbns(text: str) -> set[str]:
    """Return the nine digits that an ISBN's long and short forms share."""
    return set(re.findall(r"(?:97[89])?(\d{9})[\dXx]", text.replace("-", "")))


def _read_edition(edition: str) -> str:
    return "".join(re.findall(r"\d+", edition)) or make_value_key(edition)


@lru_cache(maxsize=10_000)
def _compare_journals(one: str, other: str) -> Agreement:
    """Compare names of which either may be abbreviated, or have a subtitle."""
    shorter, longer = sorted((_split_journal(one), _split_journal(other)), key=len)
    if not shorter:
        return None
    if len(shorter) == 1 and shorter[0] == "".join(word[0] for word in longer):
        return True
    for mine, theirs in zip(shorter, longer, strict=False):
        if not _is_abbreviation(*sorted((mine, theirs), key=len)):
            return False
    # A name that goes on may be a section of the journal, or another journal.
    if len(shorter) == len(longer):
        return True
    return None


def _split_journal(name: str) -> list[str]:
    name = _JOURNAL_TAIL.sub("", clear_placeholder(name).lower())
    return [word for word in words.split_words(name) if word not in _JOURNAL_SMALL_WORDS]


def _is_abbreviation(short: str, full: str) -> bool:
    letters = iter(full)
    return short[0] == full[0] and all(letter in letters for letter in short)


def _join(names: list[str]) -> str:
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} and {names[-1]}"
