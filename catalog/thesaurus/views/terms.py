"""The readers' pages: A to Z, the tree, one term and one SEE reference."""

from collections.abc import Iterable
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.vary import vary_on_headers

from catalog import words
from catalog.accounts.access import Access, open_to
from catalog.accounts.tokens.middleware import takes_tokens
from catalog.thesaurus import filing
from catalog.thesaurus.autocomplete.completions import match_all_words
from catalog.thesaurus.groups import tree_rows
from catalog.thesaurus.groups.queries import Group, list_groups, list_groups_of
from catalog.thesaurus.languages.alphabet import file_headings, select_rows_with
from catalog.thesaurus.languages.clusters import load_shown_cluster
from catalog.thesaurus.languages.labels import get_labels, show
from catalog.thesaurus.mappings.queries import find_exact_matches, list_matches
from catalog.thesaurus.models import (
    MAX_LABEL_LENGTH,
    EntryTerm,
    Note,
    Section,
    Term,
    TermMapping,
    Vocabulary,
)
from catalog.thesaurus.queries import alphabet, tree
from catalog.thesaurus.queries.clusters import find_other_terms, get_visible_notes
from catalog.thesaurus.queries.lookup import look_up
from catalog.thesaurus.queries.similar_terms import find_similar_terms
from catalog.thesaurus.skos.negotiation import SYNTAXES, negotiate_skos
from catalog.thesaurus.views.context import build_context

HEADINGS_PER_PAGE = 150
BRANCHES_PER_PAGE = 200
MAX_NARROWER_SHOWN = 60
MAX_PATHS_SHOWN = 12


@open_to(Access.VISITOR)
def browse(request: HttpRequest) -> HttpResponse:
    """List the headings under one letter, or those that hold the typed words."""
    context = build_context(request)
    vocabulary = context["vocabulary"]
    if vocabulary is None:
        return render(request, "thesaurus/browse.html", context)

    sections = {str(section.number): section for section in vocabulary.sections.all()}
    section = sections.get(request.GET.get("section", ""))
    typed = words.tidy(request.GET.get("q", ""))[:MAX_LABEL_LENGTH]
    letters, letter, rows = _select_headings(request, vocabulary, section, typed)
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
    context = build_context(request)
    if context["vocabulary"] is None:
        return render(request, "thesaurus/tree.html", context)
    vocabulary = context["vocabulary"]
    groups = list_groups(vocabulary)
    if key := request.GET.get("group"):
        group = next((group for group in groups if group.key == key), None)
        if group is None:
            raise Http404
        context["group"] = group
        group_rows = tree_rows.make_group_rows(group.subgroups, vocabulary)
        return _render_branches(request, tree_rows.find_group_level(group), context, group_rows)

    level = tree.find_top_level(vocabulary)
    top_groups = [group for group in groups if not (group.parents or group.superordinate_ids)]
    context["has_groups"] = bool(top_groups)
    if request.GET.get("top"):
        top_groups = []
    group_rows = tree_rows.make_group_rows(top_groups, vocabulary)
    return _render_branches(request, _leave_out_members(level, top_groups), context, group_rows)


@open_to(Access.VISITOR)
def branch(request: HttpRequest, pk: int) -> HttpResponse:
    root = get_object_or_404(Term, pk=pk)
    context = build_context(request, root.vocabulary)
    context["root"] = root
    # An address from before a new edition may name a tree number that the term has lost.
    numbers = set(request.GET.getlist("at")).intersection(root.tree_numbers.split())
    level = tree.find_level_below(tree.Branch(root, tuple(numbers)))
    guides = [group for group in list_groups(root.vocabulary) if pk in group.superordinate_ids]
    guide_rows = tree_rows.make_guide_rows(guides, level, root.vocabulary, seen=set())
    return _render_branches(request, _leave_out_members(level, guides), context, guide_rows)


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

    context = build_context(request, term.vocabulary)
    paths = tree.find_paths_to_top(term, MAX_PATHS_SHOWN + 1)
    context.update(
        term=term,
        shown=show(term),
        cluster=load_shown_cluster(term),
        groups=list_groups_of(term),
        has_exact_matches=bool(find_exact_matches(term)),
        mapping_kinds=TermMapping.Kind.choices,
        mappings=list_matches(term),
        most_narrower=MAX_NARROWER_SHOWN,
        notes=_sort_notes(term, get_visible_notes(term, request.user)),
        address=request.build_absolute_uri(term.get_absolute_url()),
        syntaxes=SYNTAXES,
        paths=paths[:MAX_PATHS_SHOWN],
        has_more_paths=len(paths) > MAX_PATHS_SHOWN,
    )
    return render(request, "thesaurus/term.html", context)


