"""Sections, roles and terms from the papers, ready to add to a vocabulary.

A preset only adds. What the vocabulary has already stays, and each clash is reported.
"""

from collections.abc import Mapping
from typing import NamedTuple

from django.db import transaction

from catalog import words
from catalog.chemistry.elements import ELEMENTS, OTHER_SPELLINGS
from catalog.thesaurus import filing
from catalog.thesaurus.codes.short_codes import get_element_code
from catalog.thesaurus.codes.term_codes import assign_term_codes
from catalog.thesaurus.editing.derived import refile_section
from catalog.thesaurus.editing.relations import Edge, change_relations
from catalog.thesaurus.models import Relation, Term, Vocabulary
from catalog.thesaurus.queries.lookup import Outcome, look_up_many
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
} | {f"{n}{n + 1}": f"Substituent on a substituent marked {n - 1}{n}" for n in range(2, 9)}
ELEMENTS_HEADING = "Chemical elements"


class PresetResult(NamedTuple):
    summary: str
    clashes: list[str]


@transaction.atomic
def add_horvath_sections(vocabulary: Vocabulary) -> PresetResult:
    added, clashes = 0, []
    for number, (name, rule) in HORVATH_SECTIONS.items():
        # An import calls a section this when its file gives only the number.
        unnamed = f"Section {number}"
        section, _ = vocabulary.sections.get_or_create(number=number, defaults={"name": unnamed})
        if section.name == unnamed:
            section.name, added = name, added + 1
            is_refiled = rule not in (section.filing_rule, filing.GENERAL)
            if is_refiled:
                section.filing_rule = rule
                refile_section(section)
            section.save()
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
    added, clashes = 0, []
    for code, meaning in meanings.items():
        role, _ = vocabulary.roles.get_or_create(code=code)
        if not role.meaning:  # New, or added by an import, which knows only the code.
            role.meaning, added = meaning, added + 1
            role.save()
        elif role.meaning != meaning:
            clashes.append(f"Role {code} keeps the meaning “{role.meaning}”, not “{meaning}”.")
    return PresetResult(f"Roles added: {added}.", clashes)


@transaction.atomic
def add_elements(vocabulary: Vocabulary) -> PresetResult:
    """Kirschner's codes for the elements. Those that the vocabulary lacks become terms."""
    names = [ELEMENTS_HEADING, *(each.name for each in ELEMENTS), *OTHER_SPELLINGS.values()]
    readings = look_up_many(names, vocabulary)
    section = vocabulary.sections.filter(filing_rule=filing.CHEMICAL).first()
    holders = {term.short_code: term for term in vocabulary.terms.exclude(short_code="")}
    new, coded, clashes = [], 0, []
    for element in ELEMENTS:
        code, other = get_element_code(element), OTHER_SPELLINGS.get(element.name)
        reading = readings[other if other and not readings[element.name].terms else element.name]
        if reading.outcome is Outcome.UNKNOWN:
            new.append(term := vocabulary.terms.create(label=element.name, section=section))
            if other:
                term.entry_terms.create(label=other)
        elif len(reading.terms) == 1 and _is_named(reading.terms[0], element.name, other):
            [term] = reading.terms
        else:
            leads_to = " and ".join(f"“{each}”" for each in reading.terms)
            clashes.append(f"{code} is not given: “{reading.typed}” leads to {leads_to}.")
            continue
        if term.short_code and term.short_code != code:
            clashes.append(f"“{term}” keeps its short code {term.short_code}, not {code}.")
        elif holders.get(code, term) != term:
            clashes.append(f"“{term}” is not given {code}: “{holders[code]}” has it.")
        elif not term.short_code:
            coded += Term.objects.filter(pk=term.pk).update(short_code=code)
    if new:
        heading = next(iter(readings[ELEMENTS_HEADING].terms), None)
        heading = heading or vocabulary.terms.create(label=ELEMENTS_HEADING, section=section)
        change_relations(add=[Edge(term.pk, Relation.Kind.POST_ON, heading.pk) for term in new])
    assign_term_codes(vocabulary)
    vocabulary_changed.send(sender=Vocabulary, vocabulary=vocabulary)
    return PresetResult(
        f"Elements added as terms: {len(new)}. Short codes given: {coded}.", clashes
    )


def _is_named(term: Term, *names: str | None) -> bool:
    """False where the name is only a synonym of something else, as Iron may be of Metals."""
    return term.match_key in {words.match_key(name) for name in names if name}
