"""Rewrites the signs of Cochrane, Embase and Scopus as those of PubMed and Ovid."""

import re

_FIELDS = r"(?:ti|ab|kw|au)(?:,(?:ti|ab|kw|au))*"
_END = r"(?=[\s)]|$)"
_REWRITINGS = (
    (r'\[mh \^"?([^"\[\]]+)"?\]', r'"\1"[mh:noexp]'),
    (r'\[mh "?([^"\[\]]+)"?\]', r'"\1"[mh]'),
    (rf"(?<!\w)'([^']+)'/exp{_END}", r'"\1"[mh]'),
    (rf"(?<!\w)'([^']+)'/de{_END}", r'"\1"[mh:noexp]'),
    (rf"(?<!\w)'([^']+)':({_FIELDS}){_END}", r'"\1".\2.'),
    (rf'(?<=[\w)"”*]):({_FIELDS}){_END}', r".\1."),
    (r"(?<=\s)(?i:NEAR)/([1-9][0-9]?)(?=\s)", r"adj\1"),
)
_WORDS_BETWEEN = re.compile(r"(?<=\s)W/([0-9]|[1-8][0-9])(?=\s)")
_SCOPUS_TEXT = re.compile(r"\bTITLE-ABS(?:-KEY)? ?(?=\()")
_UNTRANSLATED = re.compile(
    r"\[mh [^\]]*\]|\[[\w -]+\]/(?:lim|py)\b|/(?:exp|de|mj)(?=[\s)/]|$)"
    r"|(?<=['\")]):[a-z]{2}(?:,[a-z]{2})*\b|:[a-z]{2}(?:,[a-z]{2})+\b"
    r"|\b(?:(?i:NEAR|NEXT)|PRE|W)/[0-9]+|(?<=[a-z*)\"] )(?:NEAR|NEXT)(?= )"
    r"|\b(?:TITLE|ABS|KEY|AUTH|AUTHKEY|INDEXTERMS|SRCTITLE|DOCTYPE|LIMIT-TO)(?= ?\()"
    r"|\bPUBYEAR\b|\bMeSH descriptor:"
)


def rewrite(typed: str) -> tuple[str, list[str]]:
    """Return the text in PubMed's and Ovid's signs, and remarks that name what was not."""
    text = typed
    for pattern, replacement in _REWRITINGS:
        text = re.sub(pattern, replacement, text)
    # Scopus counts the words between the two, and Ovid the steps from one to the other.
    text = _WORDS_BETWEEN.sub(lambda match: f"adj{int(match[1]) + 1}", text)
    remarks = []
    for name in _SCOPUS_TEXT.findall(text):
        remarks.append(f"The words of “{name.strip()}” were sought in every field.")
    text = _SCOPUS_TEXT.sub("", text)
    if text != typed:
        remarks.append(
            "This was taken as a search from Cochrane, Embase or Scopus. "
            "Where AND and OR are mixed, group them with brackets."
        )
    for sign in _UNTRANSLATED.findall(text):
        remarks.append(f"“{sign}” could not be translated, and was read as words.")
    return text, list(dict.fromkeys(remarks))
