"""Recognises what is written around a polymer's name: its form, grade, treatment and end groups."""

import re

from catalog.chemistry.polymers.word_lists import WordLists

# These leave the repeat units as they are.
LEADING_QUALIFIER = re.compile(
    r"(?:(?:a|iso|syndio)tactic|[ais]t|linear|(?:hyper)?branched|cross-?linked|amorphous|rigid"
    r"|(?:semi-?)?crystalline|regio-?(?:regular|random)|(?:un)?plastici[sz]ed|cis|trans|expanded"
    r"|(?:ultra[- ]?|very )?(?:high|medium|low)[- ](?:density|molecular[- ]weight)"
    r"|(?:un|non-?)cross-?linked"
    r"|cyclic|star(?:-shaped)?|\d+-arm(?:ed)?|dendritic|(?:biaxially )?oriented|recycled|porous"
    r"|thermoplastic|vulcani[sz]ed|(?:per)?deuterated|microcrystalline|regenerated|bacterial"
    r"|(?:glass|carbon)(?:[- ]fib(?:re|er))?[- ](?:filled|reinforced)|flexible|extruded|electrospun"
    r"|(?:1,2|1,4|3,4)(?=[- ](?:cis-|trans-)?poly))[- ]",
    re.IGNORECASE,
)
_TRAILING_QUALIFIER = re.compile(
    r"(.+?)(?:,? (?:(?:thin )?films?|(?:nano)?fib(?:re|er)s?|lat(?:ex|exes|ices)|foams?|membranes?"
    r"|(?:hydro|micro|nano|aero)?gels?|(?:nano|micro)?(?:particles?|spheres?)|brush(?:es)?|beads"
    r"|powder|solution|networks?|micelles?|nanocrystals?)"
    r"|, (?:(?:a|iso|syndio)tactic|regio(?:regular|random)|linear|branched|cross-?linked|cis|trans"
    r"|(?:high|medium|low)[- ]density|(?:average )?M[nwv]\b.*))",
    re.IGNORECASE,
)
# A molar mass, a number of units or a maker's grade: 400, 20,000, 2k, 5 kDa, K30, n.
_GRADE = r"(?:K-?)?\d+(?:[.,]\d+)?(?: ?(?:k|K|k?Da))?"
_GRADED = re.compile(rf"(.*?[A-Za-z)])[- ]?({_GRADE}|\({_GRADE}\)|(?<=\))[nmx])")
_TRADE_GRADE = re.compile(r"([A-Za-z]{4,})[- ]([A-Z]{0,3}-?\d+[A-Z]{0,2})")
_RATIO = re.compile(r"(.+?) \(?\d+[:/]\d+\)?")

_SIDE_GROUP_BY_ADJECTIVE = {
    "sulfonated": "Sulfo",
    "sulphonated": "Sulfo",
    "chlorinated": "Chloro",
    "brominated": "Bromo",
    "chlorosulfonated": "Chlorosulfonyl",
    "fluorinated": "Fluoro",
    "carboxylated": "Carboxy",
    "aminated": "Amino",
    "acetylated": "Acetyl",
    "phosphonated": "Phosphono",
    "chloromethylated": "Chloromethyl",
    "carboxymethylated": "Carboxymethyl",
    "epoxidized": "Epoxy",
    "epoxidised": "Epoxy",
    "quaternized": "Quaternary ammonium",
    "quaternised": "Quaternary ammonium",
    "methacrylated": "Methacryloyl",
}
_TERM_BY_ADJECTIVE = {
    "hydrogenated": "Hydrogenated polymers",
    "hydrolyzed": "Hydrolysed polymers",
    "hydrolysed": "Hydrolysed polymers",
}

