"""The page of doubtful pairs, and the page of a merge."""

from typing import Any, NamedTuple

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.database import parse_ids
from catalog.documents.duplicates.merging import merge_documents
from catalog.documents.duplicates.pairs import (
    check_library_in_worker,
    find_alike,
    mark_different,
    open_pairs,
)
from catalog.documents.forms.record import RecordForm
from catalog.documents.history.revisions import undo
from catalog.documents.history.states import DocumentState, get_field_label, load_states
from catalog.documents.models import Document, DuplicatePair, Merge
from catalog.documents.own_fields.queries import OwnFieldAccess
from catalog.errors import Refusal
from catalog.formats.documents.field_table import COLUMN_FIELDS
from catalog.formats.documents.record import DocumentRecord
from catalog.jobs.tasks import start_job

PAGE_LENGTH = 10
_FIRST_FIELDS = ("title", "authors")
_HIDDEN_FIELDS = ("accession", "attachment", "attachment_name")


class ComparedField(NamedTuple):
    label: str
    first: str
    second: str


@open_to(Access.INDEXER)
def list_pairs(request: HttpRequest) -> HttpResponse:
    """Show the doubtful pairs, those marked as different, or the merges."""
    different = DuplicatePair.objects.filter(is_different=True).select_related("first", "second")
    merges = Merge.objects.select_related("survivor", "revision__actor")
    lists: dict[str, tuple[str, Any]] = {
        "open": ("To decide", open_pairs()),
        "different": ("Different", different),
        "merged": ("Merged", merges.defer("states", "moved_rows", "removed_rows")),
    }
    shown = request.GET.get("show", "")
    if shown not in lists:
        shown = "open"
    page = Paginator(lists[shown][1], PAGE_LENGTH).get_page(request.GET.get("page"))
    pairs = []
    if shown != "merged":
        states = load_states([pk for pair in page for pk in (pair.first_id, pair.second_id)])
        for pair in page:
            pairs.append((pair, _compare_states(states[pair.first_id], states[pair.second_id])))
    tabs = [(name, label, rows.count()) for name, (label, rows) in lists.items()]
    context = {"tabs": tabs, "shown": shown, "page": page, "pairs": pairs}
    return render(request, "documents/duplicates.html", context)


@open_to(Access.INDEXER)
@require_POST
def decide_pair(request: HttpRequest) -> HttpResponse:
    """Merge a pair, mark it as different, or take that mark off."""
    pair_id = request.POST.get("pair", "")
    pair = DuplicatePair.objects.filter(pk__in=parse_ids([pair_id])).first()
    decision = request.POST.get("decision")
    if pair is None or request.POST.get("documents") != f"{pair.first_id},{pair.second_id}":
        messages.error(request, "One of those documents has just been merged or deleted.")
    elif decision in ("different", "reopen"):
        mark_different(pair.first_id, pair.second_id, is_different=decision == "different")
        outcome = "marked as different" if decision == "different" else "to be decided again"
        messages.success(request, f"Documents {pair} are {outcome}.")
    elif decision == "first":
        _merge(request, pair.first_id, pair.second_id)
    elif decision == "second":
        _merge(request, pair.second_id, pair.first_id)
    return redirect("documents:duplicates")


@open_to(Access.INDEXER)
@require_POST
def start_check(request: HttpRequest) -> HttpResponse:
    title = "Looking for duplicates"
    return redirect(start_job(title, check_library_in_worker, get_signed_in_user(request), {}))


@open_to(Access.INDEXER)
def show_merge(request: HttpRequest, pk: int) -> HttpResponse:
    """Show both documents as they were before a merge, or undo it."""
    merge = get_object_or_404(Merge, pk=pk)
    if request.method == "POST":
        try:
            undo(merge.revision, get_signed_in_user(request), alerts=False)
        except Refusal as refusal:
            messages.error(request, str(refusal))
            return redirect(merge)
        messages.success(request, f"The merge is undone: document {merge.old_accession} is back.")
        return redirect("documents:duplicates")
    first, second = merge.states
    context = {
        "merge": merge,
        "kept_accession": first["fields"]["accession"],
        "rows": _compare_states(first, second),
    }
    return render(request, "documents/merge.html", context)


@open_to(Access.INDEXER)
@require_POST
def warn_of_duplicates(request: HttpRequest) -> HttpResponse:
    """Name the documents that the indexing form may repeat, before it is saved."""
    form = RecordForm(request.POST, instance=Document(), as_draft=True)
    form.is_valid()  # The values that are right so far are enough.
    record = DocumentRecord(authors=form.cleaned_data.get("authors", []))
    for field in COLUMN_FIELDS:
        if field.name != "accession" and form.cleaned_data.get(field.name):
            setattr(record, field.name, form.cleaned_data[field.name])
    document_id = next(iter(parse_ids([request.POST.get("document", "")])), None)
    alike = []
    if record.title or record.doi or record.pmid:
        alike = find_alike(record, document_id)
    return render(request, "documents/duplicate_warning.html", {"alike": alike})


def _merge(request: HttpRequest, survivor_id: int, other_id: int) -> None:
    try:
        merge = merge_documents(survivor_id, other_id, get_signed_in_user(request))
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return
    messages.success(request, f"Merged {merge}. It can be undone under “Merged”.")


def _compare_states(first: DocumentState, second: DocumentState) -> list[ComparedField]:
    """Return a row for each field that either document has."""
    own_fields = OwnFieldAccess(True)
    mine, theirs = _describe_state(first, own_fields), _describe_state(second, own_fields)
    rows = []
    for label in mine | theirs:
        if mine.get(label) or theirs.get(label):
            rows.append(ComparedField(label, mine.get(label, ""), theirs.get(label, "")))
    return rows


def _describe_state(state: DocumentState, own_fields: OwnFieldAccess) -> dict[str, str]:
    fields = dict.fromkeys(_FIRST_FIELDS) | state["fields"]
    fields["compounds"] = [part["name"] or part["formula"] for part in state["fields"]["compounds"]]
    fields["files"] = [name for _, name in state["fields"]["files"]]
    fields["terms"] = [line["label"] for line in state["lines"]]
    described: dict[str, str] = {}
    for name, value in fields.items():
        if name == "fields":
            described.update(own_fields.label_values(value or {}))
        elif isinstance(value, dict):
            for key, item in value.items():
                described[f"Imported: {key}"] = _describe_value(item)
        elif name not in _HIDDEN_FIELDS:
            described[get_field_label(name)] = _describe_value(value)
    return described


def _describe_value(value: Any) -> str:
    if value is None or value is False:
        return ""
    if value is True:
        return "yes"
    if isinstance(value, list):
        return "; ".join(map(str, value))
    return str(value)
