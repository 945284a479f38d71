"""Template tags for the delivery of notices."""

from typing import Any

from django import template

from catalog.words import tidy
from sdi.bulletins.queries import get_doubtful_messages, get_failed_messages
from sdi.delivery import queries
from sdi.scoring.explanations import show_reasons

register = template.Library()
register.filter("one_line", tidy)
register.filter("shown_reasons", show_reasons)


@register.inclusion_tag("sdi/delivery/mail_state.html")
def mail_state() -> dict[str, Any]:
    """Show curators a warning when mail is off or failing."""
    return {
        "mail_is_on": queries.is_mail_configured(),
        "failed_count": queries.get_failed_digests().count(),
        "bulletin_count": get_failed_messages().count() + get_doubtful_messages().count(),
    }
