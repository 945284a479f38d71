"""Sections, roles and terms from the papers, ready to add to a vocabulary.

A preset only adds. What the vocabulary has already stays, and each clash is reported.
"""

from collections.abc import Mapping
from typing import NamedTuple

from django.db import transaction

from catalog import words
from catalog.chemistry.elements import ELEMENTS, OTHER_SPELLINGS, Element
from catalog.thesaurus import filing
from catalog.thesaurus.codes.short_codes import get_element_code
from catalog.thesaurus.codes.term_codes import assign_term_codes
from catalog.thesaurus.editing.derived import refile_section
from catalog.thesaurus.editing.relations import Edge, change_relations
from catalog.thesaurus.models import Relation, Section, Term, Vocabulary
from catalog.thesaurus.queries.lookup import LookupResult, Outcome, look_up_many
from catalog.thesaurus.signals import vocabulary_changed

HORVATH_SECTIONS = {
    1: ("General terms", filing.GENERAL),
    2: ("Chemicals, polymers and materials", filing.CHEMICAL),
    3: ("Personnel", filing.GENERAL),
    4: ("Companies", filing.GENERAL),
    5: ("Project numbers", filing.GENERAL),
    6: ("Products with many designations", filing.GENERAL),
}
EJC_ROLES = {
    "0": "A name or source: author, company, place",
    "1": "Input: what is used up or worked on",
    "2": "Product: what is made or comes out",
    "3": "Unwanted: an impurity, waste or contaminant",
    "4": "Use: what something is or may be used for",
    "5": "Surroundings: the medium or solvent",
    "6": "Cause: what is varied or has an effect",
    "7": "Effect: what is changed by a cause",
    "8": "Main topic: what the work is about",
    "9": "Object: what is studied or acted on",
    "10": "Means: the tool, method or agent",
}
UD_CONNECTORS = {
    "10": "Unsubstituted compound",
    "11": "Basic structure that has substituents",
    "12": "Substituent on the basic structure",
    "23": "Substituent on a substituent marked 12",
    "34": "Substituent on a substituent marked 23",
    "45": "Substituent on a substituent marked 34",
    "56": "Substituent on a substituent marked 45",
    "67": "Substituent on a substituent marked 56",
    "78": "Substituent on a substituent marked 67",
    "89": "Substituent on a substituent marked 78",
}
ELEMENTS_HEADING = "Chemical elements"


class PresetResult(NamedTuple):
    summary: str
    clashes: list[str]


@transaction.atomic
def add_horvath_sections(vocabulary: Vocabulary) -> PresetResult:
    added = 0
    clashes = []
    for number, (name, rule) in HORVATH_SECTIONS.items():
        # An import calls a section this when its file gives only the number.
        unnamed = f"Section {number}"
        section, _ = vocabulary.sections.get_or_create(number=number, defaults={"name": unnamed})
        if section.name == unnamed:
            section.name = name
            if rule not in (section.filing_rule, filing.GENERAL):
                section.filing_rule = rule
                refile_section(section)
            section.save()
            added += 1
        elif (section.name, section.filing_rule) != (name, rule):
            clashes.append(
                f"Section {number}, “{section.name}”, stays as it is. "
                f"Horvath's is “{name}”, with {rule} filing."
            )
    return PresetResult(f"Sections added: {added}.", clashes)


def add_ejc_roles(vocabulary: Vocabulary) -> PresetResult:
    return _add_roles(vocabulary, EJC_ROLES)


def add_ud_connectors(vocabulary: Vocabulary) -> PresetResult:
    return _add_roles(vocabulary, UD_CONNECTORS)


@transaction.atomic
def _add_roles(vocabulary: Vocabulary, meanings: Mapping[str, str]) -> PresetResult:
    added = 0
    clashes = []
    for code, meaning in meanings.items():
        role, _ = vocabulary.roles.get_or_create(code=code)
        if not role.meaning:  # New, or added by an import, which knows only the code.
            role.meaning = meaning
            role.save()
            added += 1
        elif role.meaning != meaning:
            clashes.append(f"Role {code} keeps the meaning “{role.meaning}”, not “{meaning}”.")
    return PresetResult(f"Roles added: {added}.", clashes)


@transaction.atomic
def add_elements(vocabulary: Vocabulary) -> PresetResult:
    """Give the chemical elements Kirschner's short codes, and add those that are not terms yet."""
    element_names = [element.name for element in ELEMENTS]
    results = look_up_many(
        [ELEMENTS_HEADING, *element_names, *OTHER_SPELLINGS.values()], vocabulary
    )
    section = vocabulary.sections.filter(filing_rule=filing.CHEMICAL).first()
    terms_by_code = {term.short_code: term for term in vocabulary.terms.exclude(short_code="")}
    new_terms = []
    codes_given = 0
    clashes = []
    for element in ELEMENTS:
        code = get_element_code(element)
        result = results[element.name]
        if not result.terms and element.name in OTHER_SPELLINGS:
            result = results[OTHER_SPELLINGS[element.name]]

        if result.outcome is Outcome.UNKNOWN:
            term = _create_element_term(element, vocabulary, section)
            new_terms.append(term)
        elif _is_element_itself(result, element):
            term = result.terms[0]
        else:
            names = " and ".join(f"“{other}”" for other in result.terms)
            clashes.append(f"{code} is not given: “{result.typed}” leads to {names}.")
            continue

        if term.short_code and term.short_code != code:
            clashes.append(f"“{term}” keeps its short code {term.short_code}, not {code}.")
        elif code in terms_by_code and terms_by_code[code] != term:
            clashes.append(f"“{term}” is not given {code}: “{terms_by_code[code]}” has it.")
        elif not term.short_code:
            codes_given += Term.objects.filter(pk=term.pk).update(short_code=code)

    if new_terms:
        if results[ELEMENTS_HEADING].terms:
            heading = results[ELEMENTS_HEADING].terms[0]
        else:
            heading = vocabulary.terms.create(label=ELEMENTS_HEADING, section=section)
        edges = [Edge(term.pk, Relation.Kind.POST_ON, heading.pk) for term in new_terms]
        change_relations(add=edges)
    assign_term_codes(vocabulary)
    vocabulary_changed.send(sender=Vocabulary, vocabulary=vocabulary)
    summary = f"Elements added as terms: {len(new_terms)}. Short codes given: {codes_given}."
    return PresetResult(summary, clashes)


def _create_element_term(element: Element, vocabulary: Vocabulary, section: Section | None) -> Term:
    term = vocabulary.terms.create(label=element.name, section=section)
    if element.name in OTHER_SPELLINGS:
        term.entry_terms.create(label=OTHER_SPELLINGS[element.name])
    return term


def _is_element_itself(result: LookupResult, element: Element) -> bool:
    """Return whether the element's name led to its own term, not to one such as Metals."""
    if len(result.terms) != 1:
        return False
    names = (element.name, OTHER_SPELLINGS.get(element.name, element.name))
    return result.terms[0].match_key in map(words.match_key, names)
