import sys
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction
from dataclasses import replace
from datetime import date
from typing import Any
from urllib.parse import urlencode

from django.forms import BooleanField, Field
from django.http import QueryDict

from catalog.commands import LibraryCommand
from catalog.errors import Refusal
from catalog.reports.gallery import list_in_gallery_order
from catalog.reports.index import get_index_class
from catalog.reports.options import format_flag
from catalog.reports.output_formats import OUTPUT_FORMATS, guess_format
from catalog.reports.pdf.paper import DEFAULT_PAPER, FINISH_LABELS, PAPERS, Finish
from catalog.reports.printout import Printout
from catalog.reports.selection import Selection, select_documents
from catalog.thesaurus.languages.choices import describe_missing_language
from catalog.thesaurus.models import DEFAULT_VOCABULARY, Vocabulary


class Command(LibraryCommand):
    help = "Print an index of the collection, or of what a search finds."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", help=", ".join(index.kind for index in list_in_gallery_order()))
        parser.add_argument("--query", default="", help="Cover only what this search finds.")
        parser.add_argument("--any-link", action="store_true", help="Search across links.")
        parser.add_argument(
            "--volume", type=int, metavar="V", help="Cover only the entries numbered V.c.n."
        )
        parser.add_argument(
            "--since", type=_parse_day, metavar="DAY", help="First day of accession."
        )
        parser.add_argument(
            "--until", type=_parse_day, metavar="DAY", help="Last day of accession."
        )
        parser.add_argument(
            "--vocabulary",
            metavar="SLUG",
            help=f"Whose terms to print: by default {DEFAULT_VOCABULARY}, or all if that is empty.",
        )
        parser.add_argument(
            "--language",
            default="",
            metavar="TAG",
            help="The language of the terms, such as fr. One with no label in it is marked.",
        )
        parser.add_argument(
            "--format",
            choices=OUTPUT_FORMATS,
            help="By default as FILE's extension says, or else text.",
        )
        parser.add_argument("--paper", type=str.lower, choices=PAPERS, default=DEFAULT_PAPER)
        for name, label in FINISH_LABELS.items():
            parser.add_argument(format_flag(name), action="store_true", help=f"{label}.")
        self.add_output_argument(parser)
        group = parser.add_argument_group("options of some indexes (see docs/guide/printing.md)")
        for name, fields in _collect_option_fields().items():
            is_switch = all(isinstance(field, BooleanField) for field in fields.values())
            group.add_argument(
                format_flag(name),
                action=BooleanOptionalAction if is_switch else "store",
                help=_describe_option(fields).replace("%", "%%"),
            )

    def handle(self, *args: Any, **options: Any) -> None:
        index = get_index_class(options["kind"])
        output = options["output"]
        format_name = options["format"] or guess_format(output or "")
        if format_name == "pdf" and not output and sys.stdout.isatty():
            raise Refusal("A PDF cannot be shown in a terminal. Name a file with -o.")

        selection = _make_selection(options["query"], options["vocabulary"], options["any_link"])
        selection = selection.in_language(options.get("language") or "")
        if warning := describe_missing_language(selection.labels, selection.vocabulary):
            self.tell(warning)
        selection = selection.in_volume(options["volume"])
        selection = selection.accessioned(options["since"], options["until"])
        index_options = {}
        for name in _collect_option_fields():
            if options[name] is not None:
                index_options[name] = options[name]
        finish = Finish(*(options[name] for name in Finish._fields))
        if any(finish) and format_name != "pdf":
            raise Refusal("--two-sided, --thumb-index and --pdfa are for a PDF. Add --format pdf.")
        printout = Printout(index(selection, index_options), options["paper"], finish=finish)
        self.write_result(
            OUTPUT_FORMATS[format_name].produce(printout), output, format_name == "pdf"
        )
        if output:
            self.tell(f"Wrote {output}: {index.title} · {printout.scope}")
        if printout.is_empty:
            self.tell(printout.why_empty)


def _parse_day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"“{text}” is not a day written as 1979-05-31.") from None


def _collect_option_fields() -> dict[str, dict[str, Field]]:
    """Return the option fields of all indexes, by name and then by the kind of index."""
    fields_by_name: dict[str, dict[str, Field]] = {}
    for index in list_in_gallery_order():
        for name, field in index.options_form.base_fields.items():
            fields_by_name.setdefault(name, {})[index.kind] = field
    return fields_by_name


def _describe_option(fields: dict[str, Field]) -> str:
    """Return the help of one flag, which may mean different things to different indexes."""
    kinds_by_meaning: dict[str, list[str]] = {}
    for kind, field in fields.items():
        kinds_by_meaning.setdefault(_describe_field(field), []).append(kind)
    return " ".join(f"[{', '.join(kinds)}] {text}" for text, kinds in kinds_by_meaning.items())


def _describe_field(field: Field) -> str:
    choices = "|".join(str(value) for value, _ in getattr(field, "choices", ()))
    parts = [str(field.label), choices]
    if field.initial is True:
        parts.append("on by default")
    elif field.initial:
        parts.append(f"default {field.initial}")
    summary = "; ".join(filter(None, parts))
    return f"{summary}. {field.help_text}".strip()


def _make_selection(query: str, slug: str | None, any_link: bool) -> Selection:
    parameters = {"q": query, "vocabulary": slug or "", "any_link": ""}
    if any_link:
        parameters["any_link"] = "1"
    selection = select_documents(QueryDict(urlencode(parameters)))
    if slug:
        return selection
    # The search looks in every vocabulary, as it does anywhere else.
    default = Vocabulary.objects.filter(slug=DEFAULT_VOCABULARY, terms__isnull=False).first()
    return replace(selection, vocabulary=default)
