from typing import Any

from django import template

from catalog.words import tidy
from sdi.delivery import queries

register = template.Library()
register.filter("one_line", tidy)


@register.inclusion_tag("sdi/delivery/mail_state.html")
def mail_state() -> dict[str, Any]:
    """Tells curators when mail is off or failing."""
    return {"mail_is_on": queries.mail_is_on(), "failed_count": queries.failed_digests().count()}
