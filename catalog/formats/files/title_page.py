"""Finds a work's title, authors, DOI and abstract in its opening lines and its file's properties.

A file's properties are often those of a template or of a typist, so the page is believed first.
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from catalog import words
from catalog.formats.files import bylines
from catalog.formats.files.contents import SOFT_HYPHEN, Description

_LONGEST_TITLE = 400
_LONGEST_ABSTRACT = 6000
_MOST_BYLINES = 80

_NO_TITLE = re.compile(
    r"microsoft (word|powerpoint)|(untitled|no title|document|dokument|slide|title|print|layout"
    r"|unknown|scan(ned)?( document| image)?|powerpoint presentation)\W*\d*$"
    r"|.*\.(docx?|pdf|dvi|tex|rtf|indd|qx[dp]|e?ps|odt|txt|html?|fm|tiff?)$"
    r"|\S*[\d_/\\]\S*( \d+\.\.\d+)?$|(doi|pii)\b",
    re.IGNORECASE,
)
_BANNER = re.compile(
    r"(the )?(\w+ )?(journal|proceedings|transactions|annals) (of|on|for)\b|arxiv:|https?:|www\."
    r"|\S+ et al\b"
    r"|((original|research|review|regular|full) )*(article|paper|review|research)( open access)?$"
    r"|(open access|draft|confidential|(table of )?contents|elsevier|sciencedirect)$"
    r"|((technical|research|final|internal) )?(report|note|memorandum)( no\.?)?( \S*\d\S*)?$"
    r"|(chapter|page|section|part) \w{1,4}$",
    re.IGNORECASE,
)
_ABSTRACT = re.compile(
    r"(?:a ?b ?s ?t ?r ?a ?c ?t|(?:executive )?summary|synopsis|zusammenfassung|kurzfassung"
    r"|résumé|resumen|resumo|riassunto|samenvatting|аннотация)(?:\s*[:.—–-]\s*|\s*$|\t"
    r"|\s+(?=(?-i:[A-Z][a-z]*\s+[a-z])))",
    re.IGNORECASE,
)
_KEYWORDS = re.compile(
    r"(?:key ?words?(?: and phrases)?|index terms|schlüsselwörter|mots[ -]cl[ée]s|palabras clave)"
    r"(?:\s*[:.—–-]\s*|\s*$|\s+(?=(?-i:[A-Z])))",
    re.IGNORECASE,
)
_SECTION = re.compile(
    r"((1|I)\.?\s+(?-i:[A-Z])[^.]{2,50}|(\d\.?\s*)?(introduction|einleitung|introducción)"
    r"|(table of )?contents|ccs concepts|categories and subject descriptors|preface|foreword)$"
    r"|©|copyright\b|doi\b|https?://(dx\.)?doi|received:? \d|(pacs|jel|msc)\b|acm reference",
    re.IGNORECASE,
)
_PART_OF_ABSTRACT = re.compile(
    r"(background|objectives?|aims?|purpose|context|motivation|methods?|results?|conclusions?)"
    r"([.:]|$)",
    re.IGNORECASE,
)
_REFERENCES = re.compile(r"(\d+\.?\s*)?(references|bibliography|literature cited)$", re.IGNORECASE)
_DOI = re.compile(r"(?<![\d.])10\.\d{4,9}/[^\s\"]{1,200}(?![^\s\"])")
_CITING_WORDS = re.compile(r"^\[\d+\]|\([^)]*$|(\b[a-z]+,? ){4}|\bsee\b")
_SENTENCES = re.compile(r"(?!.*(\bdoi\b|->))(?=.*( [a-z]+){5}).*[a-z]\.")
_COPYRIGHT_YEAR = re.compile(r"(?:©|\bCopyright\b)\D{0,25}\b((?:19|20)\d\d)\b(?!\s*[-–,]\s*\d)")


class TextLine(NamedTuple):
    text: str  # A tab stands for a wide gap.
    unmarked: str  # With a tab in place of each raised character, such as a footnote's mark.
    size: float = 0  # Of its type, in points. 0 if that is not known.
    baseline: float = 0


@dataclass
class Properties:
    """What the program that made a file has recorded in it."""

    title: str = ""
    authors: list[str] = field(default_factory=list)  # Each may hold several names.
    keywords: str = ""
    subject: str = ""  # An abstract, a citation or a few words.
    identifiers: str = ""  # Any text that may hold the work's DOI.


def split_lines(text: str) -> list[TextLine]:
    """Return the opening lines of a text whose type is not known."""
    lines = [line.strip() for line in text[:20_000].splitlines()]
    return [TextLine(line, line) for line in lines if line]


def describe_work(pages: list[list[TextLine]], properties: Properties) -> Description:
    """Return what the opening pages and the properties say. What they do not is left empty."""
    pages = [page for page in pages if page]
    first_page = pages[0] if pages else []
    description = Description()
    title_end = _choose_title(first_page, properties, description)
    description.authors = bylines.choose_authors(
        _list_bylines(first_page, title_end), properties.authors, _join_lines(first_page)
    )
    _choose_doi(first_page, properties, description)
    for page in pages:
        description.abstract = description.abstract or _find_headed_abstract(page)
        description.keywords = description.keywords or _find_keywords(page)
    description.abstract = description.abstract or _find_structured_abstract(first_page)
    subject = words.tidy(properties.subject)
    if not description.abstract and _SENTENCES.fullmatch(subject):
        description.abstract = subject
    description.keywords = description.keywords or _split_keywords(properties.keywords)
    years = set(_COPYRIGHT_YEAR.findall(_join_lines(first_page)))
    if len(years) == 1:
        description.year = int(years.pop())
    return description


def _choose_title(lines: list[TextLine], properties: Properties, description: Description) -> int:
    """Set the title, and return the index of the line after it, or 0 if it is not on the page."""
    recorded = words.tidy(properties.title)
    if _NO_TITLE.match(recorded) or len(recorded) > _LONGEST_TITLE:
        recorded = ""
    heading = _find_heading(lines)
    printed = _join_title(lines[heading.start : heading.stop])
    place = _find_lines_that_spell(recorded, lines)
    if place and not (_BANNER.match(recorded) and printed):
        spelt = _join_title(lines[place.start : place.stop])
        is_run_together = len(words.split_words(spelt)) > len(words.split_words(recorded))
        description.title = spelt if is_run_together else recorded
        return place.stop
    if recorded and (len(printed.split()) < 3 or not _stands_out(lines, heading)):
        description.title = recorded
        return 0
    description.title = printed
    if recorded and _squeeze(recorded) not in _squeeze(printed):
        description.doubts.append(f"The file’s properties give another title: “{recorded}”.")
    return heading.stop


def _find_heading(lines: list[TextLine]) -> range:
    """Return the first run of lines in the largest type that may be a title."""
    runs = []
    start = 0
    for _, group in groupby(lines, key=lambda line: line.size):
        stop = start + len(list(group))
        runs += _split_at_gaps(lines, range(start, stop))
        start = stop
    best = range(0)
    for run in runs:
        text = _join_title(lines[run.start : run.stop])
        if _ABSTRACT.match(text) and best:
            break
        if _may_be_title(text, lines) and (not best or lines[run[0]].size > lines[best[0]].size):
            best = run
    return best


def _split_at_gaps(lines: list[TextLine], run: range) -> list[range]:
    runs = []
    start = run.start
    is_plain = len({line.size for line in lines}) == 1
    for index in run[1:]:
        above = lines[index - 1]
        is_banner = index - 1 == start and _BANNER.fullmatch(above.text)
        if is_banner or not _continues(above, lines[index], is_plain):
            runs.append(range(start, index))
            start = index
    return [*runs, range(start, run.stop)]


def _continues(above: TextLine, line: TextLine, is_plain: bool) -> bool:
    """Return whether a line goes on from the one above. A plain page has one size of type."""
    if above.size and not 0 < above.baseline - line.baseline < 2.1 * above.size:
        return False
    if is_plain:
        return line.text[0].islower() and not above.text.endswith(".") and line.text[:3] != "by "
    return not _ABSTRACT.fullmatch(line.text)


def _may_be_title(text: str, lines: list[TextLine]) -> bool:
    letter_count = sum(map(str.isalpha, text))
    if letter_count < max(3, len(text) / 2) or len(text) > _LONGEST_TITLE:
        return False
    if _BANNER.match(text) or _SECTION.match(text) or _ABSTRACT.fullmatch(text):
        return False
    # A journal's name stands again before its volume and year.
    as_journal = re.compile(re.escape(text) + r",? (vol\w*\.? )?\d+.{0,8}\(\d{4}\)", re.IGNORECASE)
    return not any(as_journal.search(line.text) for line in lines)


def _stands_out(lines: list[TextLine], heading: range) -> bool:
    sizes: Counter[float] = Counter()
    for line in lines[: heading.start] + lines[heading.stop :]:
        sizes[line.size] += len(line.text)
    return bool(heading and sizes) and lines[heading[0]].size > 1.2 * sizes.most_common(1)[0][0]


def _find_lines_that_spell(text: str, lines: list[TextLine]) -> range:
    """Return the run of lines, in the largest type, that has just these letters and digits."""
    wanted = _squeeze(text)
    squeezed = [_squeeze(line.text) for line in lines]
    best = range(0)
    for start, first in enumerate(squeezed):
        if not first or not wanted.startswith(first):
            continue
        for stop in range(start + 1, min(start + 8, len(lines)) + 1):
            is_larger = not best or lines[start].size > lines[best[0]].size
            if is_larger and "".join(squeezed[start:stop]) == wanted:
                best = range(start, stop)
    return best


def _list_bylines(lines: list[TextLine], title_end: int) -> list[tuple[str, float]]:
    """Return the text and the size of the lines between the title and the work's own text."""
    if not title_end:
        return []
    candidates = []
    for line in lines[title_end : title_end + _MOST_BYLINES]:
        if _ABSTRACT.match(line.text) or _KEYWORDS.match(line.text):
            break
        if _SECTION.fullmatch(line.text) and not bylines.names_a_body(line.text):
            break
        candidates.append((line.unmarked, line.size))
    return candidates


