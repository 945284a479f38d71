"""Content negotiation: a term's address gives its page to people, and SKOS to programs."""

from django.http import HttpRequest, HttpResponse

from catalog.accounts.access import Access, has_access
from catalog.errors import Refusal
from catalog.thesaurus.models import Term

HTML = "text/html"
# By the name that `?format=` takes: what to call it, and its media type.
SYNTAXES = {
    "turtle": ("Turtle", "text/turtle"),
    "rdfxml": ("RDF/XML", "application/rdf+xml"),
    "ntriples": ("N-Triples", "application/n-triples"),
    "jsonld": ("JSON-LD", "application/ld+json"),
}
_SYNTAXES_BY_TYPE = {media_type: syntax for syntax, (_, media_type) in SYNTAXES.items()} | {
    "application/json": "jsonld",
    "application/x-turtle": "turtle",
}


def negotiate_skos(request: HttpRequest, term: Term) -> HttpResponse | None:
    """Return the term as SKOS if the request asks for that, or None if it asks for the page."""
    syntax = request.GET.get("format") or _read_accept_header(request)
    if syntax in (HTML, "html"):
        return None
    if syntax not in SYNTAXES:
        offered = ", ".join(f"{kind} (?format={name})" for name, (_, kind) in SYNTAXES.items())
        return _respond_not_acceptable(f"A term is offered as {HTML}, {offered}.")
    # Here, so that only a site which is asked for SKOS loads the RDF library.
    from catalog.thesaurus.skos.exporting import export_term

    try:
        content = export_term(
            term, syntax, with_editorial_notes=has_access(request.user, Access.CURATOR)
        )
    except Refusal as refusal:
        return _respond_not_acceptable(str(refusal))
    _, media_type = SYNTAXES[syntax]
    return HttpResponse(content, content_type=f"{media_type}; charset=utf-8")


def _read_accept_header(request: HttpRequest) -> str:
    """Return the syntax that the client likes best, or HTML, or "" if it accepts neither.

    Parameters such as a charset or a JSON-LD profile make no difference here.
    """
    for accepted in sorted(request.accepted_types, key=lambda media_type: -media_type.quality):
        for offered in (HTML, *_SYNTAXES_BY_TYPE):
            main_type, sub_type = offered.split("/")
            if accepted.main_type in ("*", main_type) and accepted.sub_type in ("*", sub_type):
                return _SYNTAXES_BY_TYPE.get(offered, HTML)
    if request.headers.get("Accept"):
        return ""
    return HTML


def _respond_not_acceptable(reason: str) -> HttpResponse:
    return HttpResponse(f"{reason}\n", content_type="text/plain; charset=utf-8", status=406)
