"""Tells authors and editors from the translators, illustrators and others that catalogues name."""

import re
from collections.abc import Iterable

from catalog import words

# MARC's relator codes, UNIMARC's numbers, and how the words begin in several languages.
_EDITOR = re.compile(r"(edt|edc|340|651|eds?|hrsg|hg|red)\b|edit|herausg|redact|redakt")
_OTHER = re.compile(
    r"(tr|trl|ill|aui|aft|wpr|win|wfw|pbl|prt|dst|ths|dgs|dgg|spn|fnd|fmo|own|dnr|dte|hnr|nrt|pht"
    r"|cov|bkd|opn|rev|pth|asg|cop|pref|il|080|075|205|280|295|310|320|390|440|600|610|650|723|727"
    r"|730)\b|transl|trad|ubers|illus|ilust|writer of|author of (intro|after|fore)|prefac|foreword"
    r"|introd|publisher|printer|distribut|thesis advis|advis|supervis|degree|sponsor|funder"
    r"|former owner|owner|donor|dedicatee|honou?ree|narrator|photogr|cover|book design|assignee"
    r"|patent holder"
)


def choose_field(roles: Iterable[str]) -> str:
    """Return "authors" or "editors" for a person with these roles, or "" for neither.

    Someone with no role, or with one that is not known to be another's, is an author.
    """
    fields = set()
    for role in roles:
        code = role.rstrip("/").rpartition("/")[2]  # A code may be given as an address.
        for part in re.split(r",| and | & ", code):
            if folded := " ".join(words.split_words(part)):
                fields.add(_classify_role(folded))
    if not fields or "authors" in fields:
        return "authors"
    if "editors" in fields:
        return "editors"
    return ""


def _classify_role(role: str) -> str:
    if _EDITOR.match(role):
        return "editors"
    if _OTHER.match(role):
        return ""
    return "authors"
