"""The cluster that speaks of the vocabulary as a whole: its language, sections and roles."""

import re

from catalog.errors import BadFile
from catalog.formats.thesaurus import details
from catalog.formats.thesaurus.records import Thesaurus

HEADING = "[Vocabulary]"

_FILING = re.compile(r"(?P<section>.+) \((?P<rule>\w+) filing\)")


def read_setting(thesaurus: Thesaurus, tag: str, value: str, line: int) -> None:
    """Apply one statement of the `[Vocabulary]` cluster to the thesaurus."""
    if tag == "HIERARCHICAL":
        thesaurus.hierarchical_notation = details.is_marked(tag, value, line)
    elif tag == "DECIMAL SORT":
        thesaurus.decimal_notation = details.is_marked(tag, value, line)
    elif tag == "ROLE":
        code, _, meaning = value.partition(" = ")
        thesaurus.roles[code] = meaning
    elif tag == "LANGUAGE":
        thesaurus.language = details.read_language(value, line)
    elif tag == "SECTION":
        if filing := _FILING.fullmatch(value):
            section = details.parse_section(filing["section"])._replace(filing_rule=filing["rule"])
        else:
            section = details.parse_section(value)
        thesaurus.sections.append(section)
    else:
        tags = "LANGUAGE, HIERARCHICAL, DECIMAL SORT, SECTION and ROLE"
        raise BadFile(f"{HEADING} takes only {tags}.", line)


def list_settings(thesaurus: Thesaurus) -> list[tuple[str, str]]:
    """Return tags and values for whatever a new vocabulary would not get from its terms alone."""
    settings = []
    if thesaurus.language not in ("", "en"):
        settings.append(("LANGUAGE", thesaurus.language))
    if thesaurus.hierarchical_notation:
        settings.append(("HIERARCHICAL", ""))
    if thesaurus.decimal_notation:
        settings.append(("DECIMAL SORT", ""))
    used = {concept.section.number for concept in thesaurus.concepts.values() if concept.section}
    for number, name, rule in thesaurus.sections:
        if number not in used or rule not in ("", "general"):
            settings.append(("SECTION", f"{number} {name} ({rule or 'general'} filing)"))
    for code, meaning in thesaurus.roles.items():
        settings.append(("ROLE", f"{code} = {meaning}" if meaning else code))
    return settings
