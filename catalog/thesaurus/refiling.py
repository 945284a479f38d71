"""Filing again what a section holds, once its rule has changed."""

from django.db import transaction

from catalog.database import update_rows
from catalog.thesaurus import filing
from catalog.thesaurus.codes.term_codes import give_term_codes
from catalog.thesaurus.models import EntryTerm, Section, Term


@transaction.atomic
def refile_section(section: Section) -> None:
    rule, columns = section.filing_rule, ("filing_key", "initial")
    terms = list(section.terms.order_by().values_list("pk", "label", "file_as"))
    places = ((*filing.place(label, rule, file_as), pk) for pk, label, file_as in terms)
    update_rows(Term, columns, places)
    entries = list(EntryTerm.objects.filter(term__section=section).values_list("pk", "label"))
    update_rows(EntryTerm, columns, ((*filing.place(label, rule), pk) for pk, label in entries))
    give_term_codes(section.vocabulary, moved=[pk for pk, *_ in terms])
