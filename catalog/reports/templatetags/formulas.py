"""The template filter that shows a formula with subscripts and superscripts."""

import re

from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

register = template.Library()
_COUNT = re.compile(r"(?<=[A-Za-z])[0-9]+(?:\.[0-9]+)?|(?<=\))n")
_CHARGE = re.compile(r" ([0-9]*[+-])(?=[),]|$)")


@register.filter
def subscripted(formula: str) -> SafeString:
    """Mark up the counts and charges of a formula from an index.

    The formula is not parsed, as that would put a permuted one back in order.
    """
    html = _COUNT.sub(r"<sub>\g<0></sub>", escape(formula))
    return mark_safe(_CHARGE.sub(_mark_up_charge, html))


def _mark_up_charge(match: re.Match[str]) -> str:
    charge = match[1].replace("-", "−")
    return f"<sup>{charge}</sup>"
