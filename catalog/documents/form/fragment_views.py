"""A typed chemical name, as rows of fragments for the indexer to confirm."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_POST

from catalog import words
from catalog.accounts.access import Access, open_to
from catalog.chemistry.polymers import fragments
from catalog.documents.form.form_views import show_rows
from catalog.documents.form.term_rows import Row, checked
from catalog.errors import Refusal
from catalog.thesaurus.lookup import Outcome, look_up
from catalog.thesaurus.word_lists import polymer_lists


@open_to(Access.INDEXER)
@require_POST
def fragment_rows(request: HttpRequest) -> HttpResponse:
    name, link = (words.tidy(request.POST.get(part, "")) for part in ("name", "link"))
    # The vocabulary's own reference comes first, then the built-in lists, then its own term.
    reading = look_up(name)
    rows = [Row(term.label, term.pk, link=link, typed=name) for term in reading.terms]
    if reading.outcome not in (Outcome.COMPOUND, Outcome.EXCHANGED):
        try:
            rows = [
                Row(each.term, role=each.role, link=link)
                for each in fragments(name, polymer_lists())
            ]
        except Refusal as refusal:
            if not reading.is_valid:
                return HttpResponse(
                    str(refusal), content_type="text/plain; charset=utf-8", status=404
                )
    return show_rows(request, checked(rows))
