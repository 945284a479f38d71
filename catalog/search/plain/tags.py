"""The field tags of PubMed and Ovid, and the query field that each stands for."""

import re
from typing import NamedTuple

WORDS = ""  # As if it had no tag.
MAJOR_ONLY = "major-only"  # Two clauses: `major:` and `only:`.
HEADING_FIELDS = ("term", "only", "major", MAJOR_ONLY)

OVID_SUBHEADINGS = """ab ad ae ag ai an bi bl bs cf ch ci cl cn co de dg dh di dt ec ed eh em en ep
    et ge hi im in ip is me mi mo mt nu pa pc pd pk po pp ps px ra rh rt sc sn st su td th to tr tu
    ur ut ve vi""".split()  # noqa: SIM905

_PUBMED_TAGS = {
    "term": "mesh, mh, mesh terms, mesh term",
    "only": "mesh:noexp, mh:noexp, mesh terms:noexp",
    "major": "majr, mesh major topic",
    MAJOR_ONLY: "majr:noexp, mesh major topic:noexp",
    "text": "tiab, title/abstract, ab, abstract",
    "title": "ti, title",
    "any": "tw, text word, text words",
    WORDS: "all, all fields, nm, supplementary concept, substance name, pa, pharmacological action",
    "author": "au, author, fau, full author name, author name, 1au, lastau, author - first, "
    "author - last, cn, author - corporate",
    "editor": "ed, editor",
    "journal": "ta, journal, jour",
    "year": "dp, pdat, publication date, date - publication",
    "type": "pt, ptyp, publication type",
    "language": "la, lang, language",
    "keyword": "ot, other term",
    "pmid": "pmid, uid",
    "doi": "doi, aid, lid",
    "isbn": "isbn",
    "publisher": "pubn, publisher",
    "cas": "rn, ec/rn number",
}
_OVID_CODES = {
    "only": "sh",
    "text": "tw, ab",
    "title": "ti",
    "any": "mp, af, hw, nm",
    "author": "au, fa",
    "journal": "jn, jw, ja",
    "year": "yr",
    "type": "pt",
    "language": "lg, la",
    "keyword": "kw, kf",
    "pmid": "ui",
    "doi": "do",
    "isbn": "ib",
    "issn": "is",
    "cas": "rn",
}
_UNTRANSLATED_PUBMED = (
    "ad, affiliation, sb, filter, sh, subheading, mesh subheading, gr, edat, crdt"
)
_UNTRANSLATED_OVID = ("fs", "xs", "in", "ot", "ed", "ez", "dt", "cp", "gr", "so", "sb")
# These are searched in a wider field than they name.
_WIDENED = {
    "ab": "the title or abstract",
    "abstract": "the title or abstract",
    **dict.fromkeys(("1au", "lastau", "author - first", "author - last"), "any author"),
}


class Tag(NamedTuple):
    text: str
    fields: tuple[str, ...]  # Any of them may match.
    remark: str = ""  # What could not be translated.
    distance: int = 0  # How far apart the words of a phrase may stand.


def read_tag(text: str) -> Tag:
    """Return what a tag means. An Ovid heading's slash alone means the term as assigned."""
    if text == "/":
        return Tag(text, ("only",))
    if text.startswith("/"):
        return Tag(text, ("only",), f"The subheading “{text}” was left out.")
    names = _split_names(text)
    distance = 0
    if proximity := re.fullmatch(r"(.*):~([0-9]{1,2})", names[0]):
        names = [proximity[1]]
        distance = int(proximity[2]) + 1  # PubMed counts the words between.
    table = _PUBMED_FIELDS if text.startswith("[") else _OVID_FIELDS
    fields = dict.fromkeys(table[name] for name in names if name in table)
    if "text" in fields:
        fields.pop("title", None)
    remark = ""
    if not fields:
        fields = {"any": None}
        remark = f"“{text}” has no counterpart here, so its words were sought in every field."
    elif unknown := [name for name in names if name not in table]:
        remark = f"In “{text}”, “{', '.join(unknown)}” has no counterpart here and was left out."
    elif len(names) == 1 and names[0] in _WIDENED:
        remark = f"“{text}” was taken as {_WIDENED[names[0]]}."
    return Tag(text, tuple(fields), remark, distance)


def is_known_pubmed_tag(text: str) -> bool:
    name = _split_names(text)[0].partition(":~")[0]
    return name in _PUBMED_FIELDS or name in _UNTRANSLATED_PUBMED.split(", ")


def is_known_ovid_suffix(text: str) -> bool:
    """Return whether this is a suffix such as .ti,ab. and not the end of example.de or Ph.Ed."""
    names = _split_names(text)
    if len(names) > 1:
        return any(name in _OVID_FIELDS for name in names)
    if not text.endswith("."):
        return text in (".ti", ".ab", ".tw", ".mp", ".au", ".kw", ".kf", ".pt", ".af")
    is_one_case = text.islower() or text.isupper()
    return is_one_case and (names[0] in _OVID_FIELDS or names[0] in _UNTRANSLATED_OVID)


def _split_names(text: str) -> list[str]:
    return [name.strip() for name in text.lower().strip("[].").replace(": ", ":").split(",")]


def _invert(names_by_field: dict[str, str]) -> dict[str, str]:
    fields = {}
    for field, names in names_by_field.items():
        fields.update(dict.fromkeys(names.split(", "), field))
    return fields


_PUBMED_FIELDS = _invert(_PUBMED_TAGS)
_OVID_FIELDS = _invert(_OVID_CODES)
