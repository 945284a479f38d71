"""An order for an index: its scope, options, paper and format, as the parameters of a page.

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

OPTION_PREFIX = "option"  # An option may share its name with a filter of the results page.
# Sent by the page of options, where a box that is missing has been unticked.
WHOLE_FORM_PARAMETER = "ticked"


class ReportRequest:
    def __init__(
        self, index: type[Index[Any]], parameters: QueryDict, user: User | AnonymousUser
    ) -> None:
        self.index, self.user = index, user
        self._data = _with_defaults(parameters, index)
        self.scope = ScopeForm(self._data, user)
        self.options = index.options_form(self._data, prefix=OPTION_PREFIX)
        self.output = OutputForm(self._data)

    @property
    def _forms(self) -> tuple[Form, ...]:
        return self.scope, self.options, self.output

    def is_valid(self) -> bool:
        return all(form.is_valid() for form in self._forms)

    def faults(self) -> Iterator[str]:
        for form in self._forms:
            yield from map(str, form.non_field_errors())
            yield from (f"{field.label}: {error}" for field in form for error in field.errors)

    @property
    def parameters(self) -> str:
        """Those that belong to the order, and no others."""
        return f"{WHOLE_FORM_PARAMETER}=1&{self._parameters_of(*self._forms)}".rstrip("&")

    @property
    def scope_parameters(self) -> str:
        return self._parameters_of(self.scope)

    def _parameters_of(self, *forms: Form) -> str:
        kept = QueryDict(mutable=True)
        for form in forms:
            for name in map(form.add_prefix, form.fields):
                values = self._data.getlist(name)
                if any(values) or form is self.options:  # An option may be emptied on purpose.
                    kept.setlist(name, values)
        return kept.urlencode()

    @property
    def address(self) -> str:
        return f"{reverse('reports:options', args=[self.index.kind])}?{self.parameters}"

    @property
    def outlet(self) -> OutputFormat:
        return OUTPUT_FORMATS[self.output.cleaned_data["format"]]

    def make_index(self) -> Index[Any]:
        """Raises `Refusal` for an order that is not valid."""
        if not self.is_valid():
            raise Refusal(" ".join(self.faults()))
        given = {field.name: field.data for field in self.options}
        return self.index(self.scope.selection, given)

    def printout(self, progress: Progress | None = None) -> Printout:
        """Raises `Refusal` also when there is nothing to print."""
        printout = Printout(self.make_index(), self.output.cleaned_data["paper"], progress)
        if printout.is_empty:
            raise Refusal(printout.why_empty)
        return printout

    def file_name(self, printout: Printout) -> str:
        return f"{self.index.kind}-{printout.date}{self.outlet.extension}"


def _with_defaults(parameters: QueryDict, index: type[Index[Any]]) -> QueryDict:
    data = parameters.copy()
    for field in index.options_form(prefix=OPTION_PREFIX):
        name, default = field.html_name, field.initial
        if name in data or default is None or default is False:
            continue
        if WHOLE_FORM_PARAMETER not in data or field.field.widget.value_omitted_from_data(
            data, data, name
        ):
            defaults = default if isinstance(default, list | tuple) else [default]
            data.setlist(name, [str(each) for each in defaults])
    return data
