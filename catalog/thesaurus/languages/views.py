"""Choosing the language of terms, and the grid in which a curator translates them."""

from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from catalog import words
from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.database import is_valid_id
from catalog.errors import Refusal
from catalog.languages import clean_tag, get_language_name
from catalog.thesaurus.autocomplete.completions import match_all_words
from catalog.thesaurus.languages import editing
from catalog.thesaurus.languages.choices import LANGUAGE_COOKIE, LANGUAGE_PARAMETER
from catalog.thesaurus.languages.labels import find_translation_tags, get_translations
from catalog.thesaurus.models import MAX_LABEL_LENGTH, Note, Term, Vocabulary
from catalog.thesaurus.views.context import build_context

ROWS_PER_PAGE = 50
_COOKIE_SECONDS = 365 * 24 * 60 * 60
# These name a place in one language's order, which means nothing in another's.
_DROPPED_PARAMETERS = (LANGUAGE_PARAMETER, "letter", "page")


@open_to(Access.VISITOR)
@require_POST
def choose_language(request: HttpRequest) -> HttpResponse:
    """Keep the choice with the person's account, or in a visitor's cookie."""
    language = request.POST.get("language", "")
    try:
        if language:
            language = clean_tag(language)
    except Refusal as refusal:
        return HttpResponseBadRequest(str(refusal), content_type="text/plain; charset=utf-8")
    response = redirect(_get_next_address(request))
    if request.user.is_authenticated:
        request.user.term_language = language
        request.user.save(update_fields=["term_language"])
    else:
        response.set_cookie(
            LANGUAGE_COOKIE,
            language,
            max_age=_COOKIE_SECONDS,
            secure=request.is_secure(),
            httponly=True,
            samesite="Lax",
        )
    return response


@open_to(Access.CURATOR)
def translate(request: HttpRequest) -> HttpResponse:
    """Show the terms beside their labels in another language, and store those that change."""
    context = build_context(request)
    vocabulary = context["vocabulary"]
    if vocabulary is None:
        return render(request, "thesaurus/translate.html", context)
    tags = sorted(find_translation_tags(vocabulary.pk))
    tag = words.tidy(request.GET.get("language", "")) or next(iter(tags), "")
    context.update(tags=tags, language=tag)
    if not tag:
        return render(request, "thesaurus/translate.html", context)
    try:
        language = editing.clean_target_language(vocabulary, tag)
    except Refusal as refusal:
        context["refusal"] = str(refusal)
        return render(request, "thesaurus/translate.html", context)

    posted = _read_posted(request, vocabulary)
    changed = [row for row in posted if row.after != row.before]
    problems = editing.find_problems(vocabulary, language, changed)
    if request.method == "POST" and not problems:
        _save(request, vocabulary, language, changed)
        return redirect(request.get_full_path())

    context.update(_build_grid(request, vocabulary, language, posted, problems))
    return render(request, "thesaurus/translate.html", context)


def _get_next_address(request: HttpRequest) -> str:
    address = request.POST.get("next", "")
    if not address.startswith("/") or not url_has_allowed_host_and_scheme(address, None):
        return reverse("thesaurus:browse")
    parts = urlsplit(address)
    kept = [pair for pair in parse_qsl(parts.query) if pair[0] not in _DROPPED_PARAMETERS]
    return parts._replace(query=urlencode(kept)).geturl()


def _read_posted(request: HttpRequest, vocabulary: Vocabulary) -> list[editing.Translation]:
    term_ids = [int(text) for text in request.POST.getlist("term") if is_valid_id(text)]
    rows = []
    for term in vocabulary.terms.filter(pk__among=term_ids):
        before = words.tidy(request.POST.get(f"before-{term.pk}", ""))
        after = words.tidy(request.POST.get(f"label-{term.pk}", before))
        rows.append(editing.Translation(term, before, after))
    return rows


def _save(
    request: HttpRequest, vocabulary: Vocabulary, language: str, rows: list[editing.Translation]
) -> None:
    if not rows:
        messages.info(request, "Nothing was changed.")
        return
    try:
        warnings = editing.save_translations(
            vocabulary, language, rows, get_signed_in_user(request)
        )
    except Refusal as refusal:
        messages.error(request, f"Nothing was saved. {refusal}")
        return
    messages.success(request, f"Saved {words.format_count(len(rows), 'translation')}.")
    for warning in warnings:
        messages.warning(request, warning)


def _build_grid(
    request: HttpRequest,
    vocabulary: Vocabulary,
    language: str,
    posted: list[editing.Translation],
    problems: dict[int, str],
) -> dict[str, Any]:
    """Return one page of rows. After a refusal, they are the rows that were sent, as typed."""
    terms = vocabulary.terms.active()
    tags = editing.list_spellings(vocabulary, language)
    translated_ids = get_translations().filter(language__in=tags).values("term")
    missing = terms.exclude(pk__in=translated_ids).exclude(language__iexact=language)
    listed = _filter_terms(request, missing if request.GET.get("missing") else terms)
    page = Paginator(listed, ROWS_PER_PAGE).get_page(request.GET.get("page"))
    shown = [row.term for row in posted] or list(page)
    typed = {row.term.pk: row.after for row in posted if row.after != row.before}

    term_ids = [term.pk for term in shown]
    stored = editing.read_translations(vocabulary, language, term_ids)
    scope_notes = Note.objects.filter(term__among=term_ids, kind=Note.Kind.SCOPE, language="")
    notes = dict(scope_notes.values_list("term", "text"))
    rows = []
    for term in shown:
        before = stored[term.pk].label if term.pk in stored else ""
        rows.append(
            {
                "term": term,
                "note": notes.get(term.pk, ""),
                "before": before,
                "label": typed.get(term.pk, before),
                "problem": problems.get(term.pk, ""),
            }
        )
    return {
        "language": language,
        "language_name": get_language_name(language),
        "rows": rows,
        "page": page,
        "has_problems": bool(problems),
        "term_count": terms.count(),
        "missing_count": missing.count(),
    }


def _filter_terms(request: HttpRequest, terms: QuerySet[Term]) -> QuerySet[Term]:
    if typed := words.tidy(request.GET.get("q", ""))[:MAX_LABEL_LENGTH]:
        return terms.filter(match_all_words(typed))
    return terms