def _choose_doi(lines: list[TextLine], properties: Properties, description: Description) -> None:
    recorded = properties.identifiers
    if not _SENTENCES.fullmatch(properties.subject):
        recorded += f" {properties.subject}"
    found = [_trim_doi(doi) for doi in _DOI.findall(recorded)] or _find_dois(lines)
    distinct = list({doi.lower(): doi for doi in found}.values())
    # A figure's or a supplement's DOI is the work's with an ending.
    shortest = min(distinct, key=len, default="")
    if all(re.match(re.escape(shortest) + r"($|[./-])", doi) for doi in distinct):
        description.doi = shortest
    else:
        listed = ", ".join(distinct[:5])
        description.doubts.append(f"The file gives several DOIs, so none was taken: {listed}.")


def _find_dois(lines: list[TextLine]) -> list[str]:
    """Return the DOIs on the page, except those of works that it cites."""
    dois = []
    for index, line in enumerate(lines):
        if _REFERENCES.match(line.text):
            break
        text = line.text.replace(SOFT_HYPHEN, "-")
        if text.endswith(("/", "-", "10.")) and index + 1 < len(lines):
            text += lines[index + 1].text.split()[0]
        for match in _DOI.finditer(text):
            before = text[: match.start()].rpartition("\t")[2]
            if not _CITING_WORDS.search(before):
                dois.append(_trim_doi(match[0]))
    return dois


