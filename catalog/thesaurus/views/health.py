"""The curators' pages that list the faults of a vocabulary and apply the safe fixes."""

from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.thesaurus.health.checks import CHECKS, apply_fixes
from catalog.thesaurus.health.findings import VocabularySurvey
from catalog.thesaurus.models import Vocabulary

FINDINGS_PER_PAGE = 50


@open_to(Access.CURATOR)
def overview(request: HttpRequest) -> HttpResponse:
    """Show how many findings each check has in one vocabulary."""
    vocabularies = list(Vocabulary.objects.all())
    vocabulary = _choose_vocabulary(request, vocabularies)
    counts = []
    if vocabulary:
        survey = VocabularySurvey(vocabulary)
        for check in CHECKS.values():
            counts.append((check, len(list(check.find(survey)))))

    context = admin.site.each_context(request)
    context.update(
        title="Health of the thesaurus",
        vocabularies=vocabularies,
        vocabulary=vocabulary,
        counts=counts,
    )
    return render(request, "thesaurus/health.html", context)


@open_to(Access.CURATOR)
def findings(request: HttpRequest, slug: str, name: str) -> HttpResponse:
    """List the findings of one check. A POST fixes one of them, or all."""
    vocabulary = get_object_or_404(Vocabulary, slug=slug)
    check = CHECKS.get(name)
    if check is None:
        raise Http404
    if request.method == "POST":
        fixed = apply_fixes(
            vocabulary, check, get_signed_in_user(request), request.POST.get("only")
        )
        if fixed:
            messages.success(request, f"{fixed:,} fixed. The history can undo it.")
        else:
            messages.warning(request, "That no longer needs fixing.")
        return redirect(request.get_full_path())

    survey = VocabularySurvey(vocabulary)
    all_findings = list(check.find(survey))
    page = Paginator(all_findings, FINDINGS_PER_PAGE).get_page(request.GET.get("page"))
    rows = []
    for finding in page:
        terms = [survey.terms[pk] for pk in dict.fromkeys(finding.terms) if pk in survey.terms]
        rows.append((finding, terms))

    context = admin.site.each_context(request)
    context.update(
        title=f"{check.title} in {vocabulary}",
        vocabulary=vocabulary,
        check=check,
        page=page,
        rows=rows,
        mendable=sum(1 for finding in all_findings if finding.mend_key),
    )
    return render(request, "thesaurus/findings.html", context)


def _choose_vocabulary(request: HttpRequest, vocabularies: list[Vocabulary]) -> Vocabulary | None:
    """Return the vocabulary that the request names, else the first."""
    for vocabulary in vocabularies:
        if vocabulary.slug == request.GET.get("vocabulary"):
            return vocabulary
    return next(iter(vocabularies), None)
