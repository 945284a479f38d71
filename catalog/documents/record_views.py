"""A record's own page."""

from collections import defaultdict
from dataclasses import dataclass, field

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from catalog import words
from catalog.accounts.access import Access, open_to
from catalog.documents import attachments
from catalog.documents.compounds.showing import shown_compounds
from catalog.documents.models import Assignment, Document
from catalog.documents.queries import openable_documents
from catalog.thesaurus.models import Role, Term
from catalog.thesaurus.queries import posts_on


@dataclass
class LinkGroup:
    assigned: list[tuple[Assignment, str]] = field(default_factory=list)  # With the role's meaning.
    reasons: dict[Term, list[Term]] = field(default_factory=dict)

    @property
    def posted(self) -> list[tuple[Term, list[Term]]]:
        """Each generic posting, with the assigned terms that caused it."""
        return sorted(self.reasons.items(), key=lambda each: bytes(each[0].filing_key))


@open_to(Access.VISITOR)
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    document = get_object_or_404(openable_documents(request.user), pk=pk)
    context = {
        "document": document,
        "compounds": shown_compounds(document),
        "links": _by_link(document),
        "url_is_safe": document.url.lower().startswith(("http://", "https://")),
    }
    return render(request, "documents/detail.html", context)


@open_to(Access.VISITOR)
def attachment(request: HttpRequest, pk: int) -> FileResponse:
    document = get_object_or_404(openable_documents(request.user), pk=pk)
    path = attachments.path_of(document.attachment)
    if not path.is_file():
        raise Http404
    # Always a download of no known type: an uploaded page must never run as one of ours.
    return FileResponse(
        path.open("rb"),
        as_attachment=True,
        filename=document.attachment_name,
        content_type="application/octet-stream",
    )


def _by_link(document: Document) -> list[tuple[str, LinkGroup]]:
    assignments = list(document.assignments.select_related("term"))
    above = posts_on(each.term_id for each in assignments)
    meanings = {(role.vocabulary_id, role.code): role.meaning for role in Role.objects.all()}
    groups: defaultdict[str, LinkGroup] = defaultdict(LinkGroup)
    for each in assignments:
        group = groups[each.link]
        group.assigned.append((each, meanings.get((each.term.vocabulary_id, each.role), "")))
        for broader in above[each.term_id]:
            if each.term not in group.reasons.setdefault(broader, []):
                group.reasons[broader].append(each.term)
    return sorted(groups.items(), key=lambda each: words.filing_key(each[0]))
