"""Reads MODS, the Library of Congress's XML. It may stand inside an OAI-PMH or SRU reply."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from catalog import names
from catalog.errors import BadFile
from catalog.formats.documents.bibliographic import document_types, roles, xml_records
from catalog.formats.documents.bibliographic.named_values import Pairs, build_record
from catalog.formats.documents.record import RecordOrError
from catalog.formats.source import Source

_IMPRINT = (
    ("publisher", "originInfo/publisher"),
    ("publisher", "originInfo/agent/namePart"),
    ("edition", "originInfo/edition"),
    ("date", "originInfo/dateIssued"),
    ("date", "part/date"),
    ("date", "originInfo/copyrightDate"),
    ("date", "originInfo/dateCreated"),
    ("volume", "part/detail[@type='volume']/number"),
    ("issue", "part/detail[@type='issue']/number"),
    ("issue", "part/detail[@type='number']/number"),
    ("pages", "part/detail[@type='page']/number"),
    ("pages", "part/extent/list"),
    ("first_page", "part/extent/start"),
    ("last_page", "part/extent/end"),
)
_DESCRIPTION = (
    ("abstract", "abstract"),
    ("notes", "note"),
    ("type", "genre"),
    ("url", "location/url"),
    ("shelfmark", "location//shelfLocator"),
    ("terms", "subject[@authority]/topic"),
    ("keywords", "subject/topic"),
    ("terms", "subject/geographic"),
)
_IDENTIFIERS = {
    **{"doi": "doi", "isbn": "isbn", "issn": "issn", "eissn": "issn", "coden": "coden"},
    **{"pmid": "pmid", "pubmed": "pmid", "uri": "url", "url": "url"},
    **dict.fromkeys(
        ("report number", "report", "techreport", "patent", "patent number", "strn"),
        "report_number",
    ),
}
_OF_THE_HOST = ("isbn", "issn", "coden")


def recognises(source: Source) -> bool:
    return xml_records.has_element(source.text, "mods|modsCollection")


def read(source: Source) -> Iterator[RecordOrError]:
    is_empty = True
    for line, element in xml_records.iter_elements(source.text, {"mods"}):
        is_empty = False
        yield build_record(_Reader(element).name_values(), line)
    if is_empty:
        raise BadFile("There is no MODS record here.")


class _Reader:
    """Reads one record, and notes the elements used, so that all others are kept."""

    def __init__(self, record: Element) -> None:
        self._record = record
        self._used: set[Element] = set()
        self._pairs: Pairs = []

    def name_values(self) -> Pairs:
        record = self._record
        self._read_titles(record, "title", "Other titles")
        self._read_people(record, is_host=False)
        self._read_imprint(record)
        for field, path in _DESCRIPTION:
            self._add_all(field, record, path)
        for language in record.iterfind("language"):
            texts = self._take_all(language, "languageTerm") or self._take_all(language, ".")
            self._pairs += [("language", text) for text in texts[:1]]
        self._read_identifiers(record, is_host=False)
        for host in record.iterfind("relatedItem[@type='host']"):
            self._read_host(host)
        for series in record.iterfind(".//relatedItem[@type='series']"):
            self._read_titles(series, "series", "Other series titles")
        self._keep_unused(record, "MODS")
        return self._pairs

    def _read_host(self, host: Element) -> None:
        self._read_titles(host, "journal", "journal_abbreviation")
        self._read_people(host, is_host=True)
        self._read_imprint(host)
        self._read_identifiers(host, is_host=True)
        if "type" not in dict(self._pairs):
            genres = " ".join(genre.text or "" for genre in host.iterfind("genre"))
            kind = document_types.ARTICLE
            if "conference" in genres:
                kind = document_types.PAPER
            elif "book" in genres or host.findtext("originInfo/issuance") == "monographic":
                kind = document_types.CHAPTER
            self._pairs.append(("type", kind.label))

    def _read_titles(self, parent: Element, field: str, abbreviated_field: str) -> None:
        # The main title is the one with no type.
        for info in sorted(parent.iterfind("titleInfo"), key=lambda info: "type" in info.attrib):
            article = "".join(self._take_all(info, "nonSort"))
            if article and article[-1] not in "'’-":
                article += " "
            title = article + ": ".join(
                self._take_all(info, "title") + self._take_all(info, "subTitle")
            )
            parts = self._take_all(info, "partNumber") + self._take_all(info, "partName")
            is_abbreviated = info.get("type") == "abbreviated"
            self._pairs.append(
                (abbreviated_field if is_abbreviated else field, ". ".join([title, *parts]))
            )

    def _read_people(self, parent: Element, is_host: bool) -> None:
        for person in parent.iterfind("name"):
            given_roles = self._take_all(person, "role/roleTerm")
            field = roles.choose_field(given_roles)
            name = self._read_name(person)
            if person.get("type") == "conference":
                self._pairs.append(("Conference", name))
            elif field == "editors" or (field and not is_host):
                self._pairs.append((field, name))
            else:
                role = ", ".join(given_roles) or "of the host item"
                self._pairs.append(("Other contributors", f"{name} ({role})"))

    def _read_name(self, person: Element) -> str:
        family = " ".join(self._take_all(person, "namePart[@type='family']"))
        given = " ".join(self._take_all(person, "namePart[@type='given']"))
        whole = []
        for part in person.iterfind("namePart"):
            if "type" not in part.attrib:
                whole += self._take_all(part, ".")
        if family:
            return names.join_inverted(family, given or " ".join(whole))
        if person.get("type") in ("corporate", "conference"):
            return ". ".join(part.rstrip(".") for part in whole)
        written = " ".join(filter(None, (given, *whole))) or " ".join(
            self._take_all(person, "displayForm")
        )
        return names.invert_name(written.rstrip(","), person.get("type") == "personal")

    def _read_imprint(self, parent: Element) -> None:
        for field, path in _IMPRINT:
            self._add_all(field, parent, path)
        for place in parent.iterfind("originInfo/place/placeTerm"):
            if place.get("type") != "code":
                self._add_all("place", place, ".")

    def _read_identifiers(self, parent: Element, is_host: bool) -> None:
        for identifier in parent.iterfind("identifier"):
            kind = identifier.get("type", "")
            field = _IDENTIFIERS.get(kind.lower(), "")
            if not field or identifier.get("invalid") or (is_host and field not in _OF_THE_HOST):
                field = f"Identifier {kind}".strip()
            self._add_all(field, identifier, ".")

    def _add_all(self, field: str, parent: Element, path: str) -> None:
        self._pairs += [(field, text) for text in self._take_all(parent, path)]

    def _take_all(self, parent: Element, path: str) -> list[str]:
        texts = []
        for element in parent.iterfind(path):
            if element not in self._used:
                self._used.add(element)
                texts.append(xml_records.read_text(element))
        return list(filter(None, texts))

    def _keep_unused(self, parent: Element, label: str) -> None:
        for element in parent:
            if element not in self._used:
                self._pairs.append((f"{label} {element.tag}", element.text or ""))
                self._keep_unused(element, f"{label} {element.tag}")
