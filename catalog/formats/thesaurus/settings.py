"""The cluster that speaks of the vocabulary as a whole: its language, sections and roles."""

import re

from catalog.errors import BadFile
from catalog.formats.thesaurus import details
from catalog.formats.thesaurus.records import Concept, Thesaurus

HEADING = "[Vocabulary]"

_FILING = re.compile(r"(?P<section>.+) \((?P<rule>\w+) filing\)")


def read_setting(thesaurus: Thesaurus, tag: str, value: str, line: int) -> None:
    said = Concept(HEADING, HEADING)
    if tag == "HIERARCHICAL":
        thesaurus.hierarchical_notation = details.is_marked(tag, value, line)
    elif tag == "ROLE":
        code, _, meaning = value.partition(" = ")
        thesaurus.roles[code] = meaning
    elif tag == "LANGUAGE":
        details.set_detail(said, tag, value, line)
        thesaurus.language = said.language
    elif tag == "SECTION":
        filed = _FILING.fullmatch(value)
        details.set_detail(said, tag, filed["section"] if filed else value, line)
        if said.section:
            thesaurus.sections.append(
                said.section._replace(filing_rule=filed["rule"] if filed else "")
            )
    else:
        raise BadFile(f"{HEADING} takes only LANGUAGE, HIERARCHICAL, SECTION and ROLE.", line)


def list_settings(thesaurus: Thesaurus) -> list[tuple[str, str]]:
    """Tags and values, for whatever a new vocabulary would not get from its terms alone."""
    used = {each.section.number for each in thesaurus.concepts.values() if each.section}
    said = [("LANGUAGE", thesaurus.language)] if thesaurus.language not in ("", "en") else []
    if thesaurus.hierarchical_notation:
        said.append(("HIERARCHICAL", ""))
    for number, name, rule in thesaurus.sections:
        if number not in used or rule not in ("", "general"):
            said.append(("SECTION", f"{number} {name} ({rule or 'general'} filing)"))
    for code, meaning in thesaurus.roles.items():
        said.append(("ROLE", f"{code} = {meaning}" if meaning else code))
    return said
