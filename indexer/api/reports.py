"""The API's operations that list and run the printed indexes and other reports."""

from datetime import date
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse, QueryDict
from ninja import Query, Status
from ninja.errors import AuthenticationError
from pydantic import ConfigDict, Field

from catalog.accounts.access import Access, open_to
from catalog.documents.own_fields.queries import is_staff
from catalog.reports.forms import DEFAULT_FORMAT
from catalog.reports.gallery import IndexCard, get_offered_index, group_cards_for
from catalog.reports.index import Index, get_index_class
from catalog.reports.output_formats import OUTPUT_FORMATS
from catalog.reports.pdf.paper import DEFAULT_PAPER, FINISH_LABELS, PAPERS
from catalog.reports.report_request import OPTION_PREFIX, ReportRequest
from catalog.reports.runs import is_long, start_run
from catalog.reports.views.gallery import make_file_response
from catalog.search.query.evaluation import Search
from indexer.api.access import AccessRouter
from indexer.api.errors import Fault, InvalidInput, list_form_faults
from indexer.api.jobs import Job, serialize_job
from indexer.api.schemas.base import (
    BaseSchema,
    Page,
    Paging,
    RequestSchema,
    get_optional_vocabulary,
    paginate,
)

router = AccessRouter(tags=["Reports"])

_FILE_CONTENT_TYPES: dict[str, Any] = {
    output_format.content_type: {} for output_format in OUTPUT_FORMATS.values()
}


class Option(BaseSchema):
    name: str
    label: str
    help: str
    default: Any
    choices: list[str]


class Report(BaseSchema):
    kind: str
    title: str
    purpose: str
    options: list[Option]


class ReportOrder(RequestSchema):
    model_config = ConfigDict(json_schema_extra={"examples": [{"format": "text"}]})

    format: str = Field(DEFAULT_FORMAT, json_schema_extra={"enum": [*OUTPUT_FORMATS]})
    paper: str = Field(DEFAULT_PAPER, json_schema_extra={"enum": [*PAPERS]})
    two_sided: bool = Field(False, description=FINISH_LABELS["two_sided"])
    thumb_index: bool = Field(False, description=FINISH_LABELS["thumb_index"])
    pdfa: bool = Field(False, description=FINISH_LABELS["pdfa"])
    q: str = Field("", description="Cover only what this search finds.")
    any_link: bool = False
    vocabulary: str = ""
    since: date | None = Field(None, description="Accessioned from.")
    until: date | None = Field(None, description="Accessioned up to.")
    volume: int | None = Field(None, description="Of entry numbers.")
    options: dict[str, Any] = Field({}, description="By the names that the list of reports gives.")


class ReportPage(Page[Report]): ...


DEFAULT_REQUEST = ReportOrder.model_validate({})


@router.get("/reports", response=ReportPage)
@open_to(Access.VISITOR)
def list_reports(request: HttpRequest, paging: Query[Paging]) -> dict[str, Any]:
    """Those that are open to you, each with its own options."""
    cards: list[IndexCard] = []
    for group in group_cards_for(request.user).values():
        cards.extend(group)
    return paginate(request, paging, cards, lambda page: map(_serialize_report, page))


@router.post(
    "/reports/{kind}",
    response={202: Job},
    openapi_extra={
        "responses": {200: {"description": "The report.", "content": _FILE_CONTENT_TYPES}}
    },
)
@open_to(Access.VISITOR)
def run_report(
    request: HttpRequest, response: HttpResponse, kind: str, given: ReportOrder = DEFAULT_REQUEST
) -> Any:
    """A short report is the answer itself. A long one becomes a job, and needs a token."""
    index = get_offered_index(kind, request.user)
    report_request = ReportRequest(index, _build_form_data(index, given), request.user)
    if not report_request.is_valid():
        if "q" in report_request.scope.errors:
            # Parse the query again to raise its error: the form keeps the message, not the place.
            vocabulary = get_optional_vocabulary(given.vocabulary)
            Search(given.q, vocabulary, for_staff=is_staff(request.user))
        faults = [
            *list_form_faults(report_request.scope),
            *list_form_faults(report_request.output),
            *list_form_faults(report_request.options, "options"),
        ]
        raise InvalidInput(faults)
    if not is_long(report_request):
        return make_file_response(report_request)
    if not request.user.is_authenticated:
        raise AuthenticationError(message="This is a long run. Send a token, or cover less.")
    job = serialize_job(request, start_run(report_request, request.user))
    response["Location"] = job.url
    return Status(202, job)


def _build_form_data(index: type[Index[Any]], body: ReportOrder) -> QueryDict:
    """Return the request's values as the report's page of options would send them."""
    _check_option_names(index, body.options)
    values = body.model_dump(exclude={"options"}, exclude_defaults=True)
    for name, value in body.options.items():
        values[f"{OPTION_PREFIX}-{name}"] = value

    data = QueryDict(mutable=True)
    for name, value in values.items():
        if isinstance(value, list):
            data.setlist(name, list(map(str, value)))
        elif value is not None:
            data[name] = str(value)
    return data


def _check_option_names(index: type[Index[Any]], options: dict[str, Any]) -> None:
    fields = index.options_form.base_fields
    unknown_names = sorted(options.keys() - fields.keys())
    if unknown_names:
        known_names = ", ".join(fields) or "none"
        message = f"This report has no such option. Its options are: {known_names}."
        faults = [Fault(field=f"options.{name}", message=message) for name in unknown_names]
        raise InvalidInput(faults)


def _serialize_report(card: IndexCard) -> Report:
    fields = get_index_class(card.kind).options_form().fields
    options = [_serialize_option(name, field) for name, field in fields.items()]
    return Report(kind=card.kind, title=card.title, purpose=card.purpose, options=options)


def _serialize_option(name: str, field: forms.Field) -> Option:
    return Option(
        name=name,
        label=str(field.label or name),
        help=str(field.help_text),
        default=field.initial,
        choices=[str(value) for value, _ in getattr(field, "choices", ())],
    )
