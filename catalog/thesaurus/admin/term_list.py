"""The admin's list of terms: its search, filters and columns."""

from typing import Any

from django.contrib import admin
from django.db.models import F, Prefetch, Q, QuerySet
from django.http import HttpRequest

from catalog import words
from catalog.database import parse_ids
from catalog.thesaurus.autocomplete.completions import match_all_words
from catalog.thesaurus.models import EntryTerm, Relation, Section, Term, Vocabulary
from catalog.thesaurus.queries.lookup import match_code


class BroaderFilter(admin.SimpleListFilter):
    """Filters by broader term. It offers only the chosen one, since there are too many to list."""

    title = "broader term"
    parameter_name = "under"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        choices = [("none", "None: top terms")]
        for term in Term.objects.filter(pk__among=parse_ids([self.value() or ""])):
            choices.append((str(term.pk), str(term)))
        return choices

    def queryset(self, request: HttpRequest, queryset: QuerySet[Term]) -> QuerySet[Term]:
        post_ons = Relation.objects.filter(kind=Relation.Kind.POST_ON)
        value = self.value()
        if not value:
            return queryset
        if value == "none":
            return queryset.exclude(pk__in=post_ons.values("source"))
        return queryset.filter(
            pk__in=post_ons.filter(target__among=parse_ids([value])).values("source")
        )


class TermListMixin(admin.ModelAdmin[Term]):
    list_display = ["heading", "broader_terms", "notation", "short_code", "part", "vocabulary"]
    list_filter = ["vocabulary", BroaderFilter, "section", "trade_name", "retired"]
    list_select_related = ["vocabulary", "section"]
    search_fields = ["label"]
    search_help_text = "By the words of a term or an entry term, or by notation or short code."
    show_facets = admin.ShowFacets.NEVER

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        """Return the columns, without those that would say nothing in this library."""
        is_useful = {
            "notation": Term.objects.exclude(notation="").exists(),
            "short_code": Term.objects.exclude(short_code="").exists(),
            "part": Term.objects.exclude(section=None).exists(),
            "vocabulary": Vocabulary.objects.count() > 1,
        }
        return [column for column in self.list_display if is_useful.get(str(column), True)]

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Term], search_term: str
    ) -> tuple[QuerySet[Term], bool]:
        if typed := words.tidy(search_term):
            entries = EntryTerm.objects.filter(match_all_words(typed)).values("term")
            queryset = queryset.filter(
                match_all_words(typed) | Q(pk__in=entries) | match_code(typed)
            )
        post_ons = Relation.objects.filter(kind=Relation.Kind.POST_ON).select_related("target")
        in_order = post_ons.order_by("target__filing_key", "pk")
        return queryset.prefetch_related(Prefetch("relations_out", in_order)), False

    @admin.display(description="Term", ordering="filing_key")
    def heading(self, term: Term) -> str:
        if term.retired:
            return f"{term.printed_label} (retired)"
        return term.printed_label

    # Left to themselves, the databases put terms with no section at opposite ends.
    @admin.display(description="Section", ordering=F("section__number").asc(nulls_first=True))
    def part(self, term: Term) -> Section | None:
        return term.section

    @admin.display(description="Posts on")
    def broader_terms(self, term: Term) -> str:
        return "; ".join(str(relation.target) for relation in term.relations_out.all())
