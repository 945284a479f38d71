from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from catalog.accounts.access import Access, open_to, signed_in
from catalog.thesaurus.health.checks import CHECKS, apply_fixes
from catalog.thesaurus.health.findings import VocabularySurvey
from catalog.thesaurus.models import Vocabulary

FINDINGS_PER_PAGE = 50


@open_to(Access.CURATOR)
def overview(request: HttpRequest) -> HttpResponse:
    vocabularies = list(Vocabulary.objects.all())
    asked = [each for each in vocabularies if each.slug == request.GET.get("vocabulary")]
    context = {"title": "Health of the thesaurus", "vocabularies": vocabularies}
    counts = []
    if vocabulary := next(iter(asked or vocabularies), None):
        survey = VocabularySurvey(vocabulary)
        counts = [(check, sum(1 for _ in check.find(survey))) for check in CHECKS.values()]
    page = admin.site.each_context(request) | context | {"vocabulary": vocabulary, "counts": counts}
    return render(request, "thesaurus/health.html", page)


@open_to(Access.CURATOR)
def findings(request: HttpRequest, slug: str, name: str) -> HttpResponse:
    vocabulary = get_object_or_404(Vocabulary, slug=slug)
    if (check := CHECKS.get(name)) is None:
        raise Http404
    if request.method == "POST":
        if mended := apply_fixes(vocabulary, check, signed_in(request), request.POST.get("only")):
            messages.success(request, f"{mended:,} mended. The history can undo it.")
        else:
            messages.warning(request, "That no longer needs mending.")
        return redirect(request.get_full_path())
    survey = VocabularySurvey(vocabulary)
    found = list(check.find(survey))
    page = Paginator(found, FINDINGS_PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "title": f"{check.title} in {vocabulary}",
        "vocabulary": vocabulary,
        "check": check,
        "page": page,
        "rows": [
            (each, [survey.terms[pk] for pk in dict.fromkeys(each.terms) if pk in survey.terms])
            for each in page
        ],
        "mendable": sum(1 for each in found if each.mend_key),
    }
    return render(request, "thesaurus/findings.html", admin.site.each_context(request) | context)