_END_FORMULAS = {
    **dict.fromkeys(("OH", "HO"), "Hydroxy"),
    **dict.fromkeys(("NH2", "H2N"), "Amino"),
    **dict.fromkeys(("COOH", "HOOC"), "Carboxy"),
    **dict.fromkeys(("SH", "HS"), "Mercapto"),
    **dict.fromkeys(("OMe", "MeO"), "Methoxy"),
    "N3": "Azido",
    "Br": "Bromo",
    "Cl": "Chloro",
}
_END_WORDS = {
    "hydroxyl?|ol": "Hydroxy",
    "amin[eo]": "Amino",
    "carboxyl?|carboxylic acid": "Carboxy",
    "thiol": "Mercapto",
    "azid[eo]": "Azido",
    "methoxy|methyl ether": "Methoxy",
    "glycidyl ether": "Glycidyloxy",
    "vinyl": "Vinyl",
    "acrylate": "Acrylate",
    "methacrylate": "Methacrylate",
}
_END_WORD = "|".join(_END_WORDS)
_END_FORMULA = "|".join(_END_FORMULAS)
_END_PATTERNS = (
    rf"(?P<end>{_END_FORMULA})-(?P<name>.+)",
    rf"(?P<name>.+)-(?P<end>{_END_FORMULA})",
    rf"(?i)(?:di|mono)?(?P<end>{_END_WORD})[- ](?:terminated|(?:end-)?capped) (?P<name>.+)",
    rf"(?i)(?P<name>.+?),? (?:di|mono)?(?P<end>{_END_WORD})[- ]terminated",
    rf"(?i)(?P<name>.+?), alpha,omega-di(?P<end>{_END_WORD})",
    r"(?i)(?:mono)?(?P<end>methoxy)[- ]?(?P<name>poly.+|PE[GO].*)",
    # A lone "acrylate" after a polymer may be the end of its unit's name, so it is not taken.
    r"(?i)(?P<name>.+ ether|methoxy.+) (?P<end>(?:meth)?acrylate)",
    rf"(?i)(?P<name>.+?)[- ](?:di|tri|mono)(?P<end>{_END_WORD})",
    r"(?i)(?P<name>.+?(?:\)|glycol)) (?P<end>methyl ether)",
)


def remove_markup(text: str) -> str:
    """Return a normalized name without trademark signs, and with TeX subscripts on the line."""
    text = re.sub(r"(?i)\^\( ?(?:\((?:r|tm)\)|tm)? ?\)|(?<=[a-z]{4})\((?:r|tm)\)$", "", text)
    return re.sub(r"_\( ?([\w.]+) ?\)", r"\1", text).strip()


def remove_qualifier(text: str) -> str | None:
    """Return the name without a word for its tacticity or its form, or None if it has none."""
    if match := LEADING_QUALIFIER.match(text):
        return text[match.end() :]
    if match := _TRAILING_QUALIFIER.fullmatch(text) or re.fullmatch(r"(.+\)|[A-Z]{3,})s", text):
        return match[1]
    match = re.fullmatch(r"(.+?)(?:, ([^,()]+)| \(([^()]+)\))", text)
    if match and LEADING_QUALIFIER.fullmatch(f"{match[2] or match[3]} "):
        return match[1]
    return None


def get_adjective_term(adjective: str) -> str | None:
    """Return the term for a word such as sulfonated, which says how a polymer was changed."""
    if group := _SIDE_GROUP_BY_ADJECTIVE.get(adjective.lower()):
        return f"{group} (side)"
    return _TERM_BY_ADJECTIVE.get(adjective.lower())


def remove_grade(text: str, lists: WordLists) -> str | None:
    """Return the name without its grade (PEG 400, Nafion 117), or None if it has none."""
    match = _RATIO.fullmatch(text) or _TRADE_GRADE.fullmatch(text)
    if match and (match.re is _RATIO or lists.meanings(match[1])):
        return match[1]
    match = _GRADED.fullmatch(text)
    if not match:
        return None
    is_sample_label = len(match[1]) <= 2 and len(match[2]) == 1  # PS1, PA2
    if is_sample_label:
        return None
    return match[1]


def split_end_group(text: str) -> tuple[str, str] | None:
    """Return the name without one end group, and that group's term. None if it names none."""
    for pattern in _END_PATTERNS:
        match = re.fullmatch(pattern, text)
        if not match:
            continue
        group = _END_FORMULAS.get(match["end"])
        for words, term in _END_WORDS.items():
            if not group and re.fullmatch(words, match["end"], re.IGNORECASE):
                group = term
        return match["name"], f"{group} (end)"
    return None