@open_to(Access.VISITOR)
def reference_page(request: HttpRequest, pk: int) -> HttpResponse:
    entry = get_object_or_404(EntryTerm, pk=pk, kind__in=EntryTerm.PRINTED_KINDS)
    context = build_context(request, entry.term.vocabulary)
    other_terms = find_other_terms([entry])[entry.pk]
    context.update(
        entry=entry,
        terms=[entry.term, *other_terms],
        is_compound=entry.kind == EntryTerm.Kind.PART,
    )
    return render(request, "thesaurus/reference.html", context)


def _select_headings(
    request: HttpRequest, vocabulary: Vocabulary, section: Section | None, typed: str
) -> tuple[dict[str, bool], str, Any]:
    """Return the letters, the chosen one, and the rows under it or those with the typed words."""
    labels = get_labels()
    if labels.is_translated(vocabulary.pk):
        filed = file_headings(vocabulary, section, labels)
        letters = {
            initial: initial in filed for initial in filing.list_letters(labels.language, filed)
        }
        if typed:
            return letters, "", select_rows_with(typed, filed)
        letter = _choose_letter(request, letters)
        return letters, letter, filed.get(letter, [])

    letters = alphabet.find_initials(vocabulary, section)
    if typed:
        condition = match_all_words(typed)
        return letters, "", alphabet.select_heading_rows(vocabulary, condition, section, True)
    letter = _choose_letter(request, letters)
    return letters, letter, alphabet.select_heading_rows(vocabulary, Q(initial=letter), section)


def _sort_notes(term: Term, notes: Iterable[Note]) -> list[tuple[Note, str]]:
    """Return each note with the mark of its language if it is foreign, and those last."""
    labels = get_labels()
    marked = [(note, labels.get_mark(note.language, term.vocabulary_id)) for note in notes]
    return sorted(marked, key=lambda pair: bool(pair[1]))


def _leave_out_members(level: tree.Level, groups: list[Group]) -> tree.Level:
    if not groups:
        return level
    return level._replace(terms=level.terms.exclude(pk__among=tree_rows.collect_term_ids(groups)))


def _choose_letter(request: HttpRequest, letters: dict[str, bool]) -> str:
    """Return the letter that the request names, else the first one in use."""
    requested = request.GET.get("letter", "")
    for spelling in (requested, requested.upper()):
        if spelling in letters:
            return spelling
    for letter, is_used in letters.items():
        if is_used and letter != "#":
            return letter
    return "#"


def _render_branches(
    request: HttpRequest,
    level: tree.Level,
    context: dict[str, Any],
    group_rows: list[tree_rows.TreeRow],
) -> HttpResponse:
    terms = tree_rows.sort_terms(level, context["vocabulary"], context.get("group"))
    page = Paginator(terms, BRANCHES_PER_PAGE).get_page(request.GET.get("page"))
    rows = tree_rows.make_term_rows(list(page), level)
    context["page"] = page
    context["branches"] = [(row.term, row.size) for row in rows]
    context["rows"] = rows
    if page.number == 1:
        context["rows"] = group_rows + rows
    if request.headers.get("HX-Request"):
        response = render(request, "thesaurus/branches.html", context)
    else:
        response = render(request, "thesaurus/tree.html", context)
    response["Vary"] = "HX-Request"
    return response
