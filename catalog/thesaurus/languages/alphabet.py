"""A vocabulary from A to Z by its translations, which are filed when they are asked for."""

from collections import defaultdict

from catalog import words
from catalog.thesaurus import filing
from catalog.thesaurus.languages.labels import Labels
from catalog.thesaurus.models import EntryTerm, Section, Term, Vocabulary

HeadingRow = tuple[bytes, str, int]  # A filing key, a label, and a term's id or `NO_TERM_ID`.
NO_TERM_ID = 0


def file_headings(
    vocabulary: Vocabulary, section: Section | None, labels: Labels
) -> dict[str, list[HeadingRow]]:
    """Return the rows of the terms and of their SEE references in filing order, by initial."""
    terms = Term.objects.active().filter(vocabulary=vocabulary).order_by()
    if section:
        terms = terms.filter(section=section)
    term_rows = list(
        terms.values_list("pk", "label", "language", "file_as", "section__filing_rule")
    )
    labels.load(row[0] for row in term_rows)

    filed = defaultdict(set)
    rules = {}
    for pk, own_text, language, file_as, rule in term_rows:
        rules[pk] = rule or filing.GENERAL
        text = labels.choose_label(pk, vocabulary.pk, own_text, language).text
        if text != own_text:
            file_as = ""
        place = filing.compute_place(text, rules[pk], file_as, labels.language)
        filed[place.initial].add((place.key, text, pk))

    entries = EntryTerm.objects.filter(term__in=terms, kind__in=EntryTerm.PRINTED_KINDS).order_by()
    for term_id, text, language in entries.values_list("term", "label", "language"):
        if labels.is_listed(language, vocabulary.pk):
            place = filing.compute_place(text, rules[term_id], language=labels.language)
            filed[place.initial].add((place.key, text, NO_TERM_ID))
    return {initial: sorted(rows) for initial, rows in filed.items()}


def select_rows_with(typed: str, filed: dict[str, list[HeadingRow]]) -> list[HeadingRow]:
    """Return the rows whose label holds every typed word, in filing order."""
    match_keys = [words.match_key(word) for word in typed.replace(",", " ").split() or [typed]]
    found = []
    for rows in filed.values():
        for row in rows:
            label_key = words.match_key(row[1])
            if all(match_key in label_key for match_key in match_keys):
                found.append(row)
    return sorted(found)
