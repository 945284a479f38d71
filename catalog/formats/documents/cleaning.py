"""Cleans the values of a record that came from another system, whatever its format."""

import re
from dataclasses import replace

from catalog import names, words
from catalog.formats.documents import lists
from catalog.formats.documents.bibliographic import document_types, latex
from catalog.formats.documents.bibliographic.markup import strip_html
from catalog.formats.documents.kept_values import find_kept_values
from catalog.formats.documents.record import DocumentRecord, TermRecord

_ONE_LINE_FIELDS = (
    *("title", "journal", "journal_abbreviation", "publisher", "place", "series", "edition"),
)
_ET_AL = re.compile(r"et,? al\.?", re.IGNORECASE)
_MOST_WORDS_OF_A_FULL_NAME = 4
_BY_PEOPLE = (document_types.ARTICLE, document_types.PAPER, document_types.CHAPTER)


def clean_record(record: DocumentRecord, has_sorted_names: bool = False) -> None:
    """Remove markup, put surnames first, and divide the types.

    With `has_sorted_names`, the format has said which part is the surname, so a name that has no
    comma is an organisation's.
    """
    for name in _ONE_LINE_FIELDS:
        setattr(record, name, _clean_line(getattr(record, name)))
    record.abstract = clean_text(record.abstract)
    record.notes = clean_text(record.notes)
    record.keywords = _clean_lines(record.keywords)
    record.terms = [_clean_term(term) for term in record.terms]
    _divide_types(record)
    record.authors = _clean_lines(record.authors)
    if record.authors and _ET_AL.fullmatch(record.authors[-1]):
        record.extra["more authors"] = record.authors.pop()
    record.editors = _clean_lines(record.editors)
    if not has_sorted_names:
        is_by_people = document_types.get_document_type(record) in _BY_PEOPLE
        record.authors = _invert_names(record.authors, is_by_people)
        record.editors = _invert_names(record.editors, is_by_people)
    marks = " ".join([record.title, record.type, *record.other_types])
    if record.retracted is None and "retracted" in marks.lower():
        record.retracted = find_kept_values(record).get("retracted")


def clean_text(text: str) -> str:
    """Return the text without markup, entities or TeX signs. Its paragraphs stay."""
    return strip_html(latex.convert_stray_signs(text))


def _clean_term(term: TermRecord) -> TermRecord:
    """Return the term with its entities written out and without markup."""
    if term.uri or not re.search("[&<]", term.term + term.typed):
        return term
    return replace(term, term=_clean_line(term.term) or term.term, typed=_clean_line(term.typed))


def _clean_line(text: str) -> str:
    cleaned = clean_text(text)
    if cleaned == text:
        return text
    return words.tidy(cleaned)


def _clean_lines(texts: list[str]) -> list[str]:
    return list(filter(None, map(_clean_line, texts)))


def _divide_types(record: DocumentRecord) -> None:
    """Make "Article; Review" a main type and a further one, and "bookSection" a label."""
    record.type, *others = map(_spell_out_type, record.type.split(";"))
    for written in record.other_types:
        others += map(_spell_out_type, written.split(";"))
    main_type = document_types.find_type(record.type)
    record.other_types = []
    for label in dict.fromkeys(filter(None, others)):
        is_synonym = main_type is not None and document_types.find_type(label) == main_type
        if label != record.type and not is_synonym:
            record.other_types.append(label)


def _spell_out_type(written: str) -> str:
    return document_types.spell_out_type(written.strip())


def _invert_names(written_names: list[str], is_by_people: bool) -> list[str]:
    """Put surnames first. "Peter Ash" is a person if it wrote a paper, or with other people.

    Beside "Ash, P.", a name such as "Dow Corning" was left without a comma on purpose.
    """
    listed = []
    for written in written_names:
        listed += _split_joined_names(re.sub(r",[ ,]*,", ",", written))
    has_commas = any(map(_has_surname_first, listed))
    may_be_people = not has_commas and (is_by_people or len(listed) > 1)
    inverted = []
    for name in listed:
        is_full_name = may_be_people and _is_full_name(name)
        is_short_name = is_by_people and names.has_initials(name) and not name.split()[0].isupper()
        inverted.append(names.invert_name(name, is_person=is_full_name or is_short_name))
    return inverted


def _has_surname_first(name: str) -> bool:
    """Return whether the name is as "Ash, P.", and not as "Peter Ash, Jr." or "Seals, Inc."."""
    if not names.is_inverted(name) or names.read_name(name).is_corporate:
        return False
    return not names.is_suffix(names.split_inverted(name)[1])


def _split_joined_names(written: str) -> list[str]:
    """Return the names in one that is plainly a list, as "Ash P, Birch JR" is."""
    if "," not in written and " and " not in written:
        return [written]
    parts = lists.split_authors(written)
    if len(parts) > 1 and all(map(names.has_initials, parts)):
        return parts
    return [written]


def _is_full_name(name: str) -> bool:
    name_words = name.split()
    if len(name_words) > _MOST_WORDS_OF_A_FULL_NAME or {"and", "the", "The"} & set(name_words):
        return False
    return not any(map(str.isupper, name_words))
