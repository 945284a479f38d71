"""Parses keywords and subject headings, such as `*Kidney Diseases/diagnosis/therapy`.

A star marks a major term and a slash begins a role. A label may hold either sign itself, and only
the thesaurus can tell, so each term keeps the whole heading in `typed`.
"""

import re

from catalog import words
from catalog.formats.documents.record import TermRecord

_LONGEST_ROLE = 60
_MOST_PARTS = 20
# Ovid writes "Asthma/di, dt [Diagnosis, Drug Therapy]".
_OVID_ROLES = re.compile(r"/\*?[a-z]{2}(?:, ?\*?[a-z]{2})* ?\[([^\]]+)\]$")
_STARRED = re.compile(r"\* ?(\S.*)|(.*[a-z]{3})\*")
_MESH_QUALIFIERS = """abnormalities, administration & dosage, adverse effects, agonists,
    analogs & derivatives, analysis, anatomy & histology, antagonists & inhibitors, biosynthesis,
    blood, blood supply, cerebrospinal fluid, chemical synthesis, chemically induced, chemistry,
    classification, complications, congenital, contraindications, cytology, deficiency, diagnosis,
    diagnostic imaging, diagnostic use, diet therapy, drug effects, drug therapy, economics,
    education, embryology, enzymology, epidemiology, ethics, ethnology, etiology, genetics,
    growth & development, history, immunology, injuries, innervation, instrumentation,
    isolation & purification, legislation & jurisprudence, manpower, metabolism, methods,
    microbiology, mortality, nursing, organization & administration, parasitology, pathogenicity,
    pathology, pharmacokinetics, pharmacology, physiology, physiopathology, poisoning,
    prevention & control, psychology, radiation effects, radiography, radionuclide imaging,
    radiotherapy, rehabilitation, secondary, secretion, standards, statistics & numerical data,
    supply & distribution, surgery, therapeutic use, therapy, toxicity, transmission,
    transplantation, trends, ultrasonography, ultrastructure, urine, utilization, veterinary,
    virology"""
MESH_QUALIFIERS = frozenset(map(words.match_key, _MESH_QUALIFIERS.split(",")))


def parse_heading(heading: str) -> list[TermRecord]:
    """Return one term for each role, taking every star and slash for a mark."""
    return list_interpretations(heading)[-1]


def is_from_heading(term: TermRecord) -> bool:
    """Return whether `parse_heading` made the term, so that it has other interpretations."""
    return bool(term.typed) and term in parse_heading(term.typed)


def list_interpretations(heading: str) -> list[list[TermRecord]]:
    """Return each way to split the heading into a label and roles, the longest label first."""
    heading = words.tidy(heading)
    if not heading:
        return [[]]
    interpretations = [[TermRecord(heading)]]
    if "/" not in heading and "*" not in heading:
        return interpretations
    spelt_out = _OVID_ROLES.sub(_spell_out_ovid_roles, heading)
    parts = spelt_out.removesuffix("/").split("/", _MOST_PARTS)
    for label_length in range(len(parts), 0, -1):
        label, is_major = _strip_star("/".join(parts[:label_length]))
        roles = [_strip_star(part) for part in parts[label_length:]]
        if not label or not all(0 < len(role) <= _LONGEST_ROLE for role, _ in roles):
            break
        if label == heading:
            continue
        terms = []
        for role, is_major_role in roles or [("", False)]:
            terms.append(TermRecord(label, role, major=is_major or is_major_role, typed=heading))
        interpretations.append(terms)
    return interpretations


def format_heading(term: TermRecord) -> str:
    """Return the term as a heading, such as `*Asthma/therapy`."""
    heading = "/".join(filter(None, (term.term, term.role)))
    if term.major:
        return f"*{heading}"
    return heading


def _spell_out_ovid_roles(match: re.Match[str]) -> str:
    return "/" + match[1].lower().replace(",", "/")


def _strip_star(part: str) -> tuple[str, bool]:
    """Return the part without its star, and whether it had one."""
    part = part.strip()
    match = _STARRED.fullmatch(part)
    if match:
        return match[1] or match[2], True
    return part, False
