"""Writes a document's citation in the usual styles, from its CSL-JSON item.

Titles keep the capitals that they were given: changing them would spoil symbols such as pH.
"""

import re
from collections.abc import Callable
from html import escape
from typing import Any

from catalog.formats.documents.bibliographic import csl
from catalog.formats.documents.record import DocumentRecord

Name = dict[str, str]

_IN_BOOK = ("chapter", "paper-conference")
_IN_JOURNAL = ("article-journal", "article-magazine", "article-newspaper")
_ORDINAL_ENDINGS = {1: "st", 2: "nd", 3: "rd"}
_ENDS_SENTENCE = re.compile(r"[.?!](</i>|”)?$")


def write_citations(record: DocumentRecord) -> dict[str, str]:
    """Return the citation in each style as HTML, by the name of the style."""
    work = _Work(csl.make_item(record))
    citations = {}
    for style, write in _STYLES.items():
        citations[style] = write(work)
        if record.retracted:
            citations[style] += " [Retracted]"
    return citations


class _Work:
    """The parts of a citation. All but the names are HTML."""

    def __init__(self, item: dict[str, Any]) -> None:
        def get(key: str) -> str:
            return escape(str(item.get(key, "")), quote=False)

        self.authors: list[Name] = item.get("author", [])
        self.editors: list[Name] = item.get("editor", [])
        self.title = re.sub(r"(?<=[^.]{3})\.$", "", get("title"))
        self.container = get("container-title")
        self.abbreviation = get("container-title-short") or self.container
        self.volume = get("volume")
        self.issue = get("issue")
        self.pages = _write_pages(get("page"))
        self.publisher = get("publisher")
        self.place = get("publisher-place")
        self.edition = _write_edition(get("edition"))
        self.year = str(item["issued"]["date-parts"][0][0]) if "issued" in item else ""
        self.address = f"https://doi.org/{get('DOI')}" if "DOI" in item else get("URL")
        self.number = _write_number(item["type"], get("number"))
        self.is_thesis = item["type"] == "thesis"
        self.is_chapter = bool(self.container) and item["type"] in _IN_BOOK
        self.is_article = bool(self.container) and item["type"] in _IN_JOURNAL
        self.is_part = self.is_chapter or self.is_article
        self.is_edited_book = bool(self.editors) and not self.authors and not self.is_part
        self.creators = self.editors if self.is_edited_book else self.authors

    @property
    def imprint(self) -> str:
        return _join(": ", self.place, self.publisher)

    @property
    def remark(self) -> str:
        """What a work that stands alone is, or is a part of."""
        if self.is_part:
            return ""
        return _join(", ", "Thesis" if self.is_thesis else "", self.container, self.number)

    def label_pages(self, one: str, several: str) -> str:
        return _wrap(several if re.search("[–,]", self.pages) else one, self.pages)

    def label_editors(self, one: str, several: str) -> str:
        return several if len(self.editors) > 1 else one


def _write_apa(work: _Work) -> str:
    names = [_invert(name, _write_initials(name, ". ")) for name in work.creators]
    if len(names) > 20:
        creators = f"{', '.join(names[:19])}, . . . {names[-1]}"
    else:
        creators = _list_names(names, ", & ")
    editor_label = work.label_editors(" (Ed.)", " (Eds.)")
    if work.is_edited_book:
        creators += editor_label
    title = work.title
    source = work.publisher
    if work.is_article:
        volume = _italicise(work.volume) + _wrap("(", work.issue, ")")
        source = _join(", ", _italicise(work.container), volume, work.pages)
    elif work.is_chapter:
        editors = [_uninvert(name, _write_initials(name, ". ")) for name in work.editors]
        edited = _wrap("", _list_names(editors, ", & ", " & "), editor_label)
        details = _wrap(" (", _join(", ", work.edition, work.label_pages("p. ", "pp. ")), ")")
        book = "In " + _join(", ", edited, _italicise(work.container)) + details
        source = _end_each(book, work.publisher)
    else:
        title = _italicise(title) + _wrap(" (", _join("; ", work.edition, work.remark), ")")
    date = f"({work.year or 'n.d.'})"
    opening = (creators, date, title) if creators else (title, date)
    return _join(" ", _end_each(*opening, source), work.address)


