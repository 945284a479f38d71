from datetime import date
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse, QueryDict
from ninja import Query, Status
from ninja.errors import AuthenticationError
from pydantic import ConfigDict, Field

from catalog.accounts.access import Access, open_to
from catalog.reports.index import Index, index_of_kind
from catalog.reports.ordering.forms import DEFAULT_FORMAT
from catalog.reports.ordering.gallery import Card, cards_for, offered_index
from catalog.reports.ordering.orders import OPTION_PREFIX, Order
from catalog.reports.ordering.runs import is_long, start_run
from catalog.reports.ordering.views import file_of
from catalog.reports.outlets import OUTLETS
from catalog.reports.printing.paper import DEFAULT_PAPER, PAPERS
from catalog.search.finding import Search
from indexer.api.errors import Fault, Invalid, faults_of
from indexer.api.gate import GatedRouter
from indexer.api.jobs import Job, shown
from indexer.api.shapes import Body, Page, Paging, Shape, paged, vocabulary_or_all

router = GatedRouter(tags=["Reports"])

_FILES: dict[str, Any] = {each.content_type: {} for each in OUTLETS.values()}


class Option(Shape):
    name: str
    label: str
    help: str
    default: Any
    choices: list[str]


class Report(Shape):
    kind: str
    title: str
    purpose: str
    options: list[Option]


class ReportOrder(Body):
    model_config = ConfigDict(json_schema_extra={"examples": [{"format": "text"}]})

    format: str = Field(DEFAULT_FORMAT, json_schema_extra={"enum": [*OUTLETS]})
    paper: str = Field(DEFAULT_PAPER, json_schema_extra={"enum": [*PAPERS]})
    q: str = Field("", description="Cover only what this search finds.")
    any_link: bool = False
    vocabulary: str = ""
    since: date | None = Field(None, description="Accessioned from.")
    until: date | None = Field(None, description="Accessioned up to.")
    volume: int | None = Field(None, description="Of entry numbers.")
    options: dict[str, Any] = Field({}, description="By the names that the list of reports gives.")


class ReportPage(Page[Report]): ...


AS_USUAL = ReportOrder.model_validate({})


@router.get("/reports", response=ReportPage)
@open_to(Access.VISITOR)
def list_reports(request: HttpRequest, paging: Query[Paging]) -> dict[str, Any]:
    """Those that are open to you, each with its own options."""
    cards = [card for group in cards_for(request.user).values() for card in group]
    return paged(request, paging, cards, lambda page: map(_report, page))


@router.post(
    "/reports/{kind}",
    response={202: Job},
    openapi_extra={"responses": {200: {"description": "The report.", "content": _FILES}}},
)
@open_to(Access.VISITOR)
def run_report(
    request: HttpRequest, response: HttpResponse, kind: str, given: ReportOrder = AS_USUAL
) -> Any:
    """A short report is the answer itself. A long one becomes a job, and needs a token."""
    index = offered_index(kind, request.user)
    order = Order(index, _parameters(index, given), request.user)
    if not order.is_valid():
        if "q" in order.scope.errors:  # The form keeps the words of a bad query, not its place.
            Search(given.q, vocabulary_or_all(given.vocabulary))
        own = faults_of(order.options, "options")
        raise Invalid([*faults_of(order.scope), *faults_of(order.output), *own])
    if not is_long(order):
        return file_of(order)
    if not request.user.is_authenticated:
        raise AuthenticationError(message="This is a long run. Send a token, or cover less.")
    job = shown(request, start_run(order, request.user))
    response["Location"] = job.url
    return Status(202, job)


def _parameters(index: type[Index[Any]], given: ReportOrder) -> QueryDict:
    """As the page of options would send them."""
    if unknown := sorted(given.options.keys() - index.options_form.base_fields.keys()):
        known = f"Its options are: {', '.join(index.options_form.base_fields) or 'none'}."
        message = f"This report has no such option. {known}"
        raise Invalid(Fault(field=f"options.{name}", message=message) for name in unknown)
    values = given.model_dump(exclude={"options"}, exclude_defaults=True)
    values |= {f"{OPTION_PREFIX}-{name}": value for name, value in given.options.items()}
    parameters = QueryDict(mutable=True)
    for name, value in values.items():
        if value is not None:
            parameters.setlist(name, list(map(str, value if isinstance(value, list) else [value])))
    return parameters


def _report(card: Card) -> Report:
    fields = index_of_kind(card.kind).options_form().fields
    options = [_option(name, field) for name, field in fields.items()]
    return Report(kind=card.kind, title=card.title, purpose=card.purpose, options=options)


def _option(name: str, field: forms.Field) -> Option:
    return Option(
        name=name,
        label=str(field.label or name),
        help=str(field.help_text),
        default=field.initial,
        choices=[str(value) for value, _ in getattr(field, "choices", ())],
    )
