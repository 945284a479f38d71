"""Stores what a file says of the vocabulary as a whole: its notation, roles and sections."""

from catalog import words
from catalog.formats.thesaurus import records
from catalog.thesaurus import filing
from catalog.thesaurus.models import MAX_ROLE_LENGTH, Section, Vocabulary


def store_settings(
    thesaurus: records.Thesaurus, vocabulary: Vocabulary, only_adds: bool = False
) -> None:
    if thesaurus.hierarchical_notation or (
        thesaurus.hierarchical_notation is False and not only_adds
    ):
        vocabulary.hierarchical_notation = thesaurus.hierarchical_notation
    if thesaurus.decimal_notation or (thesaurus.decimal_notation is False and not only_adds):
        vocabulary.decimal_notation = thesaurus.decimal_notation
    if not vocabulary.terms.exists():
        vocabulary.language = thesaurus.language or vocabulary.language
        vocabulary.uri = thesaurus.uri or vocabulary.uri
    vocabulary.save(update_fields=["hierarchical_notation", "decimal_notation", "language", "uri"])
    for code, meaning in thesaurus.roles.items():
        stated = {}
        explained = vocabulary.roles.filter(code=code[:MAX_ROLE_LENGTH]).exclude(meaning="")
        if meaning and not (only_adds and explained.exists()):
            stated["meaning"] = meaning[:300]
        vocabulary.roles.update_or_create(code=code[:MAX_ROLE_LENGTH], defaults=stated)


def ensure_sections(
    thesaurus: records.Thesaurus, vocabulary: Vocabulary
) -> dict[records.Section, Section]:
    """Return the stored section for section that the file names, and create those that are new."""
    used = (concept.section for concept in thesaurus.concepts.values() if concept.section)
    named = dict.fromkeys((*thesaurus.sections, *used))
    by_number = {section.number: section for section in vocabulary.sections.all()}
    sections = {}
    # Numbered ones first, or a bare name might take a number that the file uses later.
    for wanted in sorted(named, key=lambda section: (section.number is None, not section.name)):
        number = wanted.number
        if number is None:
            by_name = {
                words.match_key(section.name): section.number for section in by_number.values()
            }
            next_number = max(by_number, default=0) + 1
            number = by_name.get(words.match_key(wanted.name), next_number)
        if number not in by_number:
            is_known_rule = wanted.filing_rule in dict(filing.RULES)
            by_number[number] = vocabulary.sections.create(
                number=number,
                name=wanted.name[:200] or f"Section {number}",
                filing_rule=wanted.filing_rule if is_known_rule else filing.GENERAL,
            )
        sections[wanted] = by_number[number]
    return sections
