import re

from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

register = template.Library()
_COUNT = re.compile(r"(?<=[A-Za-z])[0-9]+(?:\.[0-9]+)?|(?<=\))n")
_CHARGE = re.compile(r" ([0-9]*[+-])(?=[),]|$)")


@register.filter
def subscripted(formula: str) -> SafeString:
    """A formula from an index. Reading it afresh would put a permuted one back in order."""
    counted = _COUNT.sub(r"<sub>\g<0></sub>", escape(formula))
    return mark_safe(_CHARGE.sub(lambda sign: f"<sup>{sign[1].replace('-', '−')}</sup>", counted))
