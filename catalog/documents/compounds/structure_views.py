"""Drawings of structures, and the structure that the indexing form offers for a name."""

from subprocess import SubprocessError

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, open_to
from catalog.chemistry.structures import toolkit
from catalog.documents.compounds.forms import build_posted_forms
from catalog.documents.compounds.structures import draw_compound, suggest_smiles
from catalog.documents.visibility import openable_documents


@open_to(Access.VISITOR)
@cache_control(private=True, no_cache=True)
def show_structure(request: HttpRequest, pk: int, position: int) -> HttpResponse:
    """Draw a document's compound, for whoever may see the document."""
    document = get_object_or_404(openable_documents(request.user), pk=pk)
    compound = document.compounds.filter(position=position).first()
    return _send_drawing(draw_compound(compound) if compound else "")


@open_to(Access.INDEXER)
def preview_structure(request: HttpRequest) -> HttpResponse:
    """Draw a SMILES that is being typed."""
    return _send_drawing(toolkit.draw_svg(request.GET.get("smiles", "")))


@open_to(Access.INDEXER)
@require_POST
def offer_structure(request: HttpRequest) -> HttpResponse:
    """Offer the structure of the posted compound's name, if its formula agrees."""
    context: dict[str, object] = {}
    for form in build_posted_forms(request.POST)[:1]:
        compound = form.described
        try:
            if not compound.smiles:
                context["smiles"] = suggest_smiles(compound.name, compound.formula)
        except (OSError, SubprocessError):
            context["has_failed"] = True
    return render(request, "documents/compounds/offer.html", context)


def _send_drawing(svg: str) -> HttpResponse:
    if not svg:
        return HttpResponse(status=204)
    return HttpResponse(svg, content_type="image/svg+xml")
