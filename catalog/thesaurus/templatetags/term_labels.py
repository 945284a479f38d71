"""Template tags that show terms in the reader's language."""

from collections.abc import Iterable
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from catalog.languages import get_language_name
from catalog.thesaurus.languages.choices import list_language_choices
from catalog.thesaurus.languages.labels import get_labels, show
from catalog.thesaurus.models import Term

register = template.Library()
register.filter("shown", show)
register.filter("language_title", get_language_name)


@register.filter
def all_shown(terms: Iterable[Term]) -> list[Term]:
    return get_labels().show_all(terms)


@register.filter
def printed(term: Term) -> str | SafeString:
    """Return the printed label in the reader's language, with that language for screen readers."""
    shown = show(term)
    if not shown.label_language:
        return shown.printed_label
    return format_html('<span lang="{}">{}</span>', shown.label_language, shown.printed_label)


@register.filter
def typable(term: Term) -> str:
    return get_labels().find_typable_labels([term])[term.pk]


@register.simple_tag
def translated_term(term_id: int) -> Term | None:
    """Return the term with this id if the reader has chosen a language, to be shown in that."""
    if not get_labels().language:
        return None
    return Term.objects.filter(pk=term_id).first()


@register.inclusion_tag("thesaurus/language_choice.html", takes_context=True)
def language_choice(context: template.Context) -> dict[str, Any]:
    chosen = get_labels().language
    return {
        "choices": list_language_choices(chosen),
        "chosen": chosen,
        "request": context["request"],
    }
