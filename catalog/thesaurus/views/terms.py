"""The readers' pages: A to Z, the tree, one term and one SEE reference."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Exists, OuterRef, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.vary import vary_on_headers

from catalog import words
from catalog.accounts.access import Access, has_access, open_to
from catalog.accounts.tokens.middleware import takes_tokens
from catalog.thesaurus.autocomplete.completions import match_all_words
from catalog.thesaurus.health.mesh import list_mesh_notices
from catalog.thesaurus.models import (
    DEFAULT_VOCABULARY,
    MAX_LABEL_LENGTH,
    EntryTerm,
    Term,
    Vocabulary,
)
from catalog.thesaurus.queries import alphabet, tree
from catalog.thesaurus.queries.clusters import find_other_terms, get_visible_notes, load_cluster
from catalog.thesaurus.queries.lookup import look_up
from catalog.thesaurus.queries.similar_terms import find_similar_terms
from catalog.thesaurus.skos.negotiation import SYNTAXES, negotiate_skos
from catalog.thesaurus.skos.queries import list_mappings

HEADINGS_PER_PAGE = 150
BRANCHES_PER_PAGE = 200
MAX_NARROWER_SHOWN = 60
MAX_PATHS_SHOWN = 12


@open_to(Access.VISITOR)
def browse(request: HttpRequest) -> HttpResponse:
    """List the headings under one letter, or those that hold the typed words."""
    context = _build_context(request)
    vocabulary = context["vocabulary"]
    if vocabulary is None:
        return render(request, "thesaurus/browse.html", context)

    sections = {str(section.number): section for section in vocabulary.sections.all()}
    section = sections.get(request.GET.get("section", ""))
    letters = alphabet.find_initials(vocabulary, section)
    typed = words.tidy(request.GET.get("q", ""))[:MAX_LABEL_LENGTH]
    if typed:
        letter = ""
        condition = match_all_words(typed)
    else:
        letter = _choose_letter(request, letters)
        condition = Q(initial=letter)

    rows = alphabet.select_heading_rows(vocabulary, condition, section)
    page = Paginator(rows, HEADINGS_PER_PAGE).get_page(request.GET.get("page"))
    headings = alphabet.load_headings(vocabulary, page)
    context.update(
        sections=sections.values(),
        section=section,
        letters=letters,
        letter=letter,
        typed=typed,
        page=page,
        headings=headings,
    )
    if typed:
        result = look_up(typed, vocabulary)
        context["reading"] = result
        if not headings and not result.terms:
            context["near_matches"] = find_similar_terms(typed, vocabulary)
    return render(request, "thesaurus/browse.html", context)


@open_to(Access.VISITOR)
def whole_tree(request: HttpRequest) -> HttpResponse:
    context = _build_context(request)
    if context["vocabulary"] is None:
        return render(request, "thesaurus/tree.html", context)
    return _render_branches(request, tree.find_top_level(context["vocabulary"]), context)


@open_to(Access.VISITOR)
def branch(request: HttpRequest, pk: int) -> HttpResponse:
    root = get_object_or_404(Term, pk=pk)
    context = _build_context(request, root.vocabulary)
    context["root"] = root
    # An address from before a new edition may name a tree number that the term has lost.
    numbers = set(request.GET.getlist("at")).intersection(root.tree_numbers.split())
    level = tree.find_level_below(tree.Branch(root, tuple(numbers)))
    return _render_branches(request, level, context)


@open_to(Access.VISITOR)
@takes_tokens
@vary_on_headers("Accept", "Authorization")
def term_page(request: HttpRequest, pk: int) -> HttpResponse:
    term = get_object_or_404(Term.objects.select_related("vocabulary", "section"), pk=pk)
    if term.retired and term.replaced_by and not term.replaced_by.retired:
        # The redirect is temporary, because a merge can be undone.
        return redirect(reverse("thesaurus:term", args=[term.replaced_by_id], query=request.GET))
    skos_response = negotiate_skos(request, term)
    if skos_response:
        return skos_response

    context = _build_context(request, term.vocabulary)
    paths = tree.find_paths_to_top(term, MAX_PATHS_SHOWN + 1)
    context.update(
        term=term,
        cluster=load_cluster(term),
        mappings=list_mappings(term),
        most_narrower=MAX_NARROWER_SHOWN,
        notes=get_visible_notes(term, request.user),
        address=request.build_absolute_uri(term.get_absolute_url()),
        syntaxes=SYNTAXES,
        paths=paths[:MAX_PATHS_SHOWN],
        has_more_paths=len(paths) > MAX_PATHS_SHOWN,
    )
    return render(request, "thesaurus/term.html", context)


@open_to(Access.VISITOR)
def reference_page(request: HttpRequest, pk: int) -> HttpResponse:
    entry = get_object_or_404(EntryTerm, pk=pk, kind__in=EntryTerm.PRINTED_KINDS)
    context = _build_context(request, entry.term.vocabulary)
    other_terms = find_other_terms([entry])[entry.pk]
    context.update(
        entry=entry,
        terms=[entry.term, *other_terms],
        is_compound=entry.kind == EntryTerm.Kind.PART,
    )
    return render(request, "thesaurus/reference.html", context)


def _build_context(request: HttpRequest, vocabulary: Vocabulary | None = None) -> dict[str, Any]:
    """Return what every page shows: the current vocabulary, and all that have terms."""
    has_terms = Exists(Term.objects.filter(vocabulary=OuterRef("pk")))
    vocabularies = list(Vocabulary.objects.filter(has_terms))
    return {
        "vocabulary": vocabulary or _choose_vocabulary(request, vocabularies),
        "vocabularies": vocabularies,
        "may_curate": has_access(request.user, Access.CURATOR),
        "list_mesh_notices": list_mesh_notices,
    }


def _choose_vocabulary(request: HttpRequest, vocabularies: list[Vocabulary]) -> Vocabulary | None:
    """Return the vocabulary that the request names, else the default one, else the first."""
    slug = words.tidy(request.GET.get("vocabulary", ""))
    if slug:
        return get_object_or_404(Vocabulary, slug=slug)
    for vocabulary in vocabularies:
        if vocabulary.slug == DEFAULT_VOCABULARY:
            return vocabulary
    return next(iter(vocabularies), None)


def _choose_letter(request: HttpRequest, letters: dict[str, bool]) -> str:
    """Return the letter that the request names, else the first one in use."""
    requested = request.GET.get("letter", "").upper()
    if requested in letters:
        return requested
    for letter, is_used in letters.items():
        if is_used and letter != "#":
            return letter
    return "#"


def _render_branches(
    request: HttpRequest, level: tree.Level, context: dict[str, Any]
) -> HttpResponse:
    page = Paginator(level.terms, BRANCHES_PER_PAGE).get_page(request.GET.get("page"))
    branches = [level.get_branch(term) for term in page]
    counts = tree.count_narrower_branches(branches)
    context["page"] = page
    context["branches"] = []
    addresses = []
    for (term, numbers), count in zip(branches, counts, strict=True):
        context["branches"].append((term, count))
        addresses.append(reverse("thesaurus:branch", args=[term.pk], query={"at": numbers}))
    context["rows"] = list(zip(context["branches"], addresses, strict=True))
    if request.headers.get("HX-Request"):
        response = render(request, "thesaurus/branches.html", context)
    else:
        response = render(request, "thesaurus/tree.html", context)
    response["Vary"] = "HX-Request"
    return response
