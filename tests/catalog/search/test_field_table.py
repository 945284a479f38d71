"""The parser, the guided form and the help all follow the one table of search fields."""

import subprocess
import sys

import pytest
from django.template.loader import render_to_string

from catalog.search.fields import SEARCH_FIELDS, FieldGroup
from catalog.search.forms import QueryForm
from catalog.search.query.syntax import Clause, parse

every_field = pytest.mark.parametrize("field", SEARCH_FIELDS, ids=lambda field: field.name)


@every_field
def test_the_parser_knows_the_field(field):
    assert parse(f"{field.name}:x") == Clause(field.name, "x")


@every_field
def test_the_help_names_the_field(field):
    assert f"<code>{field.name}:" in render_to_string("search/language.html", {"chemistry": True})


def test_the_help_has_no_compound_fields_without_chemistry():
    assert "formula:" not in render_to_string("search/language.html")


@every_field
def test_the_field_is_a_term_or_has_a_finder_that_runs(db, field):
    if field.group is FieldGroup.TERM:
        assert field.finder is None
    else:
        assert not field.finder(field.example or "x")


def test_the_guided_form_has_a_box_for_each_labelled_field(db):
    form = QueryForm()
    for field in SEARCH_FIELDS:
        if field.label and field.group is not FieldGroup.TERM:
            assert form.fields[field.name].label == field.label


def test_a_query_can_be_parsed_without_setting_up_django():
    program = "from catalog.search.query.syntax import parse; parse('author:Horvath')"
    subprocess.run([sys.executable, "-c", program], check=True)
