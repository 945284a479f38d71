"""Writes raised and lowered characters, and strips the HTML that publishers leave in text."""

import html
import re
from html.entities import html5

from catalog.formats.documents.record import DocumentRecord

_RAISED = dict(
    zip(
        "0123456789+-−=()abcdefghijklmnoprstuvwxyzABDEGHIJKLMNOPRTUVWβγδ∘°′*†®™",
        "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂᵝᵞᵟ°°′*†®™",
        strict=True,
    )
)
_LOWERED = dict(
    zip("0123456789+-−=()aehijklmnoprstuvxβγ", "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓᵦᵧ", strict=True)
)
_ATTRIBUTES = r"""(?:\s+[\w:.-]+\s*=\s*(?:"[^"<>]*"|'[^'<>]*'|[^\s"'<>]+))*\s*"""
_TAG = re.compile(rf"<(/?)([A-Za-z]\w*:)?([A-Za-z][\w-]*)({_ATTRIBUTES})(/?)>")
_SCRIPT = re.compile(
    rf"<(?:\w+:)?(sup|sub|inf){_ATTRIBUTES}>(.{{0,200}}?)</(?:\w+:)?\1>", re.IGNORECASE
)
_HEADING = re.compile(rf"<((?:\w+:)?(?:title|h[1-6])){_ATTRIBUTES}>([^<]*)</\1>", re.IGNORECASE)
_UNSEEN = re.compile(r"<((?:\w+:)?annotation)\b[^<>]*>[^<]*</\1>|<!--[^<>]*-->|<!\[CDATA\[|\]\]>$")
_LABEL = re.compile(r"""\bLabel=["']([^"']+)""")
_BLOCKS = frozenset(
    """p br div sec li ul ol list list-item abstract abstracttext abstractsection para blockquote
    tr table hr h1 h2 h3 h4 h5 h6 title copyrightinformation""".split()  # noqa: SIM905
)
# These often come with no closing tag.
_INLINE = frozenset(
    """a img span font ext-link uri xref graphic inline-graphic mspace""".split()  # noqa: SIM905
)
# Stand for the end of a paragraph and of a heading, until the spaces round them are removed.
_BREAK = "\x01"
_AFTER_HEADING = "\x02"
_ENTITY = re.compile(r"&(?:[A-Za-z][A-Za-z0-9]{1,30}|#[0-9]{1,6}|#[xX][0-9A-Fa-f]{1,5});")
_MOST_ESCAPINGS = 3


def to_script(sign: str, text: str) -> str:
    """Raise the text for "^", or lower it for "_". If Unicode lacks a character, the sign stays."""
    table = _RAISED if sign == "^" else _LOWERED
    if all(character in table for character in text):
        return "".join(table[character] for character in text)
    if text.isalnum():
        return sign + text
    return f"{sign}({text})"


def strip_html(text: str) -> str:
    """Return the text without HTML, JATS or entities. Signs, as in "p < 0.05", stay."""
    if "&" in text:
        for _ in range(_MOST_ESCAPINGS):
            text = _ENTITY.sub(_convert_entity, text)
    if "<" not in text:
        return text.strip()
    closed_names = {match[3].lower() for match in _TAG.finditer(text) if match[1]}

    def remove_tags(marked: str) -> str:
        return _TAG.sub(lambda tag: _convert_tag(tag, closed_names), marked)

    def convert_script(match: re.Match[str]) -> str:
        content = remove_tags(match[2]).strip()
        if not content:
            return ""
        return to_script("^" if match[1].lower() == "sup" else "_", content)

    text = _HEADING.sub(_convert_heading, _UNSEEN.sub("", text))
    text = remove_tags(_SCRIPT.sub(convert_script, text))
    text = re.sub(rf"{_AFTER_HEADING}[\s{_BREAK}]*", " ", text)
    return "\n".join(filter(None, map(str.strip, text.split(_BREAK))))


def _convert_entity(match: re.Match[str]) -> str:
    if match[0][1] == "#" or match[0][1:] in html5:
        return html.unescape(match[0]).replace("\xa0", " ")
    return match[0]


def _convert_tag(tag: re.Match[str], closed_names: set[str]) -> str:
    """Return what stands for the tag. A lone "<a>" is no tag, but a direction in a crystal."""
    _, prefix, name, attributes, is_empty = tag.groups()
    name = name.lower()
    is_markup = name in closed_names or bool(attributes.strip() or is_empty)
    if name in _BLOCKS and (is_markup or name in ("p", "br")):
        label = _LABEL.search(attributes)
        if label and label[1] != "UNLABELLED":
            return f"{_BREAK}{label[1]}:{_AFTER_HEADING}"
        return _BREAK
    # The content of a script is no prose, so its tags stay to show what it is.
    is_element = name in closed_names and name not in ("script", "style")
    if is_element or (is_markup and (prefix or name in _INLINE)):
        return ""
    return tag[0]


def _convert_heading(match: re.Match[str]) -> str:
    heading = match[2].strip().rstrip(":.")
    if heading.lower() in ("", "abstract"):
        return _BREAK
    if match[0] == match.string.strip():
        return match[2]
    return f"{_BREAK}{heading}:{_AFTER_HEADING}"


def remove_html(record: DocumentRecord) -> None:
    """Strip the HTML from the record's title, journal and abstract."""
    record.title = " ".join(strip_html(record.title).split())
    record.journal = " ".join(strip_html(record.journal).split())
    record.abstract = strip_html(record.abstract)
