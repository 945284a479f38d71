"""Describes a document inside a web page, so that Zotero and its like can save it."""

import re
from urllib.parse import quote, urlencode

from catalog import names
from catalog.formats.documents.bibliographic import document_types as types
from catalog.formats.documents.record import DocumentRecord

Pairs = list[tuple[str, str]]

_CONTAINER_TAGS = {types.CHAPTER: "book_title", types.PAPER: "conference_title"}
_PUBLISHER_TAGS = {
    types.REPORT: "technical_report_institution",
    types.THESIS: "dissertation_institution",
}
_NUMBER_TAGS = {types.REPORT: "technical_report_number", types.PATENT: "patent_number"}
# For the types that the other tags may leave open.
_ZOTERO_TYPES = {
    types.BOOK: "book",
    types.REPORT: "report",
    types.THESIS: "thesis",
    types.PATENT: "patent",
}
_BOOK_GENRES = {
    types.BOOK: "book",
    types.CHAPTER: "bookitem",
    types.PAPER: "proceeding",
    types.REPORT: "report",
}


def list_meta_tags(record: DocumentRecord, pdf_url: str = "") -> Pairs:
    """Return the name and the content of each `<meta>` tag of a record's page."""
    document_type = types.get_document_type(record)
    first_page, last_page = _split_pages(record.pages)
    date = str(record.year or "")
    if record.year and record.month:
        date += f"/{record.month:02}"
    container_tag = _CONTAINER_TAGS.get(document_type, "journal_title")
    if document_type in _ZOTERO_TYPES:
        container_tag = "series_title"  # A journal's title would make it an article.
    pairs = [("title", record.title)]
    pairs += [("author", name) for name in record.authors]
    pairs += [("editor", name) for name in record.editors]
    pairs += [
        ("publication_date", date),
        (container_tag, record.journal),
        ("journal_abbrev", record.journal_abbreviation),
        ("volume", record.volume),
        ("issue", record.issue),
        ("firstpage", first_page),
        ("lastpage", last_page),
        ("doi", record.doi),
        ("pmid", record.pmid),
        ("issn", record.issn),
        ("isbn", record.isbn),
        (_PUBLISHER_TAGS.get(document_type, "publisher"), record.publisher),
        ("abstract", record.abstract),
        ("keywords", "; ".join(_list_keywords(record))),
        ("language", record.language),
        ("pdf_url", pdf_url),
    ]
    if document_type in _NUMBER_TAGS:
        pairs.append((_NUMBER_TAGS[document_type], record.report_number))
    tags = [(f"citation_{name}", value) for name, value in pairs if value]
    if document_type in _ZOTERO_TYPES:
        tags.append(("DC.type", _ZOTERO_TYPES[document_type]))
    return tags


def write_coins(record: DocumentRecord) -> str:
    """Return the record as an OpenURL context object, the title of a COinS span."""
    document_type = types.get_document_type(record)
    if document_type == types.PATENT:
        kind = "patent"
        pairs = [("title", record.title), ("number", record.report_number)]
    elif document_type == types.THESIS:
        kind = "dissertation"
        pairs = [("title", record.title), ("inst", record.publisher)]
    elif record.journal and document_type not in _BOOK_GENRES:
        kind = "journal"
        pairs = [("genre", "article"), ("atitle", record.title), ("jtitle", record.journal)]
        pairs += [("stitle", record.journal_abbreviation)]
    else:
        kind = "book"
        pairs = [("genre", _BOOK_GENRES.get(document_type, "document"))]
        if document_type in _CONTAINER_TAGS:
            pairs += [("atitle", record.title), ("btitle", record.journal)]
        elif document_type in _BOOK_GENRES:
            pairs += [("btitle", record.title)]
        else:
            pairs += [("title", record.title)]
        pairs += [("pub", record.publisher), ("place", record.place)]
        pairs += [("edition", record.edition), ("series", record.series)]
    for name in record.authors:
        if kind == "patent":
            pairs.append(("inventor", name))
        else:
            pairs.append(("aucorp" if names.read_name(name).is_corporate else "au", name))
    pairs += [("date", str(record.year or "")), ("volume", record.volume)]
    pairs += [("issue", record.issue), ("pages", record.pages)]
    pairs += [("issn", record.issn.split(";")[0]), ("isbn", record.isbn.split(";")[0])]

    context = [("url_ver", "Z39.88-2004"), ("ctx_ver", "Z39.88-2004")]
    context.append(("rft_val_fmt", f"info:ofi/fmt:kev:mtx:{kind}"))
    for scheme, identifier in (("doi", record.doi), ("pmid", record.pmid)):
        if identifier:
            context.append(("rft_id", f"info:{scheme}/{identifier}"))
    context += [(f"rft.{name}", value) for name, value in pairs if value]
    return urlencode(context, quote_via=quote)


def _split_pages(pages: str) -> tuple[str, str]:
    if match := re.fullmatch(r"(\w+) ?[-–]+ ?(\w+)", pages):
        return match[1], match[2]
    return pages, ""


def _list_keywords(record: DocumentRecord) -> list[str]:
    return list(dict.fromkeys([*(term.term for term in record.terms), *record.keywords]))