def _trim_doi(doi: str) -> str:
    doi = doi.rstrip(".,;:'’”")
    for opening, closing in ("()", "[]", "{}", "<>"):
        if doi.endswith(closing) and doi.count(closing) > doi.count(opening):
            return _trim_doi(doi[:-1])
    return doi


def _find_headed_abstract(lines: list[TextLine]) -> str:
    for index, line in enumerate(lines):
        heading = _ABSTRACT.match(line.text)
        if heading and line.text[0].isupper():
            abstract = _read_abstract(_cut_heading(lines[index:], heading.end()))
            if len(abstract.split()) >= 4 and ". . ." not in abstract and "....." not in abstract:
                return abstract
    return ""


def _find_structured_abstract(lines: list[TextLine]) -> str:
    """Return an abstract that has no heading, but parts such as "Methods." and "Results."."""
    for index, line in enumerate(lines):
        if _PART_OF_ABSTRACT.match(line.text):
            abstract = _read_abstract(lines[index:])
            if re.search(r"\b(Results|Conclusions?)[.:]", abstract[1:]):
                return abstract
    return ""


def _read_abstract(lines: list[TextLine]) -> str:
    """Return the lines up to the next heading, or up to a change of type after a sentence."""
    taken: list[TextLine] = []
    size = next((line.size for line in lines if not _PART_OF_ABSTRACT.fullmatch(line.text)), 0)
    for line in lines:
        follows_sentence = bool(taken) and taken[-1].text.endswith((".", "?", "!", ".)", ".”"))
        is_new_section = _SECTION.match(line.text) and (follows_sentence or len(line.text) < 30)
        if _KEYWORDS.match(line.text) or (taken and is_new_section):
            break
        if follows_sentence and not _PART_OF_ABSTRACT.match(line.text):
            is_far = not 0 <= taken[-1].baseline - line.baseline <= 3 * size
            is_heading = len(line.text) < 40 and line.text[-1].isalnum()
            if abs(line.size - size) > 0.3 or is_far or is_heading:
                break
        if sum(len(earlier.text) for earlier in taken) > _LONGEST_ABSTRACT:
            return _join_lines(taken).rpartition(". ")[0] + " …"
        taken.append(line)
    return _join_lines(taken)


