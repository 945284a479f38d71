"""A request for an index: its scope, options, paper and format, as the parameters of a page.

The same parameters make a page's address, a preset and the arguments of a job.
"""

from collections.abc import Iterator
from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.forms import Form
from django.http import QueryDict
from django.urls import reverse

from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.reports.forms import OutputForm, ScopeForm
from catalog.reports.index import Index
from catalog.reports.output_formats import OUTPUT_FORMATS, OutputFormat
from catalog.reports.printout import Printout, Progress
from catalog.thesaurus.languages.choices import LANGUAGE_PARAMETER
from catalog.thesaurus.languages.labels import get_labels

OPTION_PREFIX = "option"  # An option may share its name with a filter of the results page.
# Sent by the page of options, where a box that is missing has been unticked.
WHOLE_FORM_PARAMETER = "ticked"


class ReportRequest:
    def __init__(
        self, index: type[Index[Any]], parameters: QueryDict, user: User | AnonymousUser
    ) -> None:
        self.index = index
        self.user = user
        self._data = _add_defaults(parameters, index)
        self.scope = ScopeForm(self._data, user)
        self.options = index.options_form(self._data, prefix=OPTION_PREFIX)
        self.output = OutputForm(self._data)

    @property
    def _forms(self) -> tuple[Form, ...]:
        return self.scope, self.options, self.output

    def is_valid(self) -> bool:
        return all(form.is_valid() for form in self._forms)

    def list_errors(self) -> Iterator[str]:
        """Yield the errors of all the forms, each after the label of its field."""
        for form in self._forms:
            for error in form.non_field_errors():
                yield str(error)
            for field in form:
                for error in field.errors:
                    yield f"{field.label}: {error}"

    @property
    def parameters(self) -> str:
        """The query string of this request, without parameters that are not its own."""
        return f"{WHOLE_FORM_PARAMETER}=1&{self._encode(*self._forms)}".rstrip("&")

    @property
    def scope_parameters(self) -> str:
        return self._encode(self.scope)

    def _encode(self, *forms: Form) -> str:
        parameters = QueryDict(mutable=True)
        for form in forms:
            for name in map(form.add_prefix, form.fields):
                values = self._data.getlist(name)
                if any(values) or form is self.options:  # An option may be emptied on purpose.
                    parameters.setlist(name, values)
        return parameters.urlencode()

    @property
    def address(self) -> str:
        """The URL of the options page, filled in with this request."""
        return f"{reverse('reports:options', args=[self.index.kind])}?{self.parameters}"

    @property
    def output_format(self) -> OutputFormat:
        return OUTPUT_FORMATS[self.output.cleaned_data["format"]]

    def make_index(self) -> Index[Any]:
        """Return the index with its scope and options, or raise `Refusal` if they are invalid."""
        if not self.is_valid():
            raise Refusal(" ".join(self.list_errors()))
        options = {field.name: field.data for field in self.options}
        return self.index(self.scope.selection, options)

    def printout(self, progress: Progress | None = None) -> Printout:
        """Return a new printout, or raise `Refusal` if it is invalid or has nothing to print."""
        index = self.make_index()
        printout = Printout(index, self.output.cleaned_data["paper"], progress, self.output.finish)
        if printout.is_empty:
            raise Refusal(printout.why_empty)
        return printout

    def file_name(self, printout: Printout) -> str:
        return f"{self.index.kind}-{printout.date}{self.output_format.extension}"


def _add_defaults(parameters: QueryDict, index: type[Index[Any]]) -> QueryDict:
    """Return a copy of the parameters, with the default of each option that they leave out."""
    data = parameters.copy()
    if language := get_labels().language:
        data.setdefault(LANGUAGE_PARAMETER, language)
    for field in index.options_form(prefix=OPTION_PREFIX):
        name = field.html_name
        default = field.initial
        if name in data or default is None or default is False:
            continue
        is_omitted = field.field.widget.value_omitted_from_data(data, data, name)
        if WHOLE_FORM_PARAMETER in data and not is_omitted:
            continue  # An unticked box.
        if not isinstance(default, list | tuple):
            default = [default]
        data.setlist(name, [str(value) for value in default])
    return data
