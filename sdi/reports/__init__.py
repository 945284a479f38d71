"""The printed lists of this app. The reports app imports this package when it needs its indexes."""

from sdi.reports import profile_form, who_knows_what

__all__ = ["profile_form", "who_knows_what"]