def _find_keywords(lines: list[TextLine]) -> list[str]:
    for index, line in enumerate(lines):
        heading = _KEYWORDS.match(line.text)
        if not heading or not line.text[0].isupper():
            continue
        following = _cut_heading(lines[index:], heading.end())
        taken = following[:1]
        for next_line in following[1:5]:
            goes_on = taken[-1].text.endswith((",", ";", SOFT_HYPHEN))
            if taken[-1].text.endswith(".") or not (goes_on or next_line.text[0].islower()):
                break
            taken.append(next_line)
        return _split_keywords(_join_lines(taken))
    return []


def _split_keywords(text: str) -> list[str]:
    separator = "[;·•]" if re.search("[;·•]", text) else ","
    keywords = [words.tidy(part).strip(" .") for part in re.split(separator, text)]
    return [keyword for keyword in keywords if 0 < len(keyword) <= 100]


def _cut_heading(lines: list[TextLine], length: int) -> list[TextLine]:
    rest = lines[0].text[length:].strip()
    if not rest:
        return lines[1:]
    return [lines[0]._replace(text=rest), *lines[1:]]


def _join_title(lines: list[TextLine]) -> str:
    return _join_lines(lines).rstrip("*∗†‡⋆☆ ")


def _join_lines(lines: list[TextLine]) -> str:
    """Return the lines as one, with divided words made whole."""
    text = "\n".join(line.text for line in lines)
    text = re.sub(rf"{SOFT_HYPHEN}\n(?=[A-Z\d])|(?<=\w)[-‐]\n", "-", text)
    text = re.sub(rf"{SOFT_HYPHEN}\n?", "", text)
    return words.tidy(text)


def _squeeze(text: str) -> str:
    return "".join(words.split_words(text))
