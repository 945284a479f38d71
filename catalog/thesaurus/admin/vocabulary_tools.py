"""The vocabulary page's presets, its renumbering, and the free codes offered on a term's page."""

from collections.abc import Callable
from typing import NamedTuple

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render

from catalog.accounts.access import Access, open_to
from catalog.database import parse_ids
from catalog.errors import Refusal
from catalog.thesaurus.codes import term_codes
from catalog.thesaurus.codes.notation_changes import find_next_free_code
from catalog.thesaurus.codes.notation_scheme import parse_code_or_empty
from catalog.thesaurus.codes.short_codes import find_free_short_code
from catalog.thesaurus.editing import presets
from catalog.thesaurus.history import record_without_undo
from catalog.thesaurus.models import MAX_LABEL_LENGTH, Vocabulary

MOST_WARNINGS = 20


class Preset(NamedTuple):
    title: str
    description: str
    apply: Callable[[Vocabulary], presets.PresetResult]


PRESETS = {
    "sections": Preset(
        "Horvath's six sections",
        "General terms, chemicals (filed as such), personnel, companies, projects, products.",
        presets.add_horvath_sections,
    ),
    "elements": Preset(
        "the chemical elements",
        "118 terms with Kirschner's short codes: SI is silicon, QC is carbon.",
        presets.add_elements,
    ),
    "roles": Preset(
        "the EJC roles",
        "Roles 0 to 10 of the Engineers Joint Council: input, product, cause, effect and so on.",
        presets.add_ejc_roles,
    ),
    "connectors": Preset(
        "the U.D. connectors",
        "Roles 10, 11, 12, 23, 34 and on, which say where a fragment stands in a compound.",
        presets.add_ud_connectors,
    ),
}


def apply_preset(request: HttpRequest, vocabulary: Vocabulary, preset: Preset) -> None:
    applied = preset.apply(vocabulary)
    _record_change(request, f"Added {preset.title} to the vocabulary {vocabulary}")
    messages.success(request, applied.summary)
    show_warnings(request, applied.clashes)


def show_warnings(request: HttpRequest, warnings: list[str]) -> None:
    for warning in warnings[:MOST_WARNINGS]:
        messages.warning(request, warning)
    if len(warnings) > MOST_WARNINGS:
        messages.warning(request, f"There are {len(warnings) - MOST_WARNINGS:,} more like these.")


@open_to(Access.CURATOR)
def renumber(request: HttpRequest, pk: int) -> HttpResponse:
    vocabulary = get_object_or_404(Vocabulary, pk=pk)
    if request.method == "POST":
        if changed := term_codes.renumber(vocabulary):
            _record_change(request, f"Renumbered the term codes of the vocabulary {vocabulary}")
        messages.success(request, f"Term codes changed: {changed:,}.")
        return redirect("admin:thesaurus_vocabulary_change", pk)
    context = {"title": "Renumber the term codes", "vocabulary": vocabulary}
    template = "admin/thesaurus/vocabulary/renumber.html"
    return render(request, template, admin.site.each_context(request) | context)


@open_to(Access.CURATOR)
def free_codes(request: HttpRequest, pk: int) -> JsonResponse:
    """Return a free code and a remark on it for each code field, to `static/js/free-codes.js`."""
    vocabulary = get_object_or_404(Vocabulary, pk=pk)
    suggesters = {"short_code": _suggest_short_code, "notation": _suggest_notation}
    suggestions = {}
    for field, suggest in suggesters.items():
        try:
            code, remark = suggest(request, vocabulary)
        except Refusal as refusal:
            code = ""
            remark = str(refusal)
        suggestions[field] = {"code": code, "remark": remark}
    return JsonResponse(suggestions)


def _suggest_short_code(request: HttpRequest, vocabulary: Vocabulary) -> tuple[str, str]:
    label = request.GET.get("label", "")[:MAX_LABEL_LENGTH].strip()
    if not label or request.GET.get("short_code"):
        return "", ""
    return find_free_short_code(vocabulary, label), "which is free"


def _suggest_notation(request: HttpRequest, vocabulary: Vocabulary) -> tuple[str, str]:
    if not vocabulary.hierarchical_notation:
        return "", ""
    parents = list(vocabulary.terms.filter(pk__among=parse_ids(request.GET.getlist("post_on"))))
    parents_by_code = {}
    for term in parents:
        if code := parse_code_or_empty(term.notation):
            parents_by_code[code] = term
    typed_code = parse_code_or_empty(request.GET.get("notation", ""))
    if typed_code and (typed_code[:-1] in parents_by_code or not parents):
        return "", ""
    if not parents:
        return find_next_free_code(vocabulary, None), "the next free class"
    parent = next(iter(parents_by_code.values()), parents[0])
    return find_next_free_code(vocabulary, parent), f"the next free code under “{parent}”"


def _record_change(request: HttpRequest, description: str) -> None:
    record_without_undo(request.user if request.user.is_authenticated else None, description)