def _write_vancouver(work: _Work) -> str:
    def list_names(people: list[Name]) -> str:
        names = []
        for name in people[:6]:
            initials = re.sub(r"[.-]", "", _write_initials(name, "."))
            names.append(_join(" ", _get_surname(name), initials, _get_suffix(name).rstrip(".")))
        return ", ".join(names) + (", et al" if len(people) > 6 else "")

    editors = _wrap("", list_names(work.editors), work.label_editors(", editor", ", editors"))
    parts = [editors if work.is_edited_book else list_names(work.authors), work.title]
    published = _join("; ", work.imprint, work.year)
    if work.is_article:
        volume = work.volume + _wrap("(", work.issue, ")")
        parts += [work.abbreviation, _join(":", _join(";", work.year, volume), work.pages)]
    elif work.is_chapter:
        parts += ["In: " + _end_each(editors, work.container), work.edition, published]
        parts.append(_wrap("p. ", work.pages))
    else:
        parts += [work.edition, published, work.remark]
    return _join(" ", _end_each(*parts), work.address)


def _write_harvard(work: _Work) -> str:
    def list_names(people: list[Name]) -> str:
        names = [_invert(name, _write_initials(name, ".")) for name in people]
        return f"{names[0]} <i>et al.</i>" if len(names) > 3 else _list_names(names, " and ")

    editors = _wrap("", list_names(work.editors), work.label_editors(" (ed.)", " (eds)"))
    creators = editors if work.is_edited_book else list_names(work.authors)
    title = f"‘{work.title}’" if work.is_part else _italicise(work.title)
    date = f"({work.year or 'no date'})"
    opening = f"{creators} {date} {title}" if creators else f"{title} {date}"
    pages = work.label_pages("p. ", "pp. ")
    if work.is_article:
        volume = work.volume + _wrap("(", work.issue, ")")
        parts = [_join(", ", opening, _italicise(work.container), volume, pages)]
    elif work.is_chapter:
        book = _join(" ", f"{opening}, in", editors, _italicise(work.container))
        parts = [book, work.edition, _join(", ", work.imprint, pages)]
    else:
        parts = [opening, work.edition, work.remark, work.imprint]
    return _join(" ", _end_each(*parts), _wrap("Available at: ", work.address))


def _write_chicago(work: _Work) -> str:
    names = _write_full_names(work.creators)
    creators = _list_names(names, ", and ")
    if len(names) > 6:
        creators = f"{', '.join(names[:3])}, et al."
    if work.is_edited_book:
        creators += work.label_editors(", ed.", ", eds.")
    date = work.year or "n.d."
    title = _mark_title(work)
    parts = [creators, date, title] if creators else [title, date]
    if work.is_article:
        journal = _join(" ", _italicise(work.container), work.volume, _wrap("(", work.issue, ")"))
        parts.append(_join(": ", journal, work.pages))
    elif work.is_chapter:
        book = _join(", ", _italicise(work.container), _write_edited_by(work), work.pages)
        parts += [f"In {book}", work.edition, work.publisher]
    else:
        parts += [work.edition, work.remark, work.publisher]
    return _end_each(*parts, work.address)


def _write_mla(work: _Work) -> str:
    names = _write_full_names(work.creators)
    creators = f"{names[0]}, et al." if len(names) > 2 else _list_names(names, ", and ")
    if work.is_edited_book:
        creators += work.label_editors(", editor", ", editors")
    pages = work.label_pages("p. ", "pp. ")
    if work.is_article:
        source = [_italicise(work.container), _wrap("vol. ", work.volume)]
        source += [_wrap("no. ", work.issue), work.year, pages]
    elif work.is_chapter:
        source = [_italicise(work.container), _write_edited_by(work), work.edition]
        source += [work.publisher, work.year, pages]
    else:
        source = [work.edition, work.remark, work.publisher, work.year]
    return _end_each(creators, _mark_title(work), _join(", ", *source, work.address))


def _write_acs(work: _Work) -> str:
    def list_names(people: list[Name]) -> str:
        return "; ".join(_invert(name, _write_initials(name, ". ")) for name in people)

    editors = _wrap("", list_names(work.editors), work.label_editors(", Ed.", ", Eds."))
    published = _join(", ", _join(": ", work.publisher, work.place), work.year)
    if work.is_article:
        volume = _join(" ", _italicise(work.volume), _wrap("(", work.issue, ")"))
        details = _join(", ", _wrap("<b>", work.year, "</b>"), volume, work.pages)
        parts = [work.title, _join(" ", _italicise(work.abbreviation), details)]
    elif work.is_chapter:
        book = _join(", ", f"In {_italicise(work.container)}", work.edition)
        parts = [work.title, _join("; ", book, editors, published, work.label_pages("p ", "pp "))]
    else:
        book = _join(", ", _italicise(work.title), work.edition)
        parts = [_join("; ", book, editors, work.remark, published)]
    return _join(" ", _end_each(list_names(work.authors), *parts), work.address)


