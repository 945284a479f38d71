"""Which page of the manual explains each page of the site."""

from fnmatch import fnmatchcase

from django.http import HttpRequest
from django.urls import reverse

# Each page of the manual, with patterns of route names. The first match holds.
TOPICS = {
    "README.md": "manual:*",
    "guide/tour.md": "home sample:*",
    "guide/delivery.md": "sdi:delivery sdi:feed sdi:renew_feed sdi:stop_digest sdi:outbox",
    "guide/bulletins.md": "sdi:*bulletin*",
    "guide/alerts.md": "sdi:*",
    "guide/suggestions.md": "suggest:*",
    "guide/editions.md": "documents:choose_meanings",
    "guide/review-and-health.md": "documents:review thesaurus:health thesaurus:findings",
    "guide/duplicates.md": "documents:*duplicates documents:merge",
    "guide/importing.md": "documents:import* documents:*batch documents:*valid_term*",
    "chemistry/structures.md": "documents:*structure",
    "chemistry/compounds.md": "documents:*compound documents:*formulas documents:entry_numbers",
    "guide/files.md": "documents:*file documents:drop_files documents:attachment",
    "guide/indexing.md": "documents:* search:index_hits",
    "guide/history-and-lists.md": "search:*history search:*list search:similar",
    "guide/searching.md": "search:* reports:two_panes",
    "guide/printing.md": "reports:*",
    "chemistry/filing.md": "thesaurus:file_names",
    "chemistry/overview.md": "thesaurus:add_family admin:*_wordlist* admin:*_preferences_*",
    "reference/thesaurus-formats.md": "thesaurus:import thesaurus:export",
    "guide/languages.md": "thesaurus:translate",
    "guide/mappings-and-groups.md": "thesaurus:review_mappings",
    "guide/codes.md": "admin:thesaurus_vocabulary_*",
    "administration/running.md#people": "admin:accounts_* admin:auth_*",
    "guide/records.md#the-librarys-own-fields": "admin:documents_ownfield_*",
    "guide/curating.md": "admin:*",
    "guide/curating.md#what-readers-see": "thesaurus:*",
    "administration/backup.md": "backup:*",
    "administration/running.md#long-jobs": "jobs:*",
    "administration/running.md#starting": "first_run",
    "administration/safety.md#signing-in": "account log* *password* invit* reset",
    "reference/api.md": "api:* *api_token*",
}


def find_topic(route_name: str) -> str | None:
    """Return the manual's page for a route, with an anchor where a section covers it."""
    for topic, patterns in TOPICS.items():
        if any(fnmatchcase(route_name, pattern) for pattern in patterns.split()):
            return topic
    return None


def get_help_url(request: HttpRequest) -> str:
    """Return the address of the manual's page for this request, or else of its index."""
    route_name = request.resolver_match.view_name if request.resolver_match else ""
    return reverse("manual:index") + (find_topic(route_name) or "")