_STYLES: dict[str, Callable[[_Work], str]] = {
    "APA": _write_apa,
    "Vancouver": _write_vancouver,
    "Harvard": _write_harvard,
    "Chicago": _write_chicago,
    "MLA": _write_mla,
    "ACS": _write_acs,
}


def _write_pages(pages: str) -> str:
    """Return a range in full, with a dash: 101-9 is 101–109."""
    match = re.fullmatch(r"([A-Za-z]*)([0-9]+) ?[-–]+ ?\1?([0-9]+)", pages)
    if not match:
        return pages
    letters, first, last = match.groups()
    last = first[: max(len(first) - len(last), 0)] + last
    if last <= first and len(last) == len(first):
        return pages  # It is no range, but perhaps the number of an article.
    return f"{letters}{first}–{letters}{last}"


def _write_edition(edition: str) -> str:
    if re.fullmatch("[0-9]{1,3}", edition):
        is_teen = int(edition) % 100 in (11, 12, 13)
        edition += "th" if is_teen else _ORDINAL_ENDINGS.get(int(edition) % 10, "th")
    if re.fullmatch(r"(?i)[0-9]+(st|nd|rd|th)|second|third|fourth|fifth|revised|rev\.", edition):
        edition += " ed."
    return "" if edition == "1st ed." else edition


def _write_number(csl_type: str, number: str) -> str:
    if csl_type in ("patent", "report") and csl_type not in number.lower():
        return _wrap(f"{csl_type.capitalize()} No. ", number)
    return number


def _get_surname(name: Name) -> str:
    return escape(name.get("family") or name.get("literal", ""), quote=False)


def _get_suffix(name: Name) -> str:
    return escape(name.get("suffix", ""), quote=False)


def _write_initials(name: Name, separator: str) -> str:
    """Return "J. A." for John Adam and for JA, and "J.-P." for Jean-Paul."""
    initials = []
    for forename in re.findall(r"(?:[^\s.]|\.(?=-))+", name.get("given", "")):
        if forename.isalpha() and forename.isupper() and len(forename) <= 3:
            initials += list(forename)
        elif letters := re.findall(r"(?:^|-)\W*([^\W\d_])", forename):
            initials.append(".-".join(letters))
    return _wrap("", separator.join(initials), ".")


def _write_forenames(name: Name) -> str:
    given = name.get("given", "")
    if given.isupper() and not re.search(r"\w{4}", given):
        return _write_initials(name, ". ")
    return escape(re.sub(r"(?<!\S)(\w)(?!\S)", r"\1.", given), quote=False)


def _invert(name: Name, forenames: str) -> str:
    return _join(", ", _get_surname(name), forenames, _get_suffix(name))


def _uninvert(name: Name, forenames: str) -> str:
    return _join(" ", forenames, _get_surname(name), _get_suffix(name))


def _write_full_names(people: list[Name]) -> list[str]:
    """Return the names, of which only the first has its surname first."""
    names = [_invert(name, _write_forenames(name)) for name in people[:1]]
    return names + [_uninvert(name, _write_forenames(name)) for name in people[1:]]


def _write_edited_by(work: _Work) -> str:
    editors = [_uninvert(name, _write_forenames(name)) for name in work.editors]
    return _wrap("edited by ", _list_names(editors, ", and ", " and "))


def _list_names(names: list[str], before_last: str, between_two: str = "") -> str:
    if len(names) == 2 and between_two:
        return between_two.join(names)
    return _join(before_last, ", ".join(names[:-1]), *names[-1:])


def _mark_title(work: _Work) -> str:
    return f"“{_end_each(work.title)}”" if work.is_part else _italicise(work.title)


def _italicise(text: str) -> str:
    return _wrap("<i>", text, "</i>")


def _wrap(before: str, text: str, after: str = "") -> str:
    return before + text + after if text else ""


def _join(separator: str, *parts: str) -> str:
    return separator.join(filter(None, parts))


def _end_each(*parts: str) -> str:
    """Join the parts as sentences, adding a full stop where one is lacking."""
    sentences = []
    for part in filter(None, parts):
        sentences.append(part if _ENDS_SENTENCE.search(part) else f"{part}.")
    return " ".join(sentences)
